"""A ratio of trends in plain words."""

from collections.abc import Iterator, Sequence

from analytics.series import Series
from analytics.trend_ratio.unit_roots import SHORTEST
from trendbreak.analyses.trend_ratio.result import ConfidenceSet, PreTest, RatioPeriod
from trendbreak.analyses.trend_ratio.spec import TrendRatioSpec
from trendbreak.presentation import words
from trendbreak.presentation.seasonal import seasonal_cautions
from trendbreak.results import Finding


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
    return " ".join(filter(None, sentences))


def _estimate(
    spec: TrendRatioSpec, series: Sequence[Series], period: RatioPeriod, *, named: bool
) -> str:
    upper, lower = series
    found, level = period.confidence_set, words.percent(spec.level)
    when = f"From {period.start} to {period.end}"
    units, in_words = _units(upper, lower), set_in_words(found, spec.null_ratio)
    if found.shape == "interval" and period.iv is not None:
        ratio = words.estimate(period.iv, found.bounds)
        claim = f"the ratio was {ratio}{units}"
        if named and upper.units == lower.units:
            claim = f"the trend of {upper.name} was {ratio} times that of {lower.name}"
        elif named:
            claim = f"the ratio of the trend of {upper.name} to that of {lower.name} was {ratio}"
            claim += units
        return f"{when}, {claim} ({level} confidence interval {in_words})."
    estimate = "has no estimate"
    if period.iv is not None:
        estimate = f"is estimated at {words.number(period.iv)}{units}"
    if found.shape == "whole_line":
        return (
            f"{when}, the data say nothing about the ratio. It {estimate}, but neither trend can "
            f"be told from zero, so the {level} confidence set is unbounded and holds every ratio."
        )
    shape = "two rays" if found.shape == "two_rays" else "a half-line"
    return (
        f"{when}, the ratio {estimate}, and its {level} confidence set is unbounded. It is "
        f"{shape}: {in_words}. The trend of {lower.name} cannot be told from zero, "
        "and dividing by nearly zero can give a ratio of any size."
    )


def _units(upper: Series, lower: Series) -> str:
    different = upper.units and lower.units and upper.units != lower.units
    return f" {upper.units} per {lower.units}" if different else ""


def _test(spec: TrendRatioSpec, period: RatioPeriod) -> str | None:
    if not period.tests or spec.null_ratio is None or period.tests[0].p_value is None:
        return None
    named, p = f"{spec.null_ratio:g}".replace("-", "−"), words.p_equals(period.tests[0].p_value)
    if period.confidence_set.ratios.holds(spec.null_ratio):
        return f"There is no evidence at that level against a ratio of {named} ({p})."
    return f"A ratio of {named} is rejected ({p})."


def cautions(
    spec: TrendRatioSpec,
    series: Sequence[Series],
    periods: Sequence[RatioPeriod],
    pre_tests: Sequence[PreTest],
) -> Iterator[str]:
    yield from seasonal_cautions(*series)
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
                "and the far ends of a wide set may be too narrow. Try a larger bandwidth."
            )


def finding(spec: TrendRatioSpec, period: RatioPeriod) -> Finding:
    """Against the user's ratio, or else against equal trends."""
    found = period.confidence_set
    null = 1.0 if spec.null_ratio is None else spec.null_ratio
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
    )
