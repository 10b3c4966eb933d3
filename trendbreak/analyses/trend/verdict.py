"""The answer of the `trend` analysis in plain words, and in one line."""

from trendbreak.analyses.trend.answer import TrendAnswer, has_interval
from trendbreak.analyses.trend.answer import changes_clearly as changes_clearly
from trendbreak.analyses.trend.result import Break, Interval
from trendbreak.presentation import words
from trendbreak.presentation.noise import papers_disagree
from trendbreak.results import Finding, found_date

Answer = TrendAnswer  # its released name

_VERBS = {"bend": "bend", "jump": "jump", "both": "bend and jump"}
_CHANGES = {"bend": "a change in slope", "jump": "a jump", "both": "a change in level or slope"}


def verdict(answer: TrendAnswer) -> str:
    parts = (_dates, _jumps, _slope, _further_breaks, _other_kind, _papers, _strays, _record)
    return " ".join(filter(None, (part(answer) for part in parts)))


def finding(answer: TrendAnswer) -> Finding:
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


def _dates(answer: TrendAnswer) -> str:
    count = len(answer.breaks)
    if not count:
        return _no_break(answer)
    dates = _dates_with_sets(answer)
    if answer.spec.dates:
        given, verb = "date" if count == 1 else "dates", _VERBS[answer.spec.change]
        return f"The trend may {verb} at the given {given}, {dates}. {_given(answer)}".strip()
    if answer.fits_exactly:
        return _exact_fit(answer)
    if answer.p_values:
        p = words.p_equals(answer.p_values[0], answer.spec.draws)
        return (
            f"There is evidence that the trend changed ({p} against a straight line), with "
            f"{_a_break(answer, count)} {_at(answer)} {dates}."
        )
    if answer.selection:
        favoured = f"{_a_break(answer, count)}, {_at(answer)} {dates}"
        return f"A quick rule, which is not a test, favours {favoured}."
    best = "it fits best" if count == 1 else "they fit best"
    best = best if answer.exhaustive else "the best fit found is"
    return f"If the trend has {words.plural(count, _noun(answer))}, {best} {_at(answer)} {dates}."


def _exact_fit(answer: TrendAnswer) -> str:
    """Breaks asked for beyond the series' own fall anywhere, and are not named."""
    real = [one.date for one in answer.breaks if not answer.is_idle(one)]
    if not real:
        return _no_break(answer)
    trend = "a joined trend" if answer.spec.change == "bend" else "straight lines"
    where = f"{_a_break(answer, len(real))} {_at(answer)} {answer.whens(real)}"
    subject = "The series" if answer.noise_free else "But for what is stray, the series"
    return f"{subject} follows {trend} exactly, with {where}."


def _noun(answer: TrendAnswer) -> str:
    return "jump" if answer.spec.change == "jump" else "break"


def _at(answer: TrendAnswer) -> str:
    return answer.at if answer.spec.change == "bend" else "after"


def _a_break(answer: TrendAnswer, count: int) -> str:
    return f"a {_noun(answer)}" if count == 1 else words.plural(count, _noun(answer))


def _no_break(answer: TrendAnswer) -> str:
    span = f"from {answer.series.extent}"
    if answer.noise_free:
        return f"The series is exactly a straight line {span}."
    if answer.p_values:
        p = words.p_equals(answer.p_values[0], answer.spec.draws)
        level = words.percent(1 - answer.spec.level)
        what = "the level jumped" if answer.spec.change == "jump" else "the trend changed"
        what = "the slope changed" if answer.better_jump else what
        return f"There is no evidence, at the {level} level, that {what} {span} ({p})."
    if answer.without_outliers and not answer.without_outliers.interval:
        return f"But for what is stray, the series is exactly a straight line {span}."
    if answer.compared_counts:
        return f"A quick rule, which is not a test, favours one straight line {span}."
    return f"One straight line is fitted {span}, and no break was looked for."


def _dates_with_sets(answer: TrendAnswer) -> str:
    label = f"{words.percent(answer.spec.level)} confidence set: "
    parts: list[str] = []
    for one in answer.breaks:
        about = []
        if one.confidence_set is not None:
            about += [
                f"{'' if parts else label}{words.date_set(one.confidence_set, answer.series)}"
            ]
        if one.gap:
            about += [f"there is a gap in {words.span(*one.gap, answer.series)}"]
        parts.append(answer.when(one.date) + f" ({'; '.join(about)})" * bool(about))
    return words.listed(parts)


