"""The answer of a `robust_break` analysis in one or two short sentences."""

from trendbreak.analyses.robust_break.evidence import ShiftEvidence
from trendbreak.presentation import words

_MOST_WORDS = 40


def headline(evidence: ShiftEvidence) -> str:
    """To make room, the end of a long name goes first, and then the second sentence."""
    series, name = evidence.series, evidence.series.name.split()
    period = words.span(series.date(1), series.date(len(series)), series)
    answer, reason = _sentences(evidence)
    for most, ending in (*((most, reason) for most in (12, 8, 6, 4)), (8, ""), (1, "")):
        named = " ".join(name[:most]) + "…" * (len(name) > most)
        text = f"{named} ({period}) {answer}. {ending}".strip()
        if len(text.split()) <= _MOST_WORDS:
            break
    return text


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
                "Ordinary natural swings, which die away, would not explain the change after "
                f"{date}.",
            )
        return f"shows no evidence of {claim}", "One straight line and noise could look like this."
    if evidence.curves and not spec.date:
        return (
            "does not follow one straight line, even if its noise may drift without limit",
            f"One shift fits best after {date}, but the change may be gradual.",
        )
    return (
        f"shows {claim} after {date}, {_size(evidence)}",
        "Even noise that drifts without limit is unlikely to explain it.",
    )


def _size(evidence: ShiftEvidence) -> str:
    series, null, sizes = evidence.series, evidence.spec.null, []
    if null != "slope":
        jump = words.number(evidence.estimates["level_shift"], 2, signed=True)
        units = "in logarithms" if series.logged else series.units
        sizes.append(f"by {words.with_units(jump, units)}")
    if null != "level":
        before, after = evidence.slopes_in_words
        sizes.append(
            f"from {before}% to {after}% a year"
            if series.logged
            else f"from {before} to {after} {words.per_decade(series.units)}"
        )
    return " and ".join(sizes)
