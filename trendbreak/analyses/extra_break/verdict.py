"""The answer of the `extra_break` analysis in plain words, and in one line."""

from dataclasses import dataclass

from analytics.arrays import Ints
from analytics.series import Series
from trendbreak.analyses.common_breaks.doubts import Jumps, aside
from trendbreak.analyses.common_breaks.problem import SystemProblem
from trendbreak.analyses.common_breaks.result import Bootstrap, Break
from trendbreak.analyses.common_breaks.verdict import other_treatment, outcome, together
from trendbreak.analyses.extra_break.alone import BendAlone
from trendbreak.analyses.extra_break.spec import ExtraBreakSpec
from trendbreak.presentation import words
from trendbreak.presentation.headline import within_limit
from trendbreak.results import Finding, found_date


@dataclass(frozen=True)
class Doubts:
    """`wanders` is of the series that bends, even with its extra break."""

    jumps: Jumps
    alone: BendAlone | None
    wanders: bool


def headline(
    spec: ExtraBreakSpec,
    problem: SystemProblem,
    extra: Break,
    p_value: float | None,
    doubts: Doubts,
) -> str:
    during, found = f"{problem.period},", outcome(p_value, spec)
    series = problem.series[extra.series]
    change = f"{_change(extra)} after {problem.when(extra.date)}"
    slopes, alone = _slopes(extra, series), doubts.alone
    tested = range(len(spec.series)) if spec.equation is None else [spec.equation]
    assumed = sum(spec.breaks[index] for index in tested)

    def write(names: list[str]) -> str:
        name, doubt = names[extra.series], aside(problem, doubts.jumps, names)
        if found is None:
            return f"{during} the best candidate in {name}, not yet tested, is {change}. {doubt}"
        if found and alone and not doubt:
            return (
                f"{during} {name} shows {'another' if spec.breaks[extra.series] else 'a'} change "
                f"of slope. The date is unclear: {problem.when(extra.date)} if the series are "
                f"fitted together, but {problem.when(alone.date)} alone."
            )
        if found:
            doubt = doubt or "It curves or wanders, so one date may mislead." * doubts.wanders
            besides = ", besides the bends assumed" * bool(spec.breaks[extra.series])
            return f"{during} {name} shows {change}, {slopes}{besides}. {doubt}"
        if alone:
            return (
                f"{during} the evidence is mixed: {names[alone.series]} alone changes slope after "
                f"{problem.when(alone.date)}, but not when the series are fitted together. "
                f"{doubt}"
            )
        doubt = doubt or f"The best candidate, {change}, could be noise."
        who = together([names[index] for index in tested])
        return (
            f"{during} there is no evidence of {'another' if assumed else 'a'} change of slope in "
            f"{who}. {doubt}"
        )

    return within_limit(write, [one.name for one in problem.series]).strip()


def verdict(
    spec: ExtraBreakSpec,
    problem: SystemProblem,
    null_dates: Ints,
    extra: Break,
    p_value: float | None,
    bootstrap: Bootstrap | None = None,
    alone: BendAlone | None = None,
) -> str:
    found = outcome(p_value, spec)
    sentences = [
        _test(spec, problem, null_dates, extra, p_value),
        other_treatment(spec, bootstrap, found, "of this break"),
    ]
    if alone:
        name, date = problem.series[alone.series].name, problem.when(alone.date)
        shown = "fits best with its break" if found else "does show evidence of a break,"
        sentences.append(f"But “{name}” alone {shown} after {date}.")
    return " ".join(filter(None, sentences))


def _test(
    spec: ExtraBreakSpec,
    problem: SystemProblem,
    null_dates: Ints,
    extra: Break,
    p_value: float | None,
) -> str:
    series = problem.series[extra.series]
    named = spec.equation is not None or len(spec.series) == 1
    known = problem.dates_by_series(null_dates)[extra.series]
    if named:
        beyond = f" beyond {problem.when(*known)}" if known else ""
        subject = f"{'another' if known else 'a'} break in “{series.name}”{beyond}"
    else:
        subject = f"{'one more' if any(spec.breaks) else 'a'} break in any of the series"
    candidate = (
        f"{_change(extra)} {'' if named else f'in “{series.name}” '}after "
        f"{problem.when(extra.date)}, {_slopes(extra, series)}"
    )
    if p_value is None or (found := outcome(p_value, spec)) is None:
        return (
            f"With {'too few' if spec.draws else 'no'} bootstrap draws there is no test for "
            f"{subject}. The best candidate is {candidate}."
        )
    level, p = words.percent(1 - spec.level), words.p_equals(p_value, spec.draws)
    if found:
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
    if (found := outcome(p_value, spec)) is None:
        conclusion = "not tested"
    elif not found:
        conclusion = "no evidence of another break"
    else:
        slope = "higher" if extra.slope_after > extra.slope_before else "lower"
        conclusion = f"evidence of a break to a {slope} slope"
    return Finding(
        conclusion=conclusion,
        measure="bootstrap p-value",
        value=p_value,
        is_p_value=True,
        dates=[found_date(extra.date)] if found else [],
    )


def _slopes(extra: Break, series: Series) -> str:
    """With the fewest digits that tell the two apart."""
    unit = words.slope_unit(series.units, series)
    before, after = extra.slope_before * unit.factor, extra.slope_after * unit.factor
    digits = next((n for n in range(2, 6) if f"{before:.{n}g}" != f"{after:.{n}g}"), 6)
    both = f"{words.number(before, digits)} to {words.number(after, digits)}"
    return f"from {words.with_units(both, unit.label)}"


def _change(extra: Break) -> str:
    before, after = extra.slope_before, extra.slope_after
    if before * after < 0:
        return f"a turn {'upward' if after > before else 'downward'}"
    kind = "a speed-up" if abs(after) > abs(before) else "a slowdown"
    return kind if before + after > 0 else f"{kind} of the decline"