def _given(answer: TrendAnswer) -> str:
    if not all(map(has_interval, answer.breaks)):
        return ""
    clear = [one.date for one in answer.breaks if changes_clearly(one)]
    unclear = [one.date for one in answer.breaks if not changes_clearly(one)]
    change, at = _CHANGES[answer.spec.change], _at(answer)
    claims = [f"evidence of {change} {at} {answer.whens(clear)}"] if clear else []
    if unclear:
        claims += [
            f"no evidence of {'one' if clear else change} {at} {answer.whens(unclear, 'or')}"
        ]
    return f"At the {words.percent(1 - answer.spec.level)} level there is {', and '.join(claims)}."


def _jumps(answer: TrendAnswer) -> str:
    sizes = _jump_sizes(answer, answer.breaks)
    return f"The level shifts by {sizes}." if sizes else ""


def _jump_sizes(answer: TrendAnswer, breaks: list[Break]) -> str:
    units = answer.series.units
    sizes = [
        words.with_units(words.estimate(one.jump, one.jump_interval, signed=True), units)
        + _interval(answer, one.jump_interval)
        for one in breaks
        if one.jump is not None and not answer.is_idle(one)
    ]
    return words.listed(sizes)


def _interval(answer: TrendAnswer, bounds: Interval | None) -> str:
    if bounds is None:
        return ""
    exact = answer.spec.noise == "slow" and bool(answer.spec.dates or not answer.breaks)
    rough = "" if answer.spec.draws or exact else "approximate "
    return f" ({rough}{words.percent(answer.spec.level)} interval: {words.interval(bounds)})"


def _slope(answer: TrendAnswer) -> str:
    last = answer.segments[-1]
    slope = words.with_units(answer.slope(last), answer.slope_unit.label)
    slope += _interval(answer, answer.slope_unit.scaled(last.interval))
    for before, change in zip(answer.segments[-2::-1], answer.breaks[::-1], strict=True):
        if answer.spec.change != "jump" and not answer.is_rounding(change.slope_change):
            against = f"against {answer.slope(before)} just before"
            return f"After {answer.when(before.end)} the slope is {slope}, {against}."
    return f"The slope is {slope}."


def _further_breaks(answer: TrendAnswer) -> str:
    count = len(answer.breaks)
    if answer.is_smooth_curve:
        return "A smooth curve fits better, so these bends only trace it."
    if not 0 < count < len(answer.p_values):
        return ""
    p = words.p_equals(answer.p_values[count], answer.spec.draws)
    return f"There is no evidence of more {_noun(answer)}s ({p})."


def _other_kind(answer: TrendAnswer) -> str:
    if answer.end_jump_date:
        return (
            f"A jump after {answer.when(answer.end_jump_date)}, inside the trimming, fits better."
        )
    if answer.better_jump:
        return f"A jump in level after {answer.when(answer.better_jump)} fits better than a bend."
    if answer.smeared_jump:
        return f"A break in level and slope after {answer.when(answer.smeared_jump)} fits better."
    return "Bends fit better than jumps." if answer.bends_fit_better else ""


def _papers(answer: TrendAnswer) -> str:
    theirs, ours = answer.papers_breaks, len(answer.breaks)
    if theirs is None or theirs == ours:
        return ""
    found = f"finds {words.plural(theirs, _noun(answer)) if theirs else 'no ' + _noun(answer)}"
    if theirs > ours:
        return papers_disagree(found)
    return f"The papers' treatment of the noise {found}: it takes more of the change for noise."


def _strays(answer: TrendAnswer) -> str:
    if not (clean := answer.without_outliers):
        return ""
    slope = words.with_units(answer.slope(clean), answer.slope_unit.label)
    strays = f"stray {'value' if len(answer.outliers) == 1 else 'values'}"
    bounds = _interval(answer, answer.slope_unit.scaled(clean.interval))
    jumps = _jump_sizes(answer, answer.clean_breaks)
    shift = f", and the level would shift by {jumps}" if jumps else ""
    return f"Without the {strays} the slope would be {slope}{bounds}{shift}."


def _record(answer: TrendAnswer) -> str:
    said = ["A seasonal cycle was estimated with the trend."] * answer.seasonal
    said += ["Values weigh less where their stated errors are larger."] * answer.weighted
    return " ".join(said)
