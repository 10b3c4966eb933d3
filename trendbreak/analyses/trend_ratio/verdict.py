"""A ratio of trends in plain words."""

from collections.abc import Iterator, Sequence

from analytics.series import Series
from analytics.trend_ratio.unit_roots import SHORTEST
from trendbreak.analyses.trend_ratio.result import ConfidenceSet, PreTest, RatioPeriod
from trendbreak.analyses.trend_ratio.spec import TrendRatioSpec
from trendbreak.presentation import words
from trendbreak.presentation.noise import papers_disagree
from trendbreak.results import Finding, found_date


def set_in_words(found: ConfidenceSet, null_ratio: float | None = None) -> str:
    ends = _ends(found, null_ratio)
    match found.shape:
        case "interval":
            return " to ".join(ends)
        case "two_rays":
            return f"up to {ends[0]}, or from {ends[1]} on"
        case "half_line":
            return f"up to {ends[0]}" if found.side == "below" else f"from {ends[0]} on"
        case "whole_line":
            return "any ratio"


def ratio_in_words(ratio: float, interval: ConfidenceSet) -> str:
    """One end may be very far off, so the nearer one decides on the digits."""
    reach = min(abs(ratio - bound) for bound in interval.bounds)
    width = min(interval.bounds[1] - interval.bounds[0], 4 * reach)
    return words.estimate(ratio, (ratio, ratio + width))


def _ends(found: ConfidenceSet, null_ratio: float | None) -> list[str]:
    """With enough digits to differ from each other, and to keep their side of the tested ratio."""
    ends = [words.number(bound) for bound in found.bounds]
    if found.shape == "interval" or len(set(ends)) < len(ends):
        ends = words.interval(found.bounds).split(" to ")
    if null_ratio is None:
        return ends
    for digits in range(3, 9):
        rounded = (float(end.replace("−", "-").replace(",", "")) for end in ends)
        sides = zip(rounded, found.bounds, strict=True)
        kept = all((end - null_ratio) * (bound - null_ratio) > 0 for end, bound in sides)
        if kept and len(set(ends)) == len(ends):
            break
        ends = [words.number(bound, digits) for bound in found.bounds]
    return ends


def verdict(spec: TrendRatioSpec, series: Sequence[Series], periods: Sequence[RatioPeriod]) -> str:
    sentences = []
    for index, period in enumerate(periods):
        sentences += [_estimate(spec, series, period, named=index == 0), _test(spec, period)]
        sentences.append(_other_noise(spec, period))
    return " ".join(filter(None, sentences))


def _estimate(
    spec: TrendRatioSpec, series: Sequence[Series], period: RatioPeriod, *, named: bool
) -> str:
    upper, lower = series
    found, level = period.confidence_set, words.percent(spec.level)
    when = f"From {words.when(period.start, upper)} to {words.when(period.end, upper)}"
    in_words = set_in_words(found, spec.null_ratio)
    if found.shape == "interval" and period.iv is not None:
        ratio = with_ratio_units(ratio_in_words(period.iv, found), upper, lower)
        claim = f"the ratio was {ratio}"
        if named and upper.units == lower.units:
            claim = f"the trend of {upper.name} was {ratio} times that of {lower.name}"
        elif named:
            claim = f"the ratio of the trend of {upper.name} to that of {lower.name} was {ratio}"
        return f"{when}, {claim} ({level} confidence interval {in_words})."
    estimate = "has no estimate"
    if period.iv is not None:
        estimate = f"is estimated at {with_ratio_units(words.number(period.iv), upper, lower)}"
    if found.shape == "whole_line":
        return (
            f"{when}, the data say nothing about the ratio. It {estimate}, but neither trend can "
            f"be told from zero, so the {level} confidence set is unbounded and holds every ratio."
        )
    shape = "two rays" if found.shape == "two_rays" else "a half-line"
    low, high = period.denominator.interval
    trend = "cannot be told from zero" if low <= 0 <= high else "can barely be told from zero"
    return (
        f"{when}, the ratio {estimate}, and its {level} confidence set is unbounded. It is "
        f"{shape}: {in_words}. The trend of {lower.name} {trend}, "
        "and dividing by nearly zero can give a ratio of any size."
    )


def ratio_units(upper: Series, lower: Series) -> str:
    different = upper.units and lower.units and upper.units != lower.units
    return f" {upper.units} per {lower.units}" if different else ""


