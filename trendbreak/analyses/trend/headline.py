"""A trend in one or two short sentences."""

from trendbreak.analyses.trend.answer import TrendAnswer, changes_clearly, has_interval
from trendbreak.analyses.trend.result import Break, Segment
from trendbreak.presentation import words
from trendbreak.presentation.headline import Wording, within_limit

_MOST_DATES = 3
_KINDS = {"bend": "a change in slope", "jump": "a jump", "both": "a break"}


def headline(answer: TrendAnswer) -> str:
    """Where a long one does not fit, it goes without its intervals."""
    series = answer.series
    period = words.span(series.date(1), series.date(len(series)), series)

    def written(full: bool) -> Wording:
        return lambda names: _sentences(answer, f"{names[0]} ({period})", full)

    return within_limit(written(full=True), [series.name], written(full=False))


def _sentences(answer: TrendAnswer, subject: str, full: bool) -> str:
    if answer.end_jump_date:
        return (
            f"{subject} seems to jump to a new level after {answer.when(answer.end_jump_date)}. "
            "That is nearer its edge than the search looks, so the fit shown misses it."
        )
    if answer.smeared_jump and answer.smears_a_hole:
        return (
            f"{subject} seems to change within the gap after {answer.when(answer.smeared_jump)}. "
            "That fits better than the bends shown, which must fall where there are values."
        )
    if answer.better_jump and answer.jump_is_the_story:
        return (
            f"{subject} seems to jump to a new level after {answer.when(answer.better_jump)}. "
            "That fits better than a change in slope, which is what was looked for."
        )
    if answer.smeared_jump:
        return (
            f"{subject} seems to jump after {answer.when(answer.smeared_jump)}, and may change "
            "slope too. That fits better than bends alone, which is what was looked for."
        )
    breaks = [one for one in answer.clean_breaks or answer.breaks if not answer.is_idle(one)]
    if answer.bends_fit_better:
        return (
            f"{subject} seems to change its slope. That fits better than the "
            f"{words.plural(len(breaks), 'jump')} shown here, so look for bends."
        )
    rate = _rate(answer, answer.without_outliers or answer.segments[-1], full)
    if answer.outliers:
        few = len(answer.outliers) == 1
        named = f"value of {answer.when(answer.outliers[0])}" if few else "values"
        rate += f"{' without' if answer.without_outliers else ', swayed by'} the stray {named}"
    if breaks and answer.may_be_seasons:
        too_short = "That may be only the seasons, which so short a record cannot measure."
        return f"{_breaks(answer, breaks, subject, False)} {too_short}"
    if breaks:
        return f"{_breaks(answer, breaks, subject, full)} {_after(answer, breaks, rate)}"
    if answer.p_values:
        return f"{subject} shows no evidence of {_KINDS[answer.spec.change]}. Its trend is {rate}."
    if answer.compared_counts and not answer.noise_free:
        return f"{subject} looks like one straight line, with a trend of {rate}."
    return f"{subject} has a trend of {rate}."


def _breaks(answer: TrendAnswer, breaks: list[Break], subject: str, full: bool) -> str:
    change, dates = answer.spec.change, _dates(answer, breaks, full)
    if answer.is_smooth_curve:
        return f"{subject} keeps changing its slope, more like a curve than at any one date."
    if answer.spec.dates and all(map(has_interval, breaks)):
        if not (clear := [one for one in breaks if changes_clearly(one)]):
            given = _dates(answer, breaks, False, "or")
            return f"{subject} shows no evidence of {_KINDS[change]} {given}."
        breaks, dates = clear, _dates(answer, clear, False)
    elif not (answer.compared_counts or answer.noise_free):
        count = words.plural(len(breaks), {"bend": "bend", "jump": "jump"}.get(change, "break"))
        if answer.spec.dates:
            return f"{subject} is given {count}, {dates}."
        return (
            f"If {subject} has {count}, {'it falls' if len(breaks) == 1 else 'they fall'} {dates}."
        )
    sure = bool(answer.p_values or answer.fits_exactly or answer.spec.dates)
    deed = _deed(answer, breaks)
    return f"{subject} {deed if sure else 'seems to have ' + deed} {dates}."


def _deed(answer: TrendAnswer, breaks: list[Break]) -> str:
    if answer.spec.change == "bend":
        return "changed its slope"
    if answer.spec.change == "both":
        return "changed its level or slope"
    if len(breaks) > 1:
        return "jumped"
    jump = breaks[0].jump or 0.0
    size = words.with_units(words.estimate(abs(jump), breaks[0].jump_interval), answer.series.units)
    return f"jumped {'up' if jump > 0 else 'down'} by {size}"


def _dates(answer: TrendAnswer, breaks: list[Break], full: bool, conjunction: str = "and") -> str:
    if len(breaks) > _MOST_DATES:
        return f"at {len(breaks)} dates, the last {answer.when(breaks[-1].date)}"
    if answer.spec.change != "bend":
        word = "after"
    else:
        word = answer.at if answer.spec.dates or answer.noise_free else "around"
    text = f"{word} {answer.whens([one.date for one in breaks], conjunction)}"
    members = breaks[0].confidence_set
    if members and breaks[0].gap and answer.series.times is not None:
        members = sorted({*members, *breaks[0].gap}, key=float)
    if full and len(breaks) == 1 and members and len(members) > 1:
        text += f" (plausibly {words.span(members[0], members[-1], answer.series)})"
    return text


def _after(answer: TrendAnswer, breaks: list[Break], rate: str) -> str:
    if answer.spec.change == "jump":
        return f"Apart from that its trend is {rate}."
    if answer.is_smooth_curve or (answer.spec.dates and len(breaks) > 1):  # some go unnamed
        return f"Since {answer.when(breaks[-1].date)} its trend is {rate}."
    return f"Since then its trend is {rate}."


def _rate(answer: TrendAnswer, segment: Segment, full: bool) -> str:
    bounds = answer.slope_unit.scaled(segment.interval)
    text = words.with_units(answer.slope(segment), answer.slope_unit.label)
    return f"{text} ({words.interval(bounds)})" if bounds and full else text
