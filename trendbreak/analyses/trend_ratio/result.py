"""The result of the `trend_ratio` analysis. Slopes are per decade."""

from typing import Literal

from analytics.trend_ratio.sets import RatioSet, Shape
from trendbreak.results import Record, Result, SlowNoiseSummary


class ConfidenceSet(Record):
    """`bounds` are the finite ends, ascending. A half-line runs to `side` of its end."""

    shape: Shape
    bounds: list[float]
    side: Literal["below", "above"] | None = None

    @property
    def ratios(self) -> RatioSet:
        return RatioSet(self.shape, tuple(self.bounds), self.side)


class Slope(Record):
    slope: float
    interval: tuple[float, float]


class RatioTest(Record):
    name: Literal["linear_in_slopes", "iv", "ols", "bias_corrected"]
    statistic: float | None
    p_value: float | None


class PValueCurve(Record):
    ratios: list[float]
    p_values: list[float]


class SetAtBandwidth(Record):
    b: float
    confidence_set: ConfidenceSet


class RatioPeriod(Record):
    """`iv` is null where the denominator's slope is exactly 0.

    `other_noise_set` is the set under the choice of noise that the spec did not make.
    """

    start: str
    end: str
    iv: float | None
    ols: float
    bias_corrected: float
    critical_value: float
    confidence_set: ConfidenceSet
    other_noise_set: ConfidenceSet | None = None
    tests: list[RatioTest] | None
    numerator: Slope
    denominator: Slope
    slope_correlation: float
    p_value_curve: PValueCurve
    across_bandwidths: list[SetAtBandwidth] | None


class PreTest(Record):
    series: int
    name: Literal["df_gls", "df_gls_with_break"]
    statistic: float
    lags: int
    critical_value_5: float
    critical_value_1: float
    p_value: float | None
    break_date: str | None

    @property
    def rejects(self) -> bool:
        return self.statistic < self.critical_value_5


class Bandwidth(Record):
    lags: float
    b: float


class TrendRatioResult(Result):
    """`slow_noise` is that of y₁ − θy₂, at the last period's estimate."""

    periods: list[RatioPeriod]
    bandwidth: Bandwidth
    unit_root_tests: list[PreTest]
    fitted: list[list[float]]
    without_season: list[list[float | None]] | None = None
    slow_noise: SlowNoiseSummary | None = None
