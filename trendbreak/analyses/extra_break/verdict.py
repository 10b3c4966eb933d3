"""The answer of the `extra_break` analysis in plain words, and in one line."""

from analytics.arrays import Ints
from trendbreak.analyses.common_breaks.problem import Problem
from trendbreak.analyses.common_breaks.result import Break
from trendbreak.analyses.common_breaks.verdict import can_reject, rejects
from trendbreak.analyses.extra_break.spec import ExtraBreakSpec
from trendbreak.presentation import words
from trendbreak.results import Finding, found_date


def verdict(
    spec: ExtraBreakSpec, problem: Problem, null_dates: Ints, extra: Break, p_value: float | None
) -> str:
    series = problem.series[extra.series]
    named = spec.equation is not None or len(spec.series) == 1
    known = problem.dates_by_series(null_dates)[extra.series]
    if named:
        beyond = f" beyond {words.listed(known)}" if known else ""
        subject = f"{'another' if known else 'a'} break in “{series.name}”{beyond}"
    else:
        subject = f"{'one more' if any(spec.breaks) else 'a'} break in any of the series"
    candidate = (
        f"{_change(extra)} {'' if named else f'in “{series.name}” '}after {extra.date}, from "
        f"{_slopes(extra)} {words.per_decade(series.units)}"
    )
    if p_value is None or not can_reject(spec):
        return (
            f"With {'too few' if spec.draws else 'no'} bootstrap draws there is no test for "
            f"{subject}. The best candidate is {candidate}."
        )
    level, p = words.percent(1 - spec.level), words.p_equals(p_value, spec.draws)
    if rejects(p_value, spec):
        return (
            f"At the {level} level there is evidence of {subject} (bootstrap {p}). It fits best as "
            f"{candidate}. The p-value allows for having searched over dates."
        )
    return (
        f"At the {level} level there is no evidence of {subject} (bootstrap {p}). The best "
        f"candidate, {candidate}, is within what noise can produce. A modest change could still "
        "have gone undetected."
    )


def finding(spec: ExtraBreakSpec, extra: Break, p_value: float | None) -> Finding:
    if p_value is None or not can_reject(spec):
        conclusion = "not tested"
    elif not rejects(p_value, spec):
        conclusion = "no evidence of another break"
    else:
        slope = "higher" if extra.slope_after > extra.slope_before else "lower"
        conclusion = f"evidence of a break to a {slope} slope"
    return Finding(
        conclusion=conclusion,
        measure="bootstrap p-value",
        value=p_value,
        is_p_value=True,
        dates=[found_date(extra.date)] if conclusion.startswith("evidence") else [],
    )


def _slopes(extra: Break) -> str:
    """With the fewest digits that tell the two apart."""
    before, after = extra.slope_before, extra.slope_after
    digits = next((n for n in range(2, 6) if f"{before:.{n}g}" != f"{after:.{n}g}"), 6)
    return f"{words.number(before, digits)} to {words.number(after, digits)}"


def _change(extra: Break) -> str:
    before, after = extra.slope_before, extra.slope_after
    if before * after < 0:
        return f"a turn {'upward' if after > before else 'downward'}"
    kind = "a speed-up" if abs(after) > abs(before) else "a slowdown"
    return kind if before + after > 0 else f"{kind} of the decline"
