"""The settings of the `robust_break` analysis."""

from typing import Literal, Self

from analytics.robust_break.models import Alternative, Form, Hypothesis, Model, Statistic, TestForm
from trendbreak.specs.base import BootstrapSpec, SampleSpec
from trendbreak.specs.fields import PeriodText, Trim
from trendbreak.specs.series import SeriesSpec


class RobustBreakSpec(BootstrapSpec, SampleSpec):
    """`hypothesis`, `statistic`, `form` and `alternative` name the test that the verdict rests on.

    `draws` and `seed` serve only the simulation of `power`.
    """

    series: SeriesSpec
    model: Model = "slope"
    date: PeriodText | None = None
    trim: Trim = 0.01
    hypothesis: Hypothesis | None = None
    statistic: Statistic | Literal["auto"] = "auto"
    form: Form = "sup"
    alternative: Alternative = "two_sided"
    power: bool = False

    @property
    def null(self) -> Hypothesis:
        return self.hypothesis or self.model

    @property
    def named_statistic(self) -> Statistic:
        """By the paper's power curves, never by the data: Sup PS leads if the slope may shift."""
        if self.statistic != "auto":
            return self.statistic
        return "psw" if self.null == "level" else "ps"

    @property
    def named_form(self) -> TestForm:
        return self.form if self.date is None else "known"

    def point_estimates_only(self) -> Self:
        return super().point_estimates_only() if self.power else self
