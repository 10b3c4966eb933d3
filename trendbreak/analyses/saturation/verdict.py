"""The answer of the `saturation` analysis in plain words, and in one line."""

from dataclasses import dataclass

from analytics.series import Series
from trendbreak.analyses.saturation.result import (
    Chance,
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
from trendbreak.results import Finding

_NAMED = 3
_NOUNS = {"step": "step", "trend": "change of slope", "impulse": "outlier"}


@dataclass(frozen=True)
class Answer:
    """The parts of the result that the verdict and the warnings speak of."""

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

    @property
    def clear(self) -> int:
        return sum(one.clear for one in self.indicators)

    @property
    def more_than_chance(self) -> bool:
        p_value = self.chance.p_value if self.chance else None
        return p_value is not None and p_value <= 1 - self.spec.level + 1e-9


def verdict(answer: Answer) -> str:
    parts = (_found, _chance, _standing_out, _steady_trend, _eruptions)
    return " ".join(filter(None, (part(answer) for part in parts)))


def finding(answer: Answer) -> Finding:
    if answer.clear or (answer.more_than_chance and not answer.steady_trend):
        conclusion = "evidence of events"
    else:
        conclusion = "no evidence of events beyond chance"
    return Finding(conclusion=conclusion, measure="events found", value=len(answer.indicators))


def _noun(answer: Answer, indicator: Indicator) -> str:
    if any(shape.volcanic and shape.name == indicator.shape for shape in answer.shapes):
        return "cooling" if indicator.coefficient < 0 else "warming"
    if indicator.shape == "trend" and answer.series.position(indicator.date) == answer.spec.ar + 2:
        return "starting slope"  # it bends nothing: one period comes before it
    return _NOUNS.get(indicator.shape, "event" if indicator.peak else "change of coefficient")


def _found(answer: Answer) -> str:
    spec, indicators = answer.spec, answer.indicators
    searcher = f"At α = {spec.alpha:g} the search"
    if spec.search == "lasso":
        searcher = "The cross-validated Lasso" if _cross_validated(spec) else "The Lasso"
    if not indicators:
        if answer.noise is None:
            return "The terms that every model keeps fit the series exactly: it holds no event."
        if _cross_validated(spec):
            return (
                f"{searcher} keeps no indicator. That says little: cross-validation cannot "
                "predict an event that shows in one period only. Try the fixed penalty."
            )
        return f"{searcher} keeps no indicator: there is no evidence of an event of this shape."
    nouns = [_noun(answer, one) for one in indicators]
    kinds = words.listed(
        [
            words.plural(
                nouns.count(noun), noun, noun.replace(" of", "s of") if " " in noun else None
            )
            for noun in dict.fromkeys(nouns)
        ]
    )
    exactly = " With that the model fits exactly." * (answer.noise is None)
    if len(indicators) <= _NAMED:
        dates = words.listed([_described(answer, one) for one in indicators])
        return f"{searcher} finds {kinds}, in {dates}.{exactly}"
    coolings = [one for one in indicators if _noun(answer, one) == "cooling"]
    if coolings:
        leading, lead = sorted(coolings, key=lambda one: one.peak or 0), "The deepest cooling"
    else:
        leading, lead = sorted(indicators, key=lambda one: -abs(one.t or 0)), "The strongest"
    several = len(leading) > 1
    dates = words.listed([_described(answer, one) for one in leading[:_NAMED]])
    verb = f"{'s' * bool(coolings)} begin" if several else " begins"
    return f"{searcher} finds {kinds}. {lead}{verb} in {dates}.{exactly}"


def _cross_validated(spec: SaturationSpec) -> bool:
    return spec.search == "lasso" and spec.penalty == "cross_validated"


def _described(answer: Answer, one: Indicator) -> str:
    units = answer.series.units
    if one.peak is not None or one.shape == "step":
        size = f"{words.number(one.peak or one.coefficient, 2, signed=True)} {units}"
    elif one.shape == "trend":
        slope = one.coefficient * answer.series.periods_per_decade
        size = f"{words.number(slope, 2, signed=True)} {words.per_decade(units)}"
    else:
        size = words.number(one.coefficient, 2, signed=True)
    return f"{one.date} ({size.strip()}{f', probably {one.eruption}' if one.eruption else ''})"


def _chance_by_formula(answer: Answer, expected: float) -> str:
    if _cross_validated(answer.spec):
        return ""
    if all(shape.profile for shape in answer.shapes):
        return f"Chance alone would give {_about(expected)}."
    bound = f"Chance alone would give {_about(expected, 'up to about')}"
    red = answer.noise and answer.noise.ar_order
    return f"{bound} in uncorrelated noise, and more in this record's." if red else f"{bound}."


def _about(count: float, about: str = "about") -> str:
    return "fewer than 1" if count < 0.05 else f"{about} {count:.{int(count < 9.5)}f}"


def _chance(answer: Answer) -> str:
    chance = answer.chance
    if chance is None:
        return ""
    if chance.standard_error is None:
        return _chance_by_formula(answer, chance.expected)
    rough = chance.standard_error > max(0.1 * chance.expected, 0.05)
    amount = _about(chance.expected) + f" ± {chance.standard_error:.1f}" * rough
    sentence = f"Chance alone would give {amount} in noise like this record's"
    if chance.p_value is None or not answer.indicators:
        return f"{sentence}."
    p = words.p_equals(chance.p_value, chance.draws)
    if answer.more_than_chance:
        return f"{sentence}, and seldom as many as were found ({p})."
    return f"{sentence}, so the count itself is not unusual ({p})."


def _standing_out(answer: Answer) -> str:
    count, clear = len(answer.indicators), answer.clear
    if not count or answer.noise is None or (answer.steady_trend and not clear):
        return ""
    allowance = "once every date tried is allowed for"
    if not clear:
        subject = "The one found does not stand" if count == 1 else "No single one stands"
        return f"{subject} clear of the noise {allowance}."
    if clear == count:
        subject = "The one found stands" if count == 1 else "Each one found stands"
    else:
        subject = f"Of those found, {clear} {'stands' if clear == 1 else 'stand'}"
    return f"{subject} clear of the noise even {allowance}."


def _steady_trend(answer: Answer) -> str:
    if not answer.steady_trend:
        return ""
    return "One steady trend explains the record as well, so there is no evidence of a break."


def _eruptions(answer: Answer) -> str:
    comparison = answer.comparison
    if comparison is None or not comparison.eruptions:
        return ""
    if not any(shape.profile for shape in answer.shapes):
        return ""
    tolerance = answer.spec.tolerance
    within = f"within {words.plural(tolerance, 'year')}" if tolerance else "in the same year"
    listed, hits = len(comparison.eruptions), comparison.agreement[tolerance].detected
    sentence = (
        f"Of {words.plural(listed, 'listed eruption')}, {hits or 'none'} "
        f"{'have' if hits > 1 else 'has'} a cooling {within}"
    )
    if stray := len(comparison.unexplained):
        sentence += f"; {words.plural(stray, 'cooling matches', 'coolings match')} no eruption"
    return f"{sentence}."