def with_ratio_units(ratio: str, upper: Series, lower: Series) -> str:
    return words.with_units(ratio, ratio_units(upper, lower).strip())


def _test(spec: TrendRatioSpec, period: RatioPeriod) -> str | None:
    if not period.tests or spec.null_ratio is None or period.tests[0].p_value is None:
        return None
    named, p = f"{spec.null_ratio:g}".replace("-", "−"), words.p_equals(period.tests[0].p_value)
    if period.confidence_set.ratios.holds(spec.null_ratio):
        return f"There is no evidence at that level against a ratio of {named} ({p})."
    return f"A ratio of {named} is rejected ({p})."


def noises_disagree(spec: TrendRatioSpec, period: RatioPeriod) -> bool:
    """Whether the other choice of noise decides otherwise on the ratio, or on a bound for it."""
    found, other = period.confidence_set, period.other_noise_set
    if other is None:
        return False
    null = _null(spec)
    if found.ratios.holds(null) != other.ratios.holds(null):
        return True
    return (found.shape == "interval") != (other.shape == "interval")


def _other_noise(spec: TrendRatioSpec, period: RatioPeriod) -> str | None:
    other, null = period.other_noise_set, _null(spec)
    if other is None or not noises_disagree(spec, period):
        return None
    held, named = other.ratios.holds(null), f"{null:g}".replace("-", "−")
    if held != period.confidence_set.ratios.holds(null):
        theirs, is_bolder = (
            f"{'does not reject' if held else 'rejects'} a ratio of {named}",
            not held,
        )
    else:
        is_bolder = other.shape == "interval"
        theirs = "bounds the ratio" if is_bolder else "does not bound the ratio"
    theirs += f" (its set is {set_in_words(other, null)})"
    if spec.noise == "short":
        return f"An analysis that allows for slow natural swings {theirs}."
    return papers_disagree(theirs) if is_bolder else f"The papers' treatment of the noise {theirs}."


def _null(spec: TrendRatioSpec) -> float:
    """The user's ratio, or else equal trends."""
    return 1.0 if spec.null_ratio is None else spec.null_ratio


def cautions(
    spec: TrendRatioSpec,
    series: Sequence[Series],
    periods: Sequence[RatioPeriod],
    pre_tests: Sequence[PreTest],
) -> Iterator[str]:
    """What the paper's pre-tests and assumptions add, under its own treatment of the noise."""
    if len(series[0]) < SHORTEST:
        yield (
            f"With fewer than {SHORTEST} observations the unit-root tests are left out, and the "
            "confidence set rests on noise that is close to normal and uncorrelated."
        )
    for index, one in enumerate(series):
        rejects = {test.name: test.rejects for test in pre_tests if test.series == index}
        if rejects and not any(rejects.values()):
            yield (
                f"A unit root in {one.name} is not rejected at 5%, with or without a break. If it "
                "has one, or its trend is curved, the confidence set can be too narrow."
            )
        elif rejects and not rejects["df_gls"]:
            advice = "Try a break date or a shorter sample." * (spec.break_date is None)
            yield (
                f"A unit root in {one.name} is not rejected at 5% around one straight line, only "
                f"once its trend may break. {advice}"
            ).strip()
    if len(periods) > 1:
        yield (
            "The break date is taken as known. If it was chosen by looking at these series, the "
            "confidence sets are too narrow."
        )


def bandwidth_cautions(series: Sequence[Series], understatements: Sequence[float]) -> Iterator[str]:
    for one, factor in zip(series, understatements, strict=True):
        if factor > 1.3:
            yield (
                f"The noise in {one.name} is more persistent than this bandwidth allows for: at "
                f"its own, its slope's standard error is {factor:.1f} times as large. Its interval "
                "and the far ends of a wide set may be too narrow."
            )


def finding(spec: TrendRatioSpec, period: RatioPeriod, break_date: str | None = None) -> Finding:
    found, null = period.confidence_set, _null(spec)
    bounded = found.shape == "interval"
    if found.ratios.holds(null):
        conclusion = "no evidence against a ratio of"
    elif bounded:
        conclusion = "a ratio above" if found.bounds[0] > null else "a ratio below"
    else:
        conclusion = "a ratio other than"
    return Finding(
        conclusion=f"{conclusion} {null:g}",
        measure="Ratio of the trends" + (" after the break" if spec.break_date else ""),
        value=period.iv,
        interval=(found.bounds[0], found.bounds[1]) if bounded else None,
        dates=[found_date(break_date)] if break_date else [],
    )
