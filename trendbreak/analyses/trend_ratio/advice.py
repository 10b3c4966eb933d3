"""What could make a ratio's set mislead, each with the change that mends it."""

from collections.abc import Iterator, Sequence

from analytics.noise.persistence import too_persistent
from analytics.series import Series
from analytics.trend_ratio.checks import is_straight
from analytics.trend_ratio.comparison import Comparison
from analytics.trend_ratio.short import wider_share
from analytics.trend_ratio.straightness import ratio_drifts, steady_start
from trendbreak.analyses.trend_ratio import verdict
from trendbreak.analyses.trend_ratio.result import PreTest, RatioPeriod
from trendbreak.analyses.trend_ratio.spec import TrendRatioSpec
from trendbreak.presentation import words
from trendbreak.results import Advice, caution, note

_SLOW_NOISE = ("Allow for slow swings", {"noise": "slow"})


def advice(
    spec: TrendRatioSpec,
    series: Sequence[Series],
    comparison: Comparison,
    periods: Sequence[RatioPeriod],
    pre_tests: Sequence[PreTest],
) -> Iterator[Advice]:
    yield from _on_the_data(series, comparison)
    if spec.noise == "slow":
        yield from _under_slow_noise(series, comparison)
        return
    yield from _under_short_noise(spec, comparison, periods)
    yield from map(note, verdict.cautions(spec, series, periods, pre_tests))
    for text in verdict.bandwidth_cautions(series, comparison.short.understatements()):
        yield note(text, *_SLOW_NOISE)


def _on_the_data(series: Sequence[Series], comparison: Comparison) -> Iterator[Advice]:
    if comparison.fit.season.size:
        yield note(
            "Each series' seasonal cycle was estimated with its trend. The figure shows the "
            "series without it."
        )
    if missing := len(series[0]) - len(comparison.observations):
        periods = words.plural(missing, series[0].step_noun)
        yield note(
            f"One series or both have no value in {periods}. The trends are fitted to the rest, "
            "with nothing filled in, and the unit-root tests are left out."
        )


def _under_slow_noise(series: Sequence[Series], comparison: Comparison) -> Iterator[Advice]:
    observations, fit = comparison.observations, comparison.fit
    if ratio_drifts(observations, fit, slow=True):
        text = (
            "The two series do not keep in step: the ratio drifts by more than natural swings "
            "explain. It is an average over the period, and its set may be too narrow."
        )
        row = steady_start(observations, fit)
        if row is None:
            yield note(text)
        else:
            t = int(observations.positions[row]) + 1
            yield caution(text, f"Start in {series[0].said(t)}", {"start": series[0].date(t)})
        return
    curved = [
        f"“{one.name}”"
        for one, residuals in zip(series, fit.residuals.T, strict=True)
        if not is_straight(one)
        and too_persistent(observations, residuals, len(fit.periods) - 1, slow=True)
    ]
    if curved:
        yield note(
            f"No straight line fits {words.listed(curved, 'or')}, so a slope here is an average "
            "over the period. The ratio needs only that the two series keep in step, and there is "
            "no evidence that they do not."
        )


def _under_short_noise(
    spec: TrendRatioSpec, comparison: Comparison, periods: Sequence[RatioPeriod]
) -> Iterator[Advice]:
    if any(verdict.noises_disagree(spec, period) for period in periods):
        yield caution(
            "The conclusion changes once slow natural swings are allowed for.", *_SLOW_NOISE
        )
    elif ratio_drifts(comparison.observations, comparison.fit, slow=False):
        yield caution(
            "The two series drift apart and together for longer than a short memory allows, so "
            "the confidence set may be too narrow.",
            *_SLOW_NOISE,
        )
    if spec.bandwidth == "andrews" and (share := wider_share(comparison.short, comparison.slow)):
        yield caution(
            "The bandwidth from Andrews' rule is too small for the memory of these series, so "
            "the confidence set is probably too narrow.",
            f"Widen it to {words.percent(share)} of the sample",
            {"bandwidth": {"b": share}},
        )
