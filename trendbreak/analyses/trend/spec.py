"""The settings of the `trend` analysis."""

from typing import Annotated, Literal

from pydantic import Field

from trendbreak.specs.base import BootstrapSpec, NoiseSpec, SampleSpec, SmoothingSpec
from trendbreak.specs.fields import (
    ArOrder,
    BreakCount,
    BreakCountOrAuto,
    Count,
    PeriodText,
    Trim,
    at_most,
)
from trendbreak.specs.series import SeriesSpec


class TrendSpec(SmoothingSpec, BootstrapSpec, NoiseSpec, SampleSpec):
    series: SeriesSpec
    change: Literal["bend", "jump", "both"] = "bend"
    breaks: BreakCountOrAuto = "auto"
    max_breaks: BreakCount = 5
    dates: Annotated[list[PeriodText], at_most("max_breaks", "breaks")] | None = None
    trim: Trim = 0.1
    scheme: Literal["autoregressive", "wild", "blocks"] = "autoregressive"
    ar_order: ArOrder | Literal["auto"] = "auto"
    block_length: Annotated[Count, Field(ge=1)] | Literal["auto"] = "auto"
