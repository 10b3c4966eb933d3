"""What a `robust_break` analysis has found, as its headline, verdict and advice need it."""

from collections.abc import Sequence
from dataclasses import dataclass

from analytics.draws import rejects
from analytics.robust_break.judge import are_enough
from analytics.robust_break.models import TestName
from analytics.series import Series
from trendbreak.analyses.robust_break import names
from trendbreak.analyses.robust_break.result import (
    Coefficient,
    Noise,
    OrdinaryWald,
    OtherNoises,
    Power,
    ShiftTest,
)
from trendbreak.analyses.robust_break.spec import RobustBreakSpec
from trendbreak.presentation import words

_CHANGES = {"two_sided": "a shift", "increase": "a rise", "decrease": "a fall"}


@dataclass(frozen=True)
class ShiftEvidence:
    """`rivals` are the three statistics' tests of the question that the spec asks.

    `curves` says that the residuals persist more than natural swings do. At `freeing_trim`, a date
    that is `at_edge` no longer would be.
    """

    spec: RobustBreakSpec
    series: Series
    date: str
    at_edge: bool
    j: float
    rivals: dict[TestName, ShiftTest]
    ordinary: OrdinaryWald
    intervals: list[Coefficient]
    noise: Noise
    power: Power | None
    union: ShiftTest | None = None
    other_noises: OtherNoises | None = None
    curves: bool = False
    freeing_trim: float | None = None
    strays: Sequence[str] = ()

    @property
    def test(self) -> ShiftTest:
        return self.union or self.rivals[self.spec.named_statistic]

    @property
    def is_tested(self) -> bool:
        """The paper's noise has tables. Slow noise needs draws."""
        return self.spec.noise == "short" or are_enough(self.spec.draws, self.spec.level)

    @property
    def found(self) -> bool:
        return self.is_tested and self.test.rejects

    @property
    def noises_disagree(self) -> bool:
        other = self.other_noises
        return other is not None and rejects(other.p_value, self.spec.level) != self.test.rejects

    @property
    def only_a_walk_explains_it(self) -> bool:
        other = self.other_noises
        return (
            not self.found and other is not None and rejects(other.without_walks, self.spec.level)
        )

    @property
    def claim(self) -> str:
        """Such as "a rise in slope"."""
        is_growth = self.series.logged and self.spec.null == "slope"
        shifted = "growth" if is_growth else names.SHIFTED[self.spec.null]
        return f"{_CHANGES[self.spec.alternative]} in {shifted}"

    @property
    def said_date(self) -> str:
        return words.when(self.date, self.series)

    @property
    def estimates(self) -> dict[str, float]:
        """By least squares, as in the figure."""
        own = (one for one in self.intervals if one.name == "w")
        return {one.parameter: names.shown(one).estimate for one in own}

    @property
    def jump_in_words(self) -> str:
        jump = words.number(self.estimates["level_shift"], 2, signed=True)
        return words.with_units(jump, "in logarithms" if self.series.logged else self.series.units)

    @property
    def bend_in_words(self) -> str:
        """Such as "from 0.04 to 0.2 °C per decade"."""
        before, after = self.slopes_in_words
        if self.series.logged:
            return f"from {before}% to {after}% per year"
        return f"from {before} to {words.with_units(after, self.slope_unit.label)}"

    @property
    def slope_unit(self) -> words.SlopeUnit:
        suits_the_span = self.spec.version > 1 and not self.series.logged
        return words.slope_unit(self.series.units, self.series if suits_the_span else None)

    @property
    def slopes_in_words(self) -> tuple[str, str]:
        """Before and after, with the digits that tell them apart."""
        factor = self.slope_unit.factor
        slopes = [factor * self.estimates[name] for name in ("slope_before", "slope_after")]
        before, after = (words.number(slope, 2) for slope in slopes)
        if before == after:
            before, after = (words.estimate(slope, sorted(slopes)) for slope in slopes)
        return before, after
