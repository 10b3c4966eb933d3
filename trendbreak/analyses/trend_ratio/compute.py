"""From a `trend_ratio` spec to its result."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from analytics.arrays import standardise
from analytics.errors import InputError
from analytics.long_run_variance import andrews_bandwidth, long_run_variance
from analytics.progress import report
from analytics.series import Series
from analytics.trend_ratio import unit_roots
from analytics.trend_ratio.fit import RatioFit
from analytics.trend_ratio.fixed_b import FixedBDesign
from analytics.trend_ratio.sets import RatioSet, SlopePair, ratio_confidence_set
from trendbreak.analyses.trend_ratio import checks, verdict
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
from trendbreak.inputs import load_inputs

BANDWIDTH_SHARES = (0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1.0)


def compute(spec: TrendRatioSpec) -> TrendRatioResult:
    inputs = load_inputs(spec)
    comparison = _Comparison(spec, *inputs.series)
    periods = comparison.periods()
    pre_tests = [
        test for index, one in enumerate(inputs.series) for test in _pre_tests(spec, index, one)
    ]
    count = len(inputs.series[0])
    bandwidth = Bandwidth(lags=comparison.bandwidth, b=comparison.bandwidth / count)
    trends = np.array([one.values for one in inputs.series]).T
    trends -= comparison.fit.residuals * comparison.scales
    cautions = [
        *verdict.cautions(spec, inputs.series, periods, pre_tests),
        *verdict.bandwidth_cautions(inputs.series, comparison.understatements()),
    ]
    return TrendRatioResult(
        **inputs.common_fields(cautions),
        verdict=verdict.verdict(spec, inputs.series, periods),
        finding=verdict.finding(spec, periods[-1]),
        periods=periods,
        bandwidth=bandwidth,
        unit_root_tests=pre_tests,
        fitted=trends.T.tolist(),
    )


class _Comparison:
    """Works on the standardised series. A ratio of theirs times `unit` is the user's ratio."""

    def __init__(self, spec: TrendRatioSpec, numerator: Series, denominator: Series) -> None:
        self.spec, self.calendar = spec, denominator
        upper, lower = standardise(numerator.values), standardise(denominator.values)
        self.scales = np.array([upper.scale, lower.scale])
        self.unit = upper.scale / lower.scale
        self.null = None if spec.null_ratio is None else spec.null_ratio / self.unit
        self.break_after = checks.break_position(denominator, spec.break_date)
        self.fit = RatioFit(np.column_stack([upper.values, lower.values]), self.break_after)
        checks.require_noise(self.fit, numerator, denominator)
        self.bandwidth = self.fit.bandwidth(spec.smoothing)
        checks.require_computable(spec.level, self.bandwidth, len(denominator))
        self.pairs = self.fit.slope_pairs(spec.kernel, self.bandwidth)
        checks.require_positive_variance(self.pairs[0])
        self.design = FixedBDesign(self.fit.regressors())
        self.law = self.design.distribution(spec.kernel, self.bandwidth)
        self.critical_value = self.law.critical_value(spec.level)

    def periods(self) -> list[RatioPeriod]:
        edges = [0, *([self.break_after] if self.break_after else []), len(self.calendar)]
        across = list(self._across_bandwidths()) if self.spec.across_bandwidths else None
        periods = []
        for index, (period, pair) in enumerate(zip(self.fit.periods, self.pairs, strict=True)):
            ratios = {
                name: None if ratio is None else ratio * self.unit
                for name, ratio in period.ratios.items()
            }
            found = ratio_confidence_set(pair, self.critical_value)
            errors = np.sqrt(np.abs(np.diag(pair.covariance)))
            correlation = pair.covariance[0, 1] / errors.prod() if errors.all() else 0.0
            periods.append(
                RatioPeriod(
                    start=self.calendar.date(edges[index] + 1),
                    end=self.calendar.date(edges[index + 1]),
                    **ratios,
                    critical_value=self.critical_value,
                    confidence_set=self._in_units(found),
                    tests=self._tests(index),
                    numerator=self._slope(pair.slopes[0], errors[0], self.scales[0]),
                    denominator=self._slope(pair.slopes[1], errors[1], self.scales[1]),
                    slope_correlation=np.clip(correlation, -1, 1),
                    p_value_curve=self._curve(pair, found, period.ratios["iv"]),
                    across_bandwidths=None if across is None else [row[index] for row in across],
                )
            )
        return periods

    def understatements(self) -> list[float]:
        """Each slope's standard error at its own Andrews bandwidth, over the one reported."""
        residuals, kernel = self.fit.residuals, self.spec.kernel
        used = np.diag(long_run_variance(residuals, kernel, self.bandwidth))
        factors = []
        for column, variance in zip(residuals.T, used, strict=True):
            own = andrews_bandwidth(column, kernel)
            is_short = own > self.bandwidth and variance > 1e-20
            wanted = max(float(long_run_variance(column, kernel, own)), 0) if is_short else None
            factors.append(1.0 if wanted is None else (wanted / variance) ** 0.5)
        return factors

    def _in_units(self, found: RatioSet) -> ConfidenceSet:
        bounds = [bound * self.unit for bound in found.bounds]
        return ConfidenceSet(shape=found.shape, bounds=bounds, side=found.side)

    def _slope(self, slope: float, error: float, scale: float) -> Slope:
        per_decade = scale * self.calendar.periods_per_decade
        centre, reach = slope * per_decade, self.critical_value * error * per_decade
        return Slope(slope=centre, interval=(centre - reach, centre + reach))

    def _tests(self, index: int) -> list[RatioTest] | None:
        if self.null is None:
            return None
        others = self.fit.t_statistics(self.null, self.spec.kernel, self.bandwidth)[index]
        statistics = {"linear_in_slopes": float(self.pairs[index].statistics(self.null))} | {
            name: others[name] for name in ("iv", "ols", "bias_corrected")
        }
        return [
            RatioTest(
                name=name, statistic=t, p_value=None if t is None else float(self.law.p_values(t))
            )
            for name, t in statistics.items()
        ]

    def _curve(self, pair: SlopePair, found: RatioSet, iv: float | None) -> PValueCurve:
        """Over a range that shows the set's ends, the estimate and the user's ratio."""
        errors = np.sqrt(np.abs(np.diag(pair.covariance)))
        landmarks = list(found.bounds)
        if len(landmarks) < 2 or landmarks[0] == landmarks[1]:
            reach = 3 * errors[0] / errors[1] if errors.min() > 1e-9 * errors.max() else 1.0
            landmarks += [-reach, reach]
        landmarks += [ratio for ratio in (iv, self.null) if ratio is not None]
        low, high = min(landmarks), max(landmarks)
        margin = (0.25 if found.shape == "interval" else 0.5) * (high - low)
        grids = [np.array(landmarks), np.linspace(low - margin, high + margin, 61)]
        # The curve turns sharply within the set, which may be a small part of the range.
        for first, last in pairwise(sorted(landmarks)):
            grids.append(np.linspace(first, last, 17))
        ratios = np.unique(np.concatenate(grids))
        p_values = self.law.p_values(pair.statistics(ratios))
        return PValueCurve(ratios=(ratios * self.unit).tolist(), p_values=p_values.tolist())

    def _across_bandwidths(self) -> Iterator[list[SetAtBandwidth]]:
        """Each period's set, at every share at which the kernel gives one."""
        kernel, count = self.spec.kernel, len(self.calendar)
        own = self.bandwidth / count
        shares = sorted({*BANDWIDTH_SHARES, *([own] if 0.001 <= own <= 1 else [])})
        for done, share in enumerate(shares):
            report(done / len(shares), "Other bandwidths")
            pairs = self.fit.slope_pairs(kernel, share * count)
            try:
                checks.require_positive_variance(pairs[0])
                law = self.design.distribution(kernel, share * count)
                critical = law.critical_value(self.spec.level)
            except InputError:
                continue
            sets = [self._in_units(ratio_confidence_set(pair, critical)) for pair in pairs]
            yield [SetAtBandwidth(b=share, confidence_set=one) for one in sets]


def _pre_tests(spec: TrendRatioSpec, index: int, series: Series) -> Iterator[PreTest]:
    if len(series) < unit_roots.SHORTEST or checks.is_straight(series):
        return
    lags = None if spec.unit_root_lags == "auto" else spec.unit_root_lags
    if lags is not None and lags > (most := unit_roots.most_lags(len(series))):
        raise InputError(
            f"The unit-root tests take at most {most} lags on {len(series)} observations. Ask "
            "for fewer, or let the data choose.",
            "unit_root_lags",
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
