"""The settings of the `trend_ratio` analysis."""

from typing import Annotated, Literal, Self

from pydantic import Field

from analytics.long_run_variance import Kernel
from trendbreak.specs.base import NoiseSpec, SampleSpec, SmoothingSpec
from trendbreak.specs.fields import ArOrder, PeriodText
from trendbreak.specs.series import SeriesSpec


class TrendRatioSpec(SmoothingSpec, NoiseSpec, SampleSpec):
    numerator: SeriesSpec
    denominator: SeriesSpec
    break_date: PeriodText | None = None
    null_ratio: Annotated[float, Field(ge=-1e60, le=1e60)] | None = None
    kernel: Kernel = "daniell"
    unit_root_lags: ArOrder | Literal["auto"] = "auto"
    across_bandwidths: bool = False

    def point_estimates_only(self) -> Self:
        return self.model_copy(update={"across_bandwidths": False})
