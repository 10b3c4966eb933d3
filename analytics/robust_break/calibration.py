"""Critical values and constants b by level, and the decisions and p-values that follow."""

import math
from dataclasses import dataclass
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
    """One statistic in Wald form: its log critical value and its b, at each of `TAILS`."""

    log_critical_values: Floats
    constants: Floats

    def at(self, tail: float) -> tuple[float, float]:
        """The critical value and b of a test at this significance level."""
        within = min(tail, TAILS[-1])
        odds = math.log(within / (1 - within))
        critical = math.exp(np.interp(odds, _LOG_ODDS, self.log_critical_values))
        return critical, float(np.interp(odds, _LOG_ODDS, self.constants))

    def rejects(self, unscaled: Floats, j: Floats, tail: float) -> Floats:
        critical, b = self.at(tail)
        return (unscaled * np.exp(-b * j) > critical).astype(float)

    def p_value(self, unscaled: float, j: float) -> PValue:
        """The smallest level at which the test rejects. Each level has a b of its own."""
        if unscaled <= _TINY:
            return PValue(float(TAILS[-1]), "at_least")
        margins = math.log(unscaled) - self.constants * j - self.log_critical_values
        first = int(np.argmax(margins > 0))
        if margins[first] <= 0:
            return PValue(float(TAILS[-1]), "at_least")
        if first == 0:
            return PValue(float(TAILS[0]), "at_most")
        share = margins[first] / (margins[first] - margins[first - 1])
        odds = _LOG_ODDS[first] - share * (_LOG_ODDS[first] - _LOG_ODDS[first - 1])
        return PValue(1 / (1 + math.exp(-odds)))


@dataclass(frozen=True, eq=False)
class Calibration:
    """`table` runs over (quantity, statistic, log critical value or b, tail)."""

    quantities: tuple[str, ...]
    table: Floats
    replications: int

    def curve(self, quantity: str, statistic: int) -> Curve:
        """A negative b is raised to 0: it would turn any smooth curve's large J into evidence."""
        log_critical_values, constants = self.table[self.quantities.index(quantity), statistic]
        return Curve(log_critical_values, np.maximum(constants, 0))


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
