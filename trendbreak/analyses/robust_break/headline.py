"""The answer of a `robust_break` analysis in one or two short sentences."""

from trendbreak.analyses.robust_break.evidence import ShiftEvidence
from trendbreak.presentation import words
from trendbreak.presentation.headline import Wording, within_limit
from trendbreak.presentation.strays import stray_aside


def headline(evidence: ShiftEvidence) -> str:
    """Stray values are named in place of the second sentence."""
    series = evidence.series
    period = words.span(series.date(1), series.date(len(series)), series)
    answer, reason = _sentences(evidence)

    def ending_in(ending: str) -> Wording:
        return lambda names: f"{names[0]} ({period}) {answer}. {ending}".strip()

    aside = stray_aside(series, evidence.strays)
    return within_limit(ending_in(aside or reason), [series.name], ending_in(aside))


def _sentences(evidence: ShiftEvidence) -> tuple[str, str]:
    spec, claim, date = evidence.spec, evidence.claim, evidence.said_date
    if not evidence.is_tested:
        return f"is fitted with a shift after {date}, {_size(evidence)}", "This is not yet tested."
    if not evidence.found:
        claim += f" after {date}" * bool(spec.date)
        if not evidence.union and any(test.rejects for test in evidence.rivals.values()):
            return (
                f"shows no evidence of {claim} by the chosen test",
                "One suited to another kind of noise does find a change.",
            )
        if evidence.only_a_walk_explains_it:
            return (
                f"shows no evidence of {claim} if its noise may drift without limit",
                "Ordinary natural swings, which die away, would not explain the change"
                + ("." if spec.date else f" after {date}."),
            )
        return f"shows no evidence of {claim}", _left_open(evidence)
    if evidence.curves and not spec.date:
        return (
            "does not follow one straight line, even if its noise may drift without limit",
            f"One shift fits best after {date}, but the change may be gradual.",
        )
    return (
        f"shows {claim} after {date}, {_size(evidence)}",
        "Even noise that drifts without limit is unlikely to explain it.",
    )


def _left_open(evidence: ShiftEvidence) -> str:
    """The test speaks of one kind of shift, and the series may have another."""
    if evidence.spec.alternative != "two_sided":
        return "A shift the other way was not tested."
    return {
        "slope": "A jump in level was not tested.",
        "level": "A change in slope was not tested.",
        "both": "One straight line and noise could look like this.",
    }[evidence.spec.null]


def _size(evidence: ShiftEvidence) -> str:
    null, sizes = evidence.spec.null, []
    if null != "slope":
        sizes.append(f"by {evidence.jump_in_words}")
    if null != "level":
        sizes.append(evidence.bend_in_words)
    return " and ".join(sizes)
