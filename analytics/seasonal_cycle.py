"""The seasonal cycle: noticing one, and measuring it beside a flexible trend.

    y(t) = s(t) + c(t) + u(t)

s is a cubic spline too stiff to follow the seasons. c is a mean for each month or quarter, or at
irregular times a few harmonics of the year. Gaps are fitted around.
"""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, standardise
from analytics.series import Series

_LEAST_YEARS = 1.7
_WIDEST_STEP = 0.55  # years between irregular times, beyond which they cannot show a season
_LEAST_SPARE = 3
_LEAST_SHARE = 0.15
_LARGEST_P = 1e-3
# No simple fraction of a year, so that what the spline misses of a trend has no annual period.
_KNOT_YEARS = 1.618
_KNOT_OBSERVATIONS = 8
_OBSERVATIONS_A_HARMONIC = 16
_MOST_HARMONICS = 4


@dataclass(frozen=True)
class SeasonalCycle:
    """`values` has the cycle at each of the series' periods.

    `share` is its part of the variation about the trend, and `p_value` tests it against none.
    """

    values: Floats
    share: float
    p_value: float

    @property
    def is_clear(self) -> bool:
        """Anomalies keep a faint cycle, as seasons warm at different rates. That is not one."""
        return self.share > _LEAST_SHARE and self.p_value < _LARGEST_P


def has_seasons(series: Series) -> bool:
    """Whether the series is observed more than once a year."""
    if series.times is None:
        return series.frequency > 1
    return len(series) > 1 and float(np.median(np.diff(series.times))) < _WIDEST_STEP


def has_seasonal_cycle(series: Series) -> bool:
    """Whether the calendar explains much of the variation within years, and beyond chance."""
    cycle = fit_cycle(series)
    return cycle is not None and cycle.is_clear


def cycle_columns(series: Series) -> Floats:
    """Regressors for the cycle, a row for each period.

    On the values present they have full rank, also beside a constant. Contrasts of months sum to
    0 over the year, and harmonics over the observations, so the constant keeps the level.
    """
    present = series.present
    if series.times is None:
        parts = (series.start.ordinal + np.arange(len(series))) % series.frequency
        seen = np.unique(parts[present])
        return (parts[:, None] == seen[1:]).astype(float) - (parts == seen[0])[:, None]
    count = np.clip(series.observations // _OBSERVATIONS_A_HARMONIC, 1, _MOST_HARMONICS)
    angles = 2 * np.pi * (series.times % 1)[:, None] * np.arange(1, count + 1)
    waves = np.column_stack([np.cos(angles), np.sin(angles)])
    waves -= waves[present].mean(axis=0)
    _, sizes, directions = np.linalg.svd(waves[present], full_matrices=False)
    return waves @ directions[sizes > 0.02 * np.sqrt(series.observations)].T


def fit_cycle(series: Series) -> SeasonalCycle | None:
    """None where the series has no seasons, or too few values to tell them from its trend."""
    from scipy.special import fdtrc

    present = series.present
    times, observed = series.years[present], series.values[present]
    if not has_seasons(series) or not len(times) or times[-1] - times[0] < _LEAST_YEARS:
        return None
    columns, knots = cycle_columns(series), _knots(times)
    terms = columns.shape[1]
    spare = len(times) - terms - len(knots) - 2
    if not terms or spare < _LEAST_SPARE or not np.isfinite(observed).all():
        return None
    scaled = standardise(observed)
    detrended = _less_spline(np.column_stack([scaled.values, columns[present]]), times, knots)
    target, regressors = detrended[:, 0], detrended[:, 1:]
    coefficients = np.linalg.lstsq(regressors, target, rcond=1e-6)[0]
    cycle = regressors @ coefficients
    values = scaled.scale * (columns @ coefficients)
    if cycle @ cycle < 1e-14 * len(times):  # rounding
        return SeasonalCycle(values, 0.0, 1.0)
    noise = target - cycle
    # Persistent noise is strong at the annual period, so both are whitened before they are weighed.
    persistence = max(float(noise[1:] @ noise[:-1]) / (float(noise @ noise) + 1e-300), 0)
    signal, rest = (np.sum((one[1:] - persistence * one[:-1]) ** 2) for one in (cycle, noise))
    p_value = fdtrc(terms, spare, (signal / terms) / max(rest / spare, 1e-30))
    return SeasonalCycle(values, float(cycle @ cycle / (target @ target)), float(p_value))


def without_cycle(series: Series, cycle: SeasonalCycle) -> Series:
    return replace(series, values=series.values - cycle.values)


def _knots(times: Floats) -> Floats:
    """From the first time to the last, with enough time and enough values between each two."""
    knots, index = [times[0]], 0
    while True:
        wanted = knots[-1] + _KNOT_YEARS
        index = max(int(np.searchsorted(times, wanted)), index + _KNOT_OBSERVATIONS)
        if index > len(times) - _KNOT_OBSERVATIONS or times[-1] - times[index] < _KNOT_YEARS:
            return np.array([*knots, times[-1]])
        knots.append(max(wanted, times[index - 1]))


def _less_spline(columns: Floats, times: Floats, knots: Floats) -> Floats:
    from scipy.interpolate import BSpline
    from scipy.linalg import solveh_banded

    basis = BSpline.design_matrix(times, np.pad(knots, 3, mode="edge"), 3)
    gram = basis.T @ basis
    bands = np.array([np.pad(gram.diagonal(lag), (0, lag)) for lag in range(4)])
    bands[0] += 1e-10  # a long gap can leave a piece of the spline all but unobserved
    return columns - basis @ solveh_banded(bands, basis.T @ columns, lower=True)
