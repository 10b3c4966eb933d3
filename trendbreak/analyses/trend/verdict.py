"""The answer of the `trend` analysis in plain words, and in one line."""

from dataclasses import dataclass

from analytics.series import Series
from trendbreak.analyses.trend.result import Break, CountEvidence, Noise, Segment
from trendbreak.analyses.trend.spec import TrendSpec
from trendbreak.presentation import words
from trendbreak.results import Finding, found_date


@dataclass(frozen=True)
class Answer:
    """The numbers that the verdict and the warnings speak of."""

    spec: TrendSpec
    series: Series
    breaks: list[Break]
    segments: list[Segment]
    selection: list[CountEvidence] | None
    noise: Noise
    noise_free: bool
    exhaustive: bool

    @property
    def p_values(self) -> list[float]:
        """Of the tests of 0, 1, … breaks against more."""
        return [row.p_bootstrap for row in self.selection or [] if row.p_bootstrap is not None]

    @property
    def compared_counts(self) -> bool:
        return len(self.selection or []) > 1

    def is_rounding(self, slope: float) -> bool:
        """Whether a slope, or a change in one, is all that rounding leaves of an exact 0."""
        return self.noise_free and abs(slope) < 1e-6 * max(abs(one.slope) for one in self.segments)


def verdict(answer: Answer) -> str:
    return " ".join(filter(None, [_dates(answer), _slope(answer), _further_breaks(answer)]))


def finding(answer: Answer) -> Finding:
    if answer.p_values:
        conclusion = "evidence of a break" if answer.breaks else "no evidence of a break"
    elif answer.compared_counts:
        conclusion = "a broken trend fits best" if answer.breaks else "a straight line fits best"
    else:
        conclusion = "breaks assumed" if answer.breaks else "no break assumed"
    last = answer.segments[-1]
    measure = f"latest slope, {words.per_decade(answer.series.units)}"
    dates = [found_date(one.date, one.confidence_set) for one in answer.breaks]
    return Finding(
        conclusion=conclusion,
        measure=measure,
        value=last.slope,
        interval=last.interval,
        dates=dates,
    )


def _dates(answer: Answer) -> str:
    count = len(answer.breaks)
    if not count:
        return _no_break(answer)
    dates = _dates_with_sets(answer)
    if answer.spec.dates:
        given = "date" if count == 1 else "dates"
        return f"The trend may bend at the given {given}, {dates}. {_given_changes(answer)}".strip()
    if answer.noise_free:
        return _exact_fit(answer)
    if answer.p_values:
        p = words.p_equals(answer.p_values[0], answer.spec.draws)
        return (
            f"There is evidence that the trend changed ({p} against a straight line), with "
            f"{_a_break(count)} in {dates}."
        )
    if answer.selection:
        return f"A quick rule, which is not a test, favours {_a_break(count)}, in {dates}."
    best = "it fits best" if count == 1 else "they fit best"
    best = best if answer.exhaustive else "the best fit found is"
    return f"If the trend has {words.plural(count, 'break')}, {best} in {dates}."


def _exact_fit(answer: Answer) -> str:
    """Breaks asked for beyond the series' own fall anywhere, and are not named."""
    real = [one.date for one in answer.breaks if not answer.is_rounding(one.slope_change)]
    if not real:
        return _no_break(answer)
    where = f"{_a_break(len(real))} in {words.listed(real)}"
    return f"The series follows a joined trend exactly, with {where}."


def _a_break(count: int) -> str:
    return "a break" if count == 1 else words.plural(count, "break")


def _no_break(answer: Answer) -> str:
    span = f"from {answer.series.start} to {answer.series.end}"
    if answer.noise_free:
        return f"The series is exactly a straight line {span}."
    if answer.p_values:
        p = words.p_equals(answer.p_values[0], answer.spec.draws)
        level = words.percent(1 - answer.spec.level)
        return f"There is no evidence, at the {level} level, that the trend changed {span} ({p})."
    if answer.compared_counts:
        return f"A quick rule, which is not a test, favours one straight line {span}."
    return f"One straight line is fitted {span}, and no break was looked for."


def _dates_with_sets(answer: Answer) -> str:
    label = f"{words.percent(answer.spec.level)} confidence set: "
    parts = []
    for one in answer.breaks:
        if one.confidence_set is None:
            parts.append(one.date)
        else:
            parts.append(
                f"{one.date} ({'' if parts else label}{words.date_set(one.confidence_set)})"
            )
    return words.listed(parts)


def _given_changes(answer: Answer) -> str:
    if any(one.slope_change_interval is None for one in answer.breaks):
        return ""
    clear = [one.date for one in answer.breaks if changes_clearly(one)]
    unclear = [one.date for one in answer.breaks if not changes_clearly(one)]
    claims = [f"evidence of a change in slope in {words.listed(clear)}"] if clear else []
    if unclear:
        change = "one" if clear else "a change in slope"
        claims.append(f"no evidence of {change} in {words.listed(unclear, 'or')}")
    return f"At the {words.percent(1 - answer.spec.level)} level there is {', and '.join(claims)}."


def changes_clearly(one: Break) -> bool:
    bounds = one.slope_change_interval
    return bounds is not None and not bounds[0] <= 0 <= bounds[1]


def _slope(answer: Answer) -> str:
    def shown(segment: Segment) -> str:
        return (
            "0"
            if answer.is_rounding(segment.slope)
            else words.estimate(segment.slope, segment.interval)
        )

    last = answer.segments[-1]
    slope = f"{shown(last)} {words.per_decade(answer.series.units)}"
    if last.interval is not None:
        level = words.percent(answer.spec.level)
        if not answer.spec.draws:
            level = f"approximate {level}"
        slope += f" ({level} interval: {words.interval(last.interval)})"
    for before, change in zip(answer.segments[-2::-1], answer.breaks[::-1], strict=True):
        if not answer.is_rounding(change.slope_change):
            return f"After {before.end} the slope is {slope}, against {shown(before)} just before."
    return f"The slope is {slope}."


def _further_breaks(answer: Answer) -> str:
    count = len(answer.breaks)
    if not 0 < count < len(answer.p_values):
        return ""
    p = words.p_equals(answer.p_values[count], answer.spec.draws)
    return f"There is no evidence of more breaks ({p})."
