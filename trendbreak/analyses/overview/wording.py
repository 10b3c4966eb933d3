"""The overview's answer in plain words: its headline, its verdict and its advice."""

from collections.abc import Iterator
from dataclasses import dataclass

from analytics.draws import can_reject, rejects
from analytics.series import Series
from trendbreak.analyses.overview.result import Classical, Shape, WeighedShape
from trendbreak.analyses.overview.spec import OverviewSpec
from trendbreak.analyses.trend.answer import hides_seasons, is_rounding
from trendbreak.analyses.trend.cautions import (
    at_gaps,
    is_close_call,
    overstated_errors,
    unmeasured_seasons,
)
from trendbreak.analyses.trend.result import Break, Interval, Segment
from trendbreak.presentation import words
from trendbreak.presentation.headline import Wording, within_limit
from trendbreak.presentation.strays import stray_caution
from trendbreak.results import Advice, Finding, caution, found_date, note

NOUNS = {
    "flat": "a flat line",
    "line": "a straight line",
    "bend": "a bend",
    "jump": "a jump",
    "curve": "a smooth curve",
}
_CONCLUSIONS = {
    "flat": "no evidence of a trend",
    "line": "a steady trend",
    "bend": "a bend in the trend",
    "jump": "a jump in level",
    "curve": "a curving trend",
}
_MOST_DATES = 3


@dataclass(frozen=True)
class OverviewAnswer:
    """`line` runs through all values. The `segments` leave out the `outliers`."""

    spec: OverviewSpec
    series: Series
    shape: Shape
    rivals: list[Shape]
    breaks: list[Break]
    segments: list[Segment]
    shapes: list[WeighedShape]
    line: Segment
    p_change: float | None
    detectable: float | None
    classical: Classical
    outliers: list[str]
    seasonal: bool
    wanders: bool
    noise_free: bool = False
    smeared_jump: str | None = None
    end_jump: str | None = None
    errors_exceed_scatter: bool = False

    @property
    def changed(self) -> bool:
        return self.shape not in ("flat", "line")

    @property
    def is_tested(self) -> bool:
        return can_reject(self.spec.draws, self.spec.level)

    @property
    def may_be_seasons(self) -> bool:
        return self.changed and self.spec.seasonal is not False and hides_seasons(self.series)

    def weighed(self, shape: Shape) -> WeighedShape | None:
        return next((one for one in self.shapes if one.shape == shape), None)

    def at(self, dates: list[str], shape: Shape) -> str:
        said = [words.when(date, self.series) for date in dates]
        if len(said) > _MOST_DATES:
            return f"at {len(said)} dates, the last {said[-1]}"
        return f"{'after' if shape == 'jump' else 'around'} {words.listed(said)}"

    def rate(self, slope: float, bounds: Interval | None, form: str = "full") -> str:
        """The `form` is "full", "units" for no interval, or "bare"."""
        unit = words.slope_unit(self.series.units, self.series)
        bounds = unit.scaled(bounds)
        slope = 0.0 if bounds is None and is_rounding(slope, self.series) else slope
        text = words.estimate(slope * unit.factor, bounds)
        text = text if form == "bare" else words.with_units(text, unit.label)
        return f"{text} ({words.interval(bounds)})" if bounds and form == "full" else text


def headline(answer: OverviewAnswer) -> str:
    """Where a long one does not fit, it goes without its intervals, and then its aside."""
    series = answer.series
    period = words.span(series.date(1), series.date(len(series)), series)

    def written(form: str, aside: str) -> Wording:
        return lambda names: f"{names[0]} ({period}) {_story(answer, form)} {aside}".strip()

    aside = _aside(answer)
    needed = aside * bool(answer.outliers or answer.may_be_seasons or answer.end_jump)
    briefer = written("units", aside), written("units", needed)
    return within_limit(written("full", aside), [series.name], *briefer)


