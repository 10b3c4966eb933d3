"""The settings of the `mean_variance` analysis."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from trendbreak.specs.base import BootstrapSpec, NoiseSpec, SampleSpec, SmoothingSpec
from trendbreak.specs.fields import ArOrder, BreakCount, BreakCountOrAuto, Count, Trim, at_most
from trendbreak.specs.series import SeriesSpec


class MeanVarianceSpec(SmoothingSpec, NoiseSpec, BootstrapSpec, SampleSpec):
    """`fixed` names terms: constant, ar, trend, regressors, or a regressor's index or name."""

    version_2_defaults: ClassVar[dict[str, Any]] = {"trend": "auto"}

    series: SeriesSpec
    coefficient_breaks: BreakCountOrAuto = "auto"
    variance_breaks: BreakCountOrAuto = "auto"
    max_coefficient_breaks: BreakCount = 2
    max_variance_breaks: BreakCount = 2
    trim: Trim = 0.15
    ar: ArOrder = 0
    trend: bool | Literal["auto"] = False
    regressors: Annotated[list[SeriesSpec], at_most("max_series", "series")] = Field(
        default_factory=list
    )
    fixed: Annotated[list[str | Count], Field(max_length=100)] = Field(default_factory=list)
    grid: bool = False
    p_values: Literal["auto", "asymptotic", "bootstrap"] = "auto"
