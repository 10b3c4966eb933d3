"""Least squares for a line, and for a line with one bend, in cells that share their times.

With e the residuals of the line and b_d = max(t − d, 0) less its own line, a bend at date d
explains the *share* (b_d′e)² / (b_d′b_d · e′e) of their squares. The best date has the largest
share s, and the likelihood ratio of `trend`'s test is −n log(1 − s).
"""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled

_TIE = 1e-12
_ROUNDING = 1e-14


class BendDesign(NamedTuple):
    """`times` count periods from 0, and `rows[period]` is a period's place among them, or −1.

    `line` is n × 2 and orthonormal, and its second column is the centred times over `spread`.
    For each period d, `inverse_squares` holds 1 / b_d′b_d, or 0 if no bend may fall there, and
    `tilts` the slope of max(t − d, 0).
    """

    times: Ints
    rows: Ints
    line: Floats
    spread: float
    dates: Ints
    inverse_squares: Floats
    tilts: Floats


class BendFit(NamedTuple):
    """Slopes are per period. `size` is the length of the line's residuals, 0 for an exact line.

    `persistence` is the correlation of each of the bend's residuals with the one before.
    """

    slope: float
    size: float
    share: float
    date: int
    before: float
    after: float
    persistence: float


@compiled
def bend_design(times: Ints, dates: Ints) -> BendDesign:
    count, periods = len(times), times[-1] + 1
    rows = np.full(periods, -1)
    line = np.empty((count, 2))
    centred = times - times.mean()
    spread = np.sqrt((centred**2).sum())
    for row in range(count):
        rows[times[row]] = row
        line[row, 0], line[row, 1] = 1 / np.sqrt(count), centred[row] / spread
    inverse_squares, tilts = np.zeros(periods), np.zeros(periods)
    for date in dates:
        # The shorter arm gives the same b_d, and loses fewer digits.
        is_late = date > times[count // 2]
        squares = level = tilt = 0.0
        for row in range(count):
            arm = max(times[row] - date if is_late else date - times[row], 0)
            squares += arm * arm
            level += arm * line[row, 0]
            tilt += arm * line[row, 1]
        inverse_squares[date] = 1 / (squares - level**2 - tilt**2)
        tilts[date] = tilt / spread + (0 if is_late else 1)
    return BendDesign(times, rows, line, spread, dates, inverse_squares, tilts)


@compiled
def fit_bend(design: BendDesign, values: Floats) -> BendFit:
    """Turns `values` into the line's residuals."""
    line, count = design.line, len(values)
    first, level, tilt, largest = values[0], 0.0, 0.0, 0.0
    for row in range(count):
        largest = max(largest, abs(values[row]))
        level += (values[row] - first) * line[row, 0]
        tilt += (values[row] - first) * line[row, 1]
    squares = 0.0
    for row in range(count):
        values[row] = values[row] - first - level * line[row, 0] - tilt * line[row, 1]
        squares += values[row] ** 2
    slope = tilt / design.spread
    if squares <= count * (_ROUNDING * largest) ** 2:
        return BendFit(slope, 0.0, 0.0, design.dates[0], slope, slope, 0.0)
    # As e is orthogonal to the line, b_d′e = Σ_{t<d} (d − t) e_t: a running sum of running sums.
    once = twice = best = change = 0.0
    date = design.dates[0]
    for period in range(design.dates[-1] + 1):
        gain = twice * twice * design.inverse_squares[period]
        if gain > best + _TIE * squares:
            best, date, change = gain, period, twice * design.inverse_squares[period]
        if design.rows[period] >= 0:
            once += values[design.rows[period]]
        twice += once
    before = slope - change * design.tilts[date]
    memory = _persistence(design, values, date, change)
    return BendFit(slope, np.sqrt(squares), best / squares, date, before, before + change, memory)


@compiled
def _persistence(design: BendDesign, residuals: Floats, date: int, change: float) -> float:
    times, tilt = design.times, design.tilts[date]
    level = 0.0
    for time in times:
        level += max(time - date, 0) - tilt * time
    level /= len(times)
    squares = products = last = 0.0
    for row, time in enumerate(times):
        left = residuals[row] - change * (max(time - date, 0) - tilt * time - level)
        squares, products, last = squares + left * left, products + left * last, left
    return products / squares if squares else 0.0