def _story(answer: OverviewAnswer, form: str) -> str:
    last, dates = answer.segments[-1], [one.date for one in answer.breaks]
    rate = answer.rate(last.slope, last.interval, form)
    if answer.shape == "flat":
        return f"shows no clear trend or change: its slope is {rate}."
    if answer.shape == "line":
        moved = "rose" if last.slope > 0 else "fell"
        return f"{moved} {'steadily, at' if answer.noise_free else 'at an average of'} {rate}."
    if answer.shape == "jump":
        return f"{_jumped(answer)} {answer.at(dates, 'jump')}. Apart from that its trend is {rate}."
    before = answer.segments[0 if answer.shape == "curve" else -2]
    earlier = answer.rate(before.slope, before.interval, "bare")
    if answer.shape == "curve":
        since = words.when(last.start, answer.series)
        went = f"its trend went from {earlier} at first to {rate} since {since}"
        return f"changed pace gradually: {went}."
    went = "its trend went" if len(dates) == 1 else "its trend last went"
    return f"changed pace {answer.at(dates, 'bend')}: {went} from {earlier} to {rate}."


def _jumped(answer: OverviewAnswer) -> str:
    if len(answer.breaks) > 1:
        return "jumped to a new level"
    jump, bounds = answer.breaks[0].jump or 0.0, answer.breaks[0].jump_interval
    size = words.with_units(words.estimate(abs(jump), bounds), answer.series.units)
    return f"jumped {'up' if jump > 0 else 'down'} by {size}"


def _aside(answer: OverviewAnswer) -> str:
    if len(answer.outliers) == 1:
        return f"That leaves out a stray value in {words.when(answer.outliers[0], answer.series)}."
    if answer.outliers:
        return f"That leaves out {len(answer.outliers)} stray values."
    if answer.may_be_seasons:
        return "That may be only the seasons."
    if answer.end_jump:
        return f"But a jump after {words.when(answer.end_jump, answer.series)} fits better."
    if answer.smeared_jump:
        return f"A jump after {words.when(answer.smeared_jump, answer.series)} is part of that."
    if answer.rivals:
        fits = "fits about as well" if answer.changed else "cannot be ruled out"
        return f"{_capital(_rival(answer, answer.rivals[0]))} {fits}."
    if answer.shape == "line" and answer.p_change is not None and answer.is_tested:
        return "There is no evidence that its pace changed."
    return ""


def _rival(answer: OverviewAnswer, shape: Shape) -> str:
    dates = found.dates if (found := answer.weighed(shape)) else []
    if len(dates) > 1:
        return f"a trend with {len(dates)} {shape}s"
    return f"{NOUNS[shape]} {answer.at(dates, shape)}" if dates else NOUNS[shape]


def verdict(answer: OverviewAnswer) -> str:
    parts = (_test, _rivals, _details, _unseen, classical_differences)
    return " ".join(filter(None, (part(answer) for part in parts)))


def _test(answer: OverviewAnswer) -> str:
    named = f"Of five shapes, the answer is {_rival(answer, answer.shape)}."
    if answer.p_change is None:
        return named + " It fits exactly." * answer.noise_free
    if not answer.is_tested:
        return f"{named} That is a first look, and not yet a test."
    p = words.p_equals(answer.p_change, answer.spec.draws)
    evidence = "evidence" if answer.changed else "no evidence"
    return f"{named} There is {evidence} against a straight line ({p}, for all shapes together)."


def _details(answer: OverviewAnswer) -> str:
    level, said = words.percent(answer.spec.level), []
    for one in answer.breaks:
        if one.confidence_set:
            members = words.date_set(one.confidence_set, answer.series)
            said += [f"The {level} set for {words.when(one.date, answer.series)} is {members}."]
        if one.jump is not None and one.jump_interval:
            size = words.estimate(one.jump, one.jump_interval, signed=True)
            size = words.with_units(size, answer.series.units)
            said += [f"That jump is {size} ({words.interval(one.jump_interval)})."]
    rate = answer.rate(answer.line.slope, answer.line.interval)
    through = "all values, the stray ones included," if answer.outliers else "the whole sample"
    return " ".join([*said, f"One line through {through} has a slope of {rate}."])


def _rivals(answer: OverviewAnswer) -> str:
    if not answer.rivals:
        return ""
    rivals = words.listed([_rival(answer, shape) for shape in answer.rivals], "or")
    if answer.changed:
        return f"The data cannot tell that from {rivals}."
    own = [one.p_value for one in answer.shapes if one.shape in answer.rivals]
    if answer.is_tested and all(p is not None and rejects(p, answer.spec.level) for p in own):
        return f"Had it been the only thing looked for, {rivals} would have counted as found."
    return f"Even so, {rivals} fits better than a line, and cannot be ruled out."


