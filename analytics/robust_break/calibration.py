"""Critical values and constants b by level, and the decisions and p-values that follow."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from analytics.arrays import Floats

TAILS = np.array(
    [
        *(0.001, 0.002, 0.0035, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.025, 0.035, 0.05, 0.07),
        *(0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99),
    ]
)
"""The significance levels of every table. Between them, values are linear in the log odds."""

Bound = Literal["at_most", "at_least"]

_LOG_ODDS = np.log(TAILS / (1 - TAILS))
_TINY = 1e-30


class PValue(NamedTuple):
    """`bound` says that the table ends here, and on which side the true p-value lies."""

    value: float
    bound: Bound | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """One statistic in Wald form: its log critical value and its b, at each of `TAILS`.

    `least_tail` is the smallest level that its simulation can speak for.
    """

    log_critical_values: Floats
    constants: Floats
    least_tail: float = float(TAILS[0])

    def at(self, tail: float) -> tuple[float, float]:
        """The critical value and b of a test at this significance level."""
        within = min(tail, TAILS[-1])
        odds = math.log(within / (1 - within))
        critical = math.exp(np.interp(odds, _LOG_ODDS, self.log_critical_values))
        return critical, float(np.interp(odds, _LOG_ODDS, self.constants))

    def rejects(self, unscaled: Floats, j: Floats, tail: float) -> Floats:
        critical, b = self.at(tail)
        return (unscaled * np.exp(-b * j) > critical).astype(float)

    def p_values(self, unscaled: Floats, j: Floats) -> Floats:
        """The smallest level at which the test rejects. Each level has a b of its own."""
        logs = np.log(np.maximum(unscaled, _TINY))[:, None]
        margins = logs - self.constants * j[:, None] - self.log_critical_values
        rows, first = np.arange(len(margins)), np.argmax(margins > 0, axis=1)
        past, short = margins[rows, first], margins[rows, first - 1]
        share = past / np.where(first > 0, past - short, np.inf)
        odds = _LOG_ODDS[first] - share * (_LOG_ODDS[first] - _LOG_ODDS[first - 1])
        found = np.where(first > 0, 1 / (1 + np.exp(-odds)), TAILS[0])
        rejected = (past > 0) & (unscaled > _TINY)
        return np.where(rejected, np.maximum(found, self.least_tail), TAILS[-1])

    def p_value(self, unscaled: float, j: float) -> PValue:
        (value,) = self.p_values(np.array([unscaled]), np.array([j])).tolist()
        bounds: dict[float, Bound] = {self.least_tail: "at_most", float(TAILS[-1]): "at_least"}
        return PValue(value, bounds.get(value))


@dataclass(frozen=True, eq=False)
class Calibration:
    """`table` runs over (quantity, statistic, log critical value or b, tail).

    `draws` counts the paths of fitted noise that its critical values also hold for.
    """

    quantities: tuple[str, ...]
    table: Floats
    replications: int
    draws: int | None = None

    def curve(self, quantity: str, statistic: int) -> Curve:
        """A negative b is raised to 0: it would turn any smooth curve's large J into evidence."""
        log_critical_values, constants = self.table[self.quantities.index(quantity), statistic]
        return Curve(log_critical_values, np.maximum(constants, 0), self.least_tail)

    @property
    def least_tail(self) -> float:
        return max(float(TAILS[0]), 1 / (1 + self.draws)) if self.draws else float(TAILS[0])

    def raised_to(self, draws: Floats) -> "Calibration":
        """Critical values that hold in one more kind of noise, and are never lower than before.

        `draws` run over (quantity, T⁻¹W or PS or PSW or J, draw). Each b stays as it is.
        """
        count = draws.shape[-1]
        constants = np.maximum(self.table[:, :, 1, :, None], 0)
        logs = np.log(np.maximum(draws[:, :3, None], _TINY))
        scaled = np.sort(logs - constants * draws[:, 3, None, None], axis=-1)
        ranks = np.minimum(np.ceil((1 - TAILS) * (count + 1) - 1e-9), count).astype(int) - 1
        table = self.table.copy()
        table[:, :, 0] = np.maximum(table[:, :, 0], scaled[:, :, np.arange(len(TAILS)), ranks])
        return replace(self, table=table, draws=count)


def calibrate(draws: Floats) -> Floats:
    """One quantity's table, from draws over (I(0) or I(1), T⁻¹W or PS or PSW or J, replication).

    T⁻¹W takes its critical value from random walks. PS and PSW take theirs from white noise, and
    b makes it hold for random walks too: h exp(−bJ) > c exactly when log(h / c) / J > b.
    """
    stationary, integrated = np.log(np.maximum(draws, _TINY, dtype=float))
    j = draws[1, 3]
    table = np.zeros((3, 2, len(TAILS)))
    table[0, 0] = np.quantile(integrated[0], 1 - TAILS)
    ranks = np.round((1 - TAILS) * (len(j) - 1)).astype(int)
    for statistic in (1, 2):
        table[statistic, 0] = np.quantile(stationary[statistic], 1 - TAILS)
        for index, (critical, rank) in enumerate(zip(table[statistic, 0], ranks, strict=True)):
            needed = (integrated[statistic] - critical) / j
            table[statistic, 1, index] = np.partition(needed, rank)[rank]
    return table
