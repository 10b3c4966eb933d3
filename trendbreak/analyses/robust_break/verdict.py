"""The answer of a `robust_break` analysis in words. It rests on the one test named in the spec."""

from analytics.robust_break.models import TestName, stationary_statistic
from trendbreak.analyses.robust_break import names
from trendbreak.analyses.robust_break.evidence import ShiftEvidence
from trendbreak.presentation import words
from trendbreak.presentation.noise import papers_disagree
from trendbreak.results import Finding, found_date

Answer = ShiftEvidence  # its released name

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


def verdict(answer: ShiftEvidence) -> str:
    if not answer.is_tested:
        return f"No test was made, because too few series were simulated. {_fit(answer)}"
    parts = (_decision, _fit, _who_has_power, _other_noise, _without_walks, _contrast)
    return " ".join(filter(None, (part(answer) for part in parts)))


def finding(answer: ShiftEvidence) -> Finding:
    conclusion = "evidence of a shift" if answer.found else "no evidence of a shift"
    return Finding(
        conclusion=conclusion if answer.is_tested else "not tested",
        measure="p-value of the named test",
        value=answer.test.p_value if answer.is_tested else None,
        is_p_value=True,
        dates=[found_date(answer.date)] if answer.found else [],
    )


def _decision(answer: ShiftEvidence) -> str:
    spec, test = answer.spec, answer.test
    claim = answer.claim + (f" after {answer.said_date}" if spec.date else "")
    sides = "" if spec.alternative == "two_sided" else "one-sided "
    name = names.name_of(test)
    name = f"u{name[1:]}" if test.name == "union" else f"{name} test"
    evidence = "evidence" if test.rejects else "no evidence"
    return (
        f"Allowing for noise as persistent as a random walk, there is {evidence} of {claim} at "
        f"the {words.percent(1 - spec.level)} level ({sides}{name}, {names.p_phrase(test)})."
    )


def _other_noise(answer: ShiftEvidence) -> str | None:
    if not (answer.other_noises and answer.noises_disagree):
        return None
    finds = "no evidence" if answer.test.rejects else "evidence"
    theirs = f"finds {finds} of a shift ({words.p_equals(answer.other_noises.p_value)})"
    if answer.spec.noise == "short":
        return f"An analysis that also allows for slow natural swings {theirs}."
    return None if answer.test.rejects else papers_disagree(theirs)


def _without_walks(answer: ShiftEvidence) -> str | None:
    if not (answer.other_noises and answer.only_a_walk_explains_it):
        return None
    p = words.p_equals(answer.other_noises.without_walks)
    return (
        f"Slow natural swings alone would not explain the shift ({p}). They return to the trend "
        "in the end, as the trend analysis assumes, so it may find a change where this test, "
        "which does not assume that, finds none."
    )


def _fit(answer: ShiftEvidence) -> str:
    model, changes = answer.spec.model, []
    if model != "slope":
        changes.append(f"the level moves by {answer.jump_in_words}")
    if model != "level":
        changes.append(
            f"{'growth' if answer.series.logged else 'the slope'} goes {answer.bend_in_words}"
        )
    if answer.spec.date:
        return f"In the fit, {words.listed(changes)}."
    opening = "It fits" if answer.found else "A shift would fit"
    return f"{opening} best after {answer.said_date}, where {words.listed(changes)}."


def _who_has_power(answer: ShiftEvidence) -> str:
    if answer.union:
        members: tuple[TestName, ...] = (stationary_statistic(answer.spec.null), "w")
        calm, wandering = (
            f"{names.name_of(answer.rivals[name])} ({names.p_phrase(answer.rivals[name])})"
            for name in members
        )
        return (
            f"The union pays for two tries: {calm} has power in calm noise, and {wandering} in "
            "noise that wanders."
        )
    if answer.power is None or answer.power.is_too_calm:
        kind: str = answer.noise.persistence
        if kind != "weak" and len(answer.series) < SHORT_SAMPLE:
            kind = "unknown"
        return _WHO_HAS_POWER[kind].format(j=words.number(answer.j, 2))
    fitted = answer.power.multiples.index(1)
    rates = sorted(answer.power.rates.items(), key=lambda pair: -pair[1][fitted])
    listed = words.listed([f"{at[fitted]:.0%} for {names.TEST_NAMES[name]}" for name, at in rates])
    return f"In simulated noise like this, the power against a shift of that size is {listed}."


def _contrast(answer: ShiftEvidence) -> str:
    ignored = "serial correlation" + ("" if answer.spec.date else " and the search for a date")
    claims = answer.ordinary.p_value < 1 - answer.spec.level
    outcome = "would have claimed a shift" if claims else "would not have claimed a shift"
    if claims == answer.test.rejects:
        outcome += " too" if claims else " either"
    p = words.p_equals(answer.ordinary.p_value)
    return f"An ordinary Wald test, which ignores {ignored}, {outcome} ({p})."