def _unseen(answer: OverviewAnswer) -> str:
    if answer.detectable is None:
        hidden = answer.is_tested and not answer.noise_free
        return "In this noise even a large change of slope could go unseen." * hidden
    size = answer.rate(answer.detectable, (0, answer.detectable), "units")
    return (
        f"A change in slope of {size} at mid-sample would be found four times in five. A smaller "
        "or a later one could go unseen."
    )


def classical_differences(answer: OverviewAnswer) -> str:
    found, level, said = answer.classical, answer.spec.level, []
    if answer.noise_free and answer.shape == "flat":
        return ""
    bounds = answer.line.interval
    sloping = bounds is None or not bounds[0] <= 0 <= bounds[1]
    if rejects(found.mann_kendall.p_value, level) and not sloping:
        cause = "it takes slow swings for one"
        if answer.outliers:
            cause = "a stray value hides it from a line"
        elif answer.changed:
            cause = f"one line's interval must take the {answer.shape} for noise"
        said += [f"Mann–Kendall finds a trend where the line does not, because {cause}."]
    elif sloping and not rejects(found.mann_kendall.p_value, level):
        said += ["Mann–Kendall misses the line's slope, because it uses only the values' order."]
    tests = {"Pettitt's test": found.pettitt.p_value, "SNHT": found.snht.p_value}
    shifts = [name for name, p in tests.items() if p is not None and rejects(p, level)]
    if shifts and answer.shape != "jump":
        finds = (
            "finds a shift, because it takes"
            if len(shifts) == 1
            else "find a shift, because they take"
        )
        said += [f"{words.listed(shifts)} {finds} any trend or slow swing for one."]
    elif not shifts and answer.shape == "jump":
        said += [
            "Pettitt's test and SNHT miss the jump, because they look for one shift and no trend."
        ]
    return " ".join(said)


def finding(answer: OverviewAnswer) -> Finding:
    last = answer.segments[-1]
    return Finding(
        conclusion=_CONCLUSIONS[answer.shape],
        measure=f"latest slope, {words.per_decade(answer.series.units)}",
        value=last.slope,
        interval=last.interval,
        dates=[found_date(one.date, one.confidence_set) for one in answer.breaks],
    )


def advice(answer: OverviewAnswer) -> Iterator[Advice]:
    series = answer.series
    if answer.outliers:
        effect = "Only the one line and the classical tests take in stray values."
        yield stray_caution(answer.spec, series, answer.outliers, effect)
    if answer.wanders:
        yield caution(
            "What the shape leaves over wanders more than even slow noise does, so the intervals "
            "may be too narrow."
        )
    if answer.may_be_seasons:
        yield unmeasured_seasons(series)
    if answer.smeared_jump:
        date = words.when(answer.smeared_jump, series)
        yield caution(
            f"Two of the bends only smear out a jump after {date}. The Trend page can fit jumps "
            "and bends together."
        )
    if answer.end_jump:
        yield caution(
            f"The level jumps after {words.when(answer.end_jump, series)}, nearer the record's "
            "edge than the shapes can change. Check the values there, or look on the Trend page."
        )
    if answer.errors_exceed_scatter:
        yield overstated_errors()
    if answer.is_tested and is_close_call(answer.p_change, answer.spec.level, answer.spec.draws):
        yield note(
            "Whether the series is straight is a close call, within simulation error. More draws "
            "may settle it."
        )
    yield from at_gaps(answer.breaks, series)
    if answer.seasonal:
        yield note(f"“{series.name}” has a seasonal cycle, which was estimated with each shape.")
    if missing := len(series) - series.observations:
        noun = "value" if series.times is not None else series.frequency.noun
        gaps = words.plural(missing, f"missing {noun}")
        yield note(f"The shapes are fitted around {gaps}. Gaps are left as they are.")
    if not answer.is_tested and answer.p_change is not None:
        more = {"draws": 999} if can_reject(999, answer.spec.level) else None
        text = "With too few draws for the tests, the shape comes from rough p-values."
        yield note(text, "Run the tests" if more else None, more)


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
