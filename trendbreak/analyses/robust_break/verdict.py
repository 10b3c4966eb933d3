"""The answer of a `robust_break` analysis in words. It rests on the one test named in the spec."""

from dataclasses import dataclass

from analytics.robust_break.models import Statistic
from analytics.series import Series
from trendbreak.analyses.robust_break import names
from trendbreak.analyses.robust_break.result import (
    Coefficient,
    Noise,
    OrdinaryWald,
    Power,
    ShiftTest,
)
from trendbreak.analyses.robust_break.spec import RobustBreakSpec
from trendbreak.presentation import words
from trendbreak.results import Finding, found_date

SHORT_SAMPLE = 50
"""Under this many observations, even uncorrelated noise often has a J that looks persistent."""

_WHO_HAS_POWER = {
    "weak": "The noise is not very persistent (J = {j}), so PS and PSW have the power here, and "
    "T⁻¹W sees only large shifts.",
    "moderate": "The noise is fairly persistent for a sample this long (J = {j}), so PS and PSW "
    "have more power for a small shift, and T⁻¹W for a large one.",
    "strong": "The noise wanders much as a random walk does (J = {j}), so T⁻¹W has the most power "
    "here, and PS and PSW have little.",
    "unknown": "In so short a sample J is large ({j}) whether or not the noise is persistent. That "
    "costs PS and PSW power, and T⁻¹W sees only large shifts.",
}


@dataclass(frozen=True)
class Answer:
    """`rivals` are the three statistics' tests of the question that the spec asks."""

    spec: RobustBreakSpec
    series: Series
    date: str
    at_edge: bool
    j: float
    rivals: dict[Statistic, ShiftTest]
    ordinary: OrdinaryWald
    intervals: list[Coefficient]
    noise: Noise
    power: Power | None

    @property
    def test(self) -> ShiftTest:
        return self.rivals[self.spec.named_statistic]


def verdict(answer: Answer) -> str:
    parts = (_decision(answer), _fit(answer), _who_has_power(answer), _contrast(answer))
    return " ".join(parts)


def finding(answer: Answer) -> Finding:
    return Finding(
        conclusion="evidence of a shift" if answer.test.rejects else "no evidence of a shift",
        measure="p-value of the named test",
        value=answer.test.p_value,
        is_p_value=True,
        dates=[found_date(answer.date)] if answer.test.rejects else [],
    )


def _decision(answer: Answer) -> str:
    spec, test = answer.spec, answer.test
    change = {"two_sided": "a shift", "increase": "a rise", "decrease": "a fall"}[spec.alternative]
    shifted = (
        "growth" if answer.series.logged and spec.null == "slope" else names.SHIFTED[spec.null]
    )
    claim = f"{change} in {shifted}" + (f" after {answer.date}" if spec.date else "")
    sides = "" if spec.alternative == "two_sided" else "one-sided "
    basis = f"({sides}{names.name_of(test)} test, {names.p_phrase(test)})"
    evidence = "evidence" if test.rejects else "no evidence"
    return (
        f"Allowing for noise as persistent as a random walk, there is {evidence} of {claim} at "
        f"the {words.percent(1 - spec.level)} level {basis}."
    )


def _fit(answer: Answer) -> str:
    """Least-squares estimates, which are those of the figure."""
    series, model = answer.series, answer.spec.model
    found = {
        one.parameter: names.shown(one).estimate for one in answer.intervals if one.name == "w"
    }
    changes = []
    if model != "slope":
        jump = words.number(found["level_shift"], 2, signed=True)
        units = "in logarithms" if series.logged else series.units
        changes.append(f"the level moves by {jump} {units}".strip())
    if model != "level":
        slopes = found["slope_before"], found["slope_after"]
        before, after = (words.number(slope, 2) for slope in slopes)
        if before == after:
            before, after = (words.estimate(slope, sorted(slopes)) for slope in slopes)
        changes.append(
            f"growth goes from {before}% to {after}% per year"
            if series.logged
            else f"the slope goes from {before} to {after} {words.per_decade(series.units)}"
        )
    if answer.spec.date:
        return f"In the fit, {words.listed(changes)}."
    opening = "It fits" if answer.test.rejects else "A shift would fit"
    return f"{opening} best after {answer.date}, where {words.listed(changes)}."


def _who_has_power(answer: Answer) -> str:
    if answer.power is None or answer.power.is_too_calm:
        kind: str = answer.noise.persistence
        if kind != "weak" and len(answer.series) < SHORT_SAMPLE:
            kind = "unknown"
        return _WHO_HAS_POWER[kind].format(j=words.number(answer.j, 2))
    fitted = answer.power.multiples.index(1)
    rates = sorted(answer.power.rates.items(), key=lambda pair: -pair[1][fitted])
    listed = words.listed(
        [f"{at[fitted]:.0%} for {names.STATISTIC_NAMES[name]}" for name, at in rates]
    )
    return f"In simulated noise like this, the power against a shift of that size is {listed}."


def _contrast(answer: Answer) -> str:
    ignored = "serial correlation" + ("" if answer.spec.date else " and the search for a date")
    claims = answer.ordinary.p_value < 1 - answer.spec.level
    outcome = "would have claimed a shift" if claims else "would not have claimed a shift"
    if claims == answer.test.rejects:
        outcome += " too" if claims else " either"
    p = words.p_equals(answer.ordinary.p_value)
    return f"An ordinary Wald test, which ignores {ignored}, {outcome} ({p})."
