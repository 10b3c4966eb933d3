"""Samples on which a ratio of trends cannot be estimated."""

import numpy as np

from analytics.arrays import Floats, standardise
from analytics.errors import InputError
from analytics.preparation import require_analysable, require_length
from analytics.series import Series
from analytics.trend_ratio.fit import PeriodFit, RatioFit
from analytics.trend_ratio.fixed_b import SMALLEST_P_VALUE
from analytics.trend_ratio.sets import SlopePair

SHORTEST_PERIOD = 5

_NO_NOISE = 1e-7
_WIDEST_BANDWIDTH = 10  # times the sample


def break_position(denominator: Series, date: str | None) -> int | None:
    """The t that ends the first period, once each period is known to be usable."""
    require_length(denominator, SHORTEST_PERIOD, "A ratio of trends", "denominator")
    if date is None:
        return None
    require_length(denominator, 2 * SHORTEST_PERIOD, "A ratio with a break", "break_date")
    position = denominator.position(date, "break_date")
    present = np.flatnonzero(denominator.present)
    first, last = int(present[SHORTEST_PERIOD - 1]) + 1, int(present[-SHORTEST_PERIOD])
    if not first <= position <= last:
        raise InputError(
            f"A break after {date} is too near the edge of the sample: each period needs "
            f"{SHORTEST_PERIOD} observations. Give a date from "
            f"{denominator.date(first)} to {denominator.date(last)}.",
            "break_date",
            change={"break_date": None},
        )
    spread = np.ptp(denominator.values[present])
    for side, rows in (("up to", present < position), ("after", present >= position)):
        if np.ptp(denominator.values[present[rows]]) <= 1e-12 * spread:
            raise InputError(
                f"“{denominator.name}” is constant {side} {date}, so it has no trend to compare "
                "with. Choose another date or denominator.",
                "break_date",
                change={"break_date": None},
            )
    return position


def at_shared_times(numerator: Series, denominator: Series) -> tuple[Series, Series]:
    """Each without the values that the other lacks: y₁ − θy₂ needs both."""
    both = numerator.present & denominator.present
    pair = numerator.only(both), denominator.only(both)
    for field, series in zip(("numerator", "denominator"), pair, strict=True):
        require_length(series, SHORTEST_PERIOD, "A ratio of trends", field)
        require_analysable(series, field, gaps=True)
    return pair


def require_noise(fit: RatioFit, numerator: Series, denominator: Series) -> None:
    """`fit` is of the standardised series."""
    rounding = np.array([_rounding(numerator), _rounding(denominator)])
    if _spread(fit.adjusted[:, 1]) < _NO_NOISE:
        raise InputError(
            f"“{denominator.name}” is constant but for its seasonal cycle, so it has no trend to "
            "compare with. Choose another denominator.",
            "denominator",
        )
    if (fit.residuals.std(axis=0) < rounding).all():
        raise InputError(
            "Both series are exact straight lines, so their ratio has no uncertainty to "
            "estimate. Choose series with noise in them.",
            "numerator",
        )
    if _spread(fit.errors["iv"]) <= max(_NO_NOISE * _spread(fit.residuals), rounding.max()):
        raise InputError(
            f"“{numerator.name}” and “{denominator.name}” are identical, apart from units and "
            "offset, so there is no uncertainty in their ratio. Choose two different series.",
            "denominator",
        )


def is_straight(series: Series) -> bool:
    residuals = PeriodFit.of(standardise(series.values).values[:, None]).residuals
    return _spread(residuals) < _rounding(series)


def _rounding(series: Series) -> float:
    """Less noise than this, in the standardised series, is the rounding of its values."""
    values = series.values[series.present]
    return max(1e-12, 4e-16 * float(np.abs(values).max()) / standardise(values).scale)


def require_computable(level: float, bandwidth: float, count: int) -> None:
    if 1 - level < 100 * SMALLEST_P_VALUE:
        raise InputError(
            "This level is too close to 1 for its critical value to be computed. Choose a level "
            "of at most 0.9999999.",
            "level",
            change={"level": 0.9999999},
        )
    if bandwidth > _WIDEST_BANDWIDTH * count:
        raise InputError(
            f"A bandwidth of {bandwidth:,.0f} is so far beyond the {count:,} observations that the "
            f"variance is lost in rounding. Choose at most {count:,} lags.",
            "bandwidth",
            change={"bandwidth": {"b": 1}},
        )


def require_positive_variance(pair: SlopePair) -> None:
    smallest, largest = np.linalg.eigvalsh(pair.covariance)
    if smallest < -1e-10 * abs(largest):
        raise InputError(
            "This kernel gives a negative estimate of the long-run variance here, as "
            "Tukey–Hanning can. Choose another kernel or a smaller bandwidth.",
            "kernel",
            change={"kernel": "daniell"},
        )


def _spread(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))
