"""Pre-tests of a unit root: DF-GLS, and Perron and Rodríguez's (2003) version with a break."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.arrays import Floats, Ints, standardise
from analytics.trimming import shortest_regime

MOST_LAGS = 24
SHORTEST = 20

_BREAK_TRIM = 0.15
_BREAK_NONCENTRALITY = -22.5
_BREAK_CRITICAL_VALUES = (-3.91, -4.49)
_DATES_AT_ONCE = 512


@dataclass(frozen=True)
class UnitRootTest:
    """Rejects below the critical values, which are for 5% and 1%."""

    statistic: float
    lags: int
    critical_values: tuple[float, float]
    p_value: float | None = None
    break_after: int | None = None


def most_lags(count: int) -> int:
    """As many as leave the regression with a break some degrees of freedom."""
    return min((count - 8) // 4, MOST_LAGS)


def df_gls(values: Floats, lags: int | None = None) -> UnitRootTest | None:
    """Elliott, Rothenberg and Stock (1996), with a trend; lags by BIC unless given.

    None for a series so regular that its lags explain it exactly.
    """
    from arch.unitroot import DFGLS
    from arch.utility.exceptions import InfeasibleTestException

    longest = min(int(12 * (len(values) / 100) ** 0.25), most_lags(len(values)))
    with warnings.catch_warnings(action="ignore"):
        try:
            test = DFGLS(standardise(values).values, lags, "ct", longest, "bic")
            statistic, critical = float(test.stat), test.critical_values
        except (InfeasibleTestException, np.linalg.LinAlgError):
            return None
    if not abs(statistic) < 1e6:
        return None
    critical_values = (float(critical["5%"]), float(critical["1%"]))
    return UnitRootTest(statistic, int(test.lags), critical_values, float(test.pvalue))


def df_gls_with_break(values: Floats, lags: int) -> UnitRootTest | None:
    """The least ADF-GLS statistic over the dates of a break in level and slope."""
    edge = shortest_regime(len(values), _BREAK_TRIM, least=lags + 2)
    dates = np.arange(edge, len(values) - edge + 1)
    try:
        statistics = break_statistics(standardise(values).values, dates, lags)
    except np.linalg.LinAlgError:
        return None
    best = int(np.argmin(statistics))
    if not abs(statistics[best]) < 1e6:
        return None
    return UnitRootTest(
        float(statistics[best]), lags, _BREAK_CRITICAL_VALUES, break_after=int(dates[best])
    )


def break_statistics(values: Floats, dates: Ints, lags: int) -> Floats:
    """The ADF-GLS t ratio at each date, from running sums: the cost is linear in T.

    With ũ the series less its two GLS lines, it is the t of φ in
    Δũ_t = φ ũ_{t−1} + Σ_j a_j Δũ_{t−j} + e_t, where j runs to `lags`.
    """
    count = len(values)
    time = np.linspace(-1, 1, count)
    values = values - time * (time @ values) / (time @ time)
    lines = _gls_lines(values, time, dates)
    # A row r_t holds the lagged differences, the lagged level and the difference. If all its
    # values lie on one side of the date, detrending turns it into D (r_t, 1, time)′, where D holds
    # that side's line. So Σ r̃ r̃′ = D S D′, with S a running sum that all dates share. Only the
    # rows that straddle a date are built one by one.
    raw = _adf_rows(values, lags)
    rows = np.column_stack([raw, np.ones(len(raw)), time[lags:-1]])
    sums = np.cumsum(rows[:, :, None] * rows[:, None, :], axis=0)
    statistics = []
    for first in range(0, len(dates), _DATES_AT_ONCE):
        some = slice(first, first + _DATES_AT_ONCE)
        k, (before, after) = dates[some], lines[..., some]
        around = k[:, None] + np.arange(-lags - 1, lags + 1)
        fits = [line[0, :, None] + line[1, :, None] * time[around] for line in (before, after)]
        straddling = _adf_rows(values[around] - np.where(around < k[:, None], *fits), lags)
        moments = straddling.mT @ straddling
        for line, part in ((before, sums[k - lags - 2]), (after, sums[-1] - sums[k - 1])):
            detrend = np.tile(np.eye(lags + 2, lags + 4), (len(k), 1, 1))
            detrend[:, :, -2] = -(time[1] - time[0]) * line[1, :, None]
            detrend[:, lags, -2:] = -line.T
            moments += detrend @ part @ detrend.mT
        factor = np.linalg.cholesky(moments)
        statistics.append(factor[:, -1, -2] / factor[:, -1, -1])
    return np.concatenate(statistics) * np.sqrt(len(raw) - lags - 1)


def _adf_rows(values: Floats, lags: int) -> Floats:
    """The lagged differences, then the lagged level, then the difference to be explained."""
    differences = sliding_window_view(np.diff(values), lags + 1, axis=-1)
    level = values[..., lags:-1, None]
    return np.concatenate([differences[..., :-1], level, differences[..., -1:]], axis=-1)


def _gls_lines(values: Floats, time: Floats, dates: Ints) -> Floats:
    """The quasi-differenced fit, indexed by side of the break, intercept or slope, and date.

    Series and regressors x become x_t − ρ x_{t−1}, with ρ = 1 − 22.5 / T, before least squares.
    """
    root = 1 + _BREAK_NONCENTRALITY / len(values)
    levels = np.column_stack([np.ones_like(time), time, values])
    rows = levels.copy()
    rows[1:] -= root * levels[:-1]
    sums = np.cumsum(rows[:, :, None] * rows[:, None, :], axis=0)
    crossing = np.column_stack([-root * levels[dates - 1, :2], levels[dates, :2], rows[dates, 2]])
    moments = crossing[:, :, None] * crossing[:, None, :]
    for columns, part in (([0, 1, 4], sums[dates - 1]), ([2, 3, 4], sums[-1] - sums[dates])):
        moments[:, np.array(columns)[:, None], columns] += part
    solution = np.linalg.solve(moments[:, :4, :4], moments[:, :4, 4:])
    return solution.reshape(len(dates), 4).T.reshape(2, 2, -1)
