"""What the words of the `saturation` analysis speak of."""

from collections.abc import Sequence
from dataclasses import dataclass

from analytics.draws import rejects
from analytics.series import Series
from trendbreak.analyses.saturation.result import (
    Chance,
    ChosenTerms,
    Comparison,
    Detection,
    Diagnostic,
    Forecasts,
    Indicator,
    Noise,
    SearchedShape,
)
from trendbreak.analyses.saturation.spec import SaturationSpec
from trendbreak.presentation import words

_NOUNS = {"step": "step", "trend": "change of slope", "impulse": "outlier"}


@dataclass(frozen=True)
class EventsAnswer:
    """The parts of the result that the headline, the verdict and the advice speak of.

    `clear_of_short_noise` counts the indicators that the paper's noise would call clear, and
    `wandering` says that the noise is too persistent for the spec's choice of it. `crowded`
    events are too many to be events at all.
    """

    spec: SaturationSpec
    series: Series
    indicators: list[Indicator]
    shapes: list[SearchedShape]
    settled: bool
    steady_trend: bool
    chance: Chance | None
    noise: Noise | None
    diagnostics: list[Diagnostic]
    detection: Detection | None
    comparison: Comparison | None
    forecasts: Forecasts | None
    terms: ChosenTerms | None = None
    clear_of_short_noise: int = 0
    wandering: bool = False
    crowded: bool = False
    strays: Sequence[str] = ()

    @property
    def clear(self) -> int:
        return sum(one.clear for one in self.indicators)

    @property
    def more_than_chance(self) -> bool:
        p_value = self.chance.p_value if self.chance else None
        return p_value is not None and rejects(p_value, self.spec.level)

    @property
    def matches_the_list(self) -> bool:
        """Whether the coolings meet listed eruptions beyond chance. Version 1 has no such test."""
        p_value = self.comparison.p_value if self.comparison and self.spec.version > 1 else None
        return p_value is not None and rejects(p_value, self.spec.level)

    @property
    def count_is_untested(self) -> bool:
        """Whether the count is well above what chance gives, with too few draws to test it."""
        if self.chance is None or self.chance.p_value is not None:
            return False
        return len(self.indicators) > self.chance.expected + 2 * self.chance.expected**0.5

    @property
    def claimed(self) -> list[Indicator]:
        """Those that the conclusion rests on, the strongest first."""
        if self.clear or self.crowded:
            claimed = [one for one in self.indicators if one.clear]
        elif self.matches_the_list:
            claimed = [one for one in self.indicators if one.eruption_year is not None]
        else:
            claimed = self.indicators * (self.more_than_chance and not self.steady_trend)
        return sorted(claimed, key=lambda one: -abs(one.t or 0))

    def noun(self, indicator: Indicator) -> str:
        if any(shape.volcanic and shape.name == indicator.shape for shape in self.shapes):
            return "cooling" if indicator.coefficient < 0 else "warming"
        lags = self.terms.ar if self.terms else self.spec.least_lags
        if indicator.shape == "trend" and self.series.position(indicator.date) == lags + 2:
            return "starting slope"  # it bends nothing: one period comes before it
        return _NOUNS.get(indicator.shape, "event" if indicator.peak else "change of coefficient")

    def when(self, date: str) -> str:
        return words.when(date, self.series)

    def counted(self, indicators: list[Indicator]) -> str:
        """Such as “3 coolings and 1 change of slope”."""
        nouns = [self.noun(one) for one in indicators]
        return words.listed(
            [words.plural(nouns.count(noun), noun, several(noun)) for noun in dict.fromkeys(nouns)]
        )

    @property
    def sought(self) -> str:
        """What the shapes stand for, in the plural."""
        cooling = "volcano-like cooling" if self.spec.cooling_only else "volcano-like event"
        nouns = {cooling if s.volcanic else _NOUNS.get(s.name, "event") for s in self.shapes}
        return several(nouns.pop()) if len(nouns) == 1 else "events of these shapes"


def several(noun: str) -> str:
    return noun.replace(" of", "s of") if " of" in noun else f"{noun}s"


def about(count: float, word: str = "about") -> str:
    return "fewer than 1" if count < 0.05 else f"{word} {count:.{int(count < 9.5)}f}"
