"""From a `trend_ratio` spec to its result."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytics.errors import InputError
from analytics.progress import report
from analytics.series import Series
from analytics.trend_ratio import checks, unit_roots
from analytics.trend_ratio.comparison import Comparison
from analytics.trend_ratio.sets import RatioSet, distinct, ratios_to_draw
from analytics.trend_ratio.short import ShortPair
from trendbreak.analyses.trend_ratio import verdict
from trendbreak.analyses.trend_ratio.advice import advice
from trendbreak.analyses.trend_ratio.headline import headline
from trendbreak.analyses.trend_ratio.result import (
    Bandwidth,
    ConfidenceSet,
    PreTest,
    PValueCurve,
    RatioPeriod,
    RatioTest,
    SetAtBandwidth,
    Slope,
    TrendRatioResult,
)
from trendbreak.analyses.trend_ratio.spec import TrendRatioSpec
from trendbreak.inputs import load_inputs, with_nulls
from trendbreak.noise import summary_of
from trendbreak.results import SlowNoiseSummary

BANDWIDTH_SHARES = (0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1.0)


def compute(spec: TrendRatioSpec) -> TrendRatioResult:
    inputs = load_inputs(
        spec, takes="complete" if spec.version == 1 else "gaps", seasons="kept", strays=True
    )
    upper, lower = inputs.series
    seasonal = any(inputs.seasonal)
    comparison = Comparison(
        upper, lower, spec.break_date, spec.smoothing, spec.level, seasonal=seasonal
    )
    across = list(_across_bandwidths(comparison.short)) if spec.across_bandwidths else None
    periods = [
        _period(spec, comparison, index, across) for index in range(len(comparison.fit.periods))
    ]
    adjusted = comparison.adjusted.T
    pre_tests = [
        test
        for index, one in enumerate(comparison.series)
        for test in _pre_tests(spec, index, replace(one, values=adjusted[index]))
    ]
    return TrendRatioResult(
        **inputs.common_fields(advice(spec, inputs.series, comparison, periods, pre_tests)),
        headline=headline(spec, inputs.series, periods, inputs.strays),
        verdict=verdict.verdict(spec, inputs.series, periods),
        finding=verdict.finding(spec, periods[-1], spec.break_date and periods[0].end),
        periods=periods,
        bandwidth=Bandwidth(lags=comparison.short.bandwidth, b=comparison.short.share),
        unit_root_tests=pre_tests,
        fitted=comparison.trends.T.tolist(),
        without_season=[*map(with_nulls, adjusted)] if comparison.fit.season.size else None,
        slow_noise=_noise_summary(comparison) if spec.noise == "slow" else None,
    )


def _period(
    spec: TrendRatioSpec,
    comparison: Comparison,
    index: int,
    across: list[tuple[float, ShortPair]] | None,
) -> RatioPeriod:
    short, unit, calendar = comparison.short, comparison.unit, comparison.series[1]
    ratios, pair = comparison.fit.periods[index].ratios, short.slopes[index]
    null = None if spec.null_ratio is None else spec.null_ratio / unit
    is_slow, papers_set = spec.noise == "slow", short.confidence_set(index)
    slow_set = None
    if is_slow or spec.version > 1:
        slow_set = comparison.slow_tests[index].confidence_set(spec.level)
    found, other = (slow_set, papers_set) if slow_set and is_slow else (papers_set, slow_set)
    drawn = ratios_to_draw(pair, found, (ratios["iv"], null))
    if spec.version > 1:
        drawn = distinct(drawn)
    if is_slow:
        p_values = comparison.slow_tests[index].p_values(drawn)
    else:
        p_values = short.law.p_values(pair.statistics(drawn))
    errors = np.sqrt(np.abs(np.diag(pair.covariance)))
    correlation = pair.covariance[0, 1] / errors.prod() if errors.all() else 0.0
    return RatioPeriod(
        start=calendar.date(comparison.edges[index] + 1),
        end=calendar.date(comparison.edges[index + 1]),
        **{name: None if ratio is None else ratio * unit for name, ratio in ratios.items()},
        critical_value=short.critical_value,
        confidence_set=_in_units(found, unit),
        other_noise_set=other and _in_units(other, unit),
        tests=None if null is None else _tests(spec, comparison, index, null),
        numerator=_slope(spec, comparison, index, 0),
        denominator=_slope(spec, comparison, index, 1),
        slope_correlation=np.clip(correlation, -1, 1),
        p_value_curve=PValueCurve(ratios=(drawn * unit).tolist(), p_values=p_values.tolist()),
        across_bandwidths=across
        and [
            SetAtBandwidth(b=share, confidence_set=_in_units(one.confidence_set(index), unit))
            for share, one in across
        ],
    )


def _in_units(found: RatioSet, unit: float) -> ConfidenceSet:
    bounds = [bound * unit for bound in found.bounds]
    return ConfidenceSet(shape=found.shape, bounds=bounds, side=found.side)


def _slope(spec: TrendRatioSpec, comparison: Comparison, index: int, series: int) -> Slope:
    alone = np.eye(2)[series]
    if spec.noise == "slow":
        margin = comparison.slow.slope_margin(alone, index, spec.level)
    else:
        margin = comparison.short.slope_margin(alone, index)
    per_decade = comparison.scales[series] * comparison.series[series].periods_per_decade
    centre, reach = comparison.fit.periods[index].slopes[series] * per_decade, margin * per_decade
    return Slope(slope=centre, interval=(centre - reach, centre + reach))


def _tests(
    spec: TrendRatioSpec, comparison: Comparison, index: int, null: float
) -> list[RatioTest]:
    """Only the first, which the verdict rests on, follows the choice of noise."""
    short = comparison.short
    others = comparison.fit.t_statistics(null, spec.kernel, short.bandwidth)[index]
    statistics = {"linear_in_slopes": float(short.slopes[index].statistics(null))} | {
        name: others[name] for name in ("iv", "ols", "bias_corrected")
    }
    tests = [
        RatioTest(name=name, statistic=t, p_value=None if t is None else short.law.p_values(t))
        for name, t in statistics.items()
    ]
    if spec.noise == "slow":
        slow = comparison.slow_tests[index]
        tests[0] = RatioTest(
            name="linear_in_slopes", statistic=slow.statistic(null), p_value=slow.p_values(null)[0]
        )
    return tests


def _across_bandwidths(short: ShortPair) -> Iterator[tuple[float, ShortPair]]:
    shares = sorted({*BANDWIDTH_SHARES, *([short.share] if 0.001 <= short.share <= 1 else [])})
    for done, found in enumerate(short.at_shares(shares)):
        report(done / len(shares), "Other bandwidths")
        yield found


def _noise_summary(comparison: Comparison) -> SlowNoiseSummary | None:
    """Of y₁ − θy₂ at the last period's estimate, in the numerator's units."""
    fit = comparison.fit
    contrast = comparison.slow.estimated_contrast(-1) * comparison.scales[0]
    noise = comparison.slow.noise_of(contrast)
    return summary_of(noise, fit.residuals @ contrast, fit.regressors())


def _pre_tests(spec: TrendRatioSpec, index: int, series: Series) -> Iterator[PreTest]:
    if len(series) < unit_roots.SHORTEST or not series.present.all() or checks.is_straight(series):
        return
    lags = None if spec.unit_root_lags == "auto" else spec.unit_root_lags
    if lags is not None and lags > (most := unit_roots.most_lags(len(series))):
        raise InputError(
            f"The unit-root tests take at most {most} lags on {len(series)} observations. Ask "
            "for fewer, or let the data choose.",
            "unit_root_lags",
            change={"unit_root_lags": "auto"},
        )
    plain = unit_roots.df_gls(series.values, lags)
    broken = plain and unit_roots.df_gls_with_break(series.values, plain.lags)
    for name, test in (("df_gls", plain), ("df_gls_with_break", broken)):
        if test is not None:
            yield PreTest(
                series=index,
                name=name,
                statistic=test.statistic,
                lags=test.lags,
                critical_value_5=test.critical_values[0],
                critical_value_1=test.critical_values[1],
                p_value=test.p_value,
                break_date=series.date(test.break_after) if test.break_after else None,
            )
