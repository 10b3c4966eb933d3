"""The settings of the `robust_break` analysis."""

from typing import Any, ClassVar, Literal, Self

from analytics.robust_break.models import (
    Alternative,
    Form,
    Hypothesis,
    Model,
    TestForm,
    TestName,
    stationary_statistic,
)
from trendbreak.specs.base import BootstrapSpec, NoiseSpec, SampleSpec
from trendbreak.specs.fields import PeriodText, Trim
from trendbreak.specs.series import SeriesSpec


class RobustBreakSpec(BootstrapSpec, NoiseSpec, SampleSpec):
    """`hypothesis`, `statistic`, `form` and `alternative` name the test that the verdict rests on.

    `draws` and `seed` serve slow noise, the union's critical value and `power`.
    """

    version_2_defaults: ClassVar[dict[str, Any]] = {"trim": 0.1}

    series: SeriesSpec
    model: Model = "slope"
    date: PeriodText | None = None
    trim: Trim = 0.01
    hypothesis: Hypothesis | None = None
    statistic: TestName | Literal["auto"] = "auto"
    form: Form = "sup"
    alternative: Alternative = "two_sided"
    power: bool = False

    @property
    def null(self) -> Hypothesis:
        return self.hypothesis or self.model

    @property
    def named_statistic(self) -> TestName:
        """Never chosen by the data. Version 1 takes the union's member for calm noise alone."""
        if self.statistic != "auto":
            return self.statistic
        return "union" if self.version > 1 else stationary_statistic(self.null)

    @property
    def is_simulated(self) -> bool:
        """Whether the verdict needs draws."""
        return self.noise == "slow" or self.named_statistic == "union"

    @property
    def named_form(self) -> TestForm:
        return self.form if self.date is None else "known"

    def point_estimates_only(self) -> Self:
        return super().point_estimates_only() if self.power or self.is_simulated else self
