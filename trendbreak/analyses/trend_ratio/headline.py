"""A ratio of trends in one or two short sentences."""

from collections.abc import Sequence

from analytics.series import Series
from trendbreak.analyses.trend_ratio.result import RatioPeriod
from trendbreak.analyses.trend_ratio.spec import TrendRatioSpec
from trendbreak.analyses.trend_ratio.verdict import ratio_in_words, set_in_words, with_ratio_units
from trendbreak.presentation import words
from trendbreak.presentation.headline import Wording, within_limit
from trendbreak.presentation.strays import stray_aside


def headline(
    spec: TrendRatioSpec,
    series: Sequence[Series],
    periods: Sequence[RatioPeriod],
    strays: Sequence[str] = (),
) -> str:
    """The test of a ratio gives way to stray values, and to long names."""
    answer = _one_period if len(periods) == 1 else _two_periods

    def ending_in(ending: str) -> Wording:
        return lambda names: f"{answer(spec, series, periods, *names)} {ending}".strip()

    aside, names = stray_aside(series[0], strays), [one.name for one in series]
    return within_limit(ending_in(aside or _tested(spec, periods)), names, ending_in(aside))


def _one_period(
    spec: TrendRatioSpec,
    series: Sequence[Series],
    periods: Sequence[RatioPeriod],
    upper: str,
    lower: str,
) -> str:
    (period,) = periods
    found = period.confidence_set
    when = f"From {words.when(period.start, series[0])} to {words.when(period.end, series[0])}"
    if found.shape == "whole_line":
        return (
            f"{when}, neither {upper} nor {lower} has a clear trend, so the ratio of their trends "
            "could be anything."
        )
    ratios = set_in_words(found, spec.null_ratio)
    if found.shape != "interval" or period.iv is None:
        return (
            f"{when}, the trend of {lower} is too uncertain to compare {upper} with. The ratio "
            f"could be anything {ratios}."
        )
    ratio = ratio_in_words(period.iv, found)
    plausibly = f"({words.percent(spec.level)} range {ratios})"
    if series[0].units != series[1].units:
        ratio = with_ratio_units(ratio, *series)
        return f"{when}, the trend of {upper} over that of {lower} was {ratio} {plausibly}."
    if found.bounds[0] <= 0:  # it may not have moved the same way at all
        return f"{when}, the trend of {upper} was {ratio} times that of {lower} {plausibly}."
    moved = "rose" if period.denominator.slope > 0 else "fell"
    return f"{when}, {upper} {moved} {ratio} times as fast as {lower} {plausibly}."


def _two_periods(
    spec: TrendRatioSpec,
    series: Sequence[Series],
    periods: Sequence[RatioPeriod],
    upper: str,
    lower: str,
) -> str:
    def ratio(period: RatioPeriod) -> str:
        found, span = period.confidence_set, words.span(period.start, period.end, series[0])
        if found.shape != "interval" or period.iv is None:
            return f"cannot be pinned down in {span}"
        ratios = set_in_words(found, spec.null_ratio)
        estimate = with_ratio_units(ratio_in_words(period.iv, found), *series)
        return f"was {estimate} ({ratios}) in {span}"

    if all(period.confidence_set.shape != "interval" for period in periods):
        spans = " or in ".join(words.span(one.start, one.end, series[0]) for one in periods)
        return f"The trend of {upper} over that of {lower} cannot be pinned down in {spans}."
    before, after = map(ratio, periods)
    return f"The trend of {upper} over that of {lower} {before}, and {after}."


def _tested(spec: TrendRatioSpec, periods: Sequence[RatioPeriod]) -> str:
    if spec.null_ratio is None or periods[-1].confidence_set.shape == "whole_line":
        return ""
    named = f"A ratio of {spec.null_ratio:g}".replace("-", "−")
    held = [period.confidence_set.ratios.holds(spec.null_ratio) for period in periods]
    if all(held):
        return f"{named} is not ruled out."
    if not any(held):
        return f"{named} is ruled out."
    return f"{named} is ruled out only {'after' if held[0] else 'before'} the break."
