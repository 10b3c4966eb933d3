"""The model of eq. 1 and 3, and its fit at given dates."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal

import numpy as np

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.common_breaks.criterion import Moments, new_lanes, weigh_each

Estimator = Literal["ols", "fgls", "ml"]

GLS_ROUNDS: dict[Estimator, int] = {"ols": 0, "fgls": 1, "ml": 500}


@dataclass(frozen=True)
class System:
    """`length` is T, `breaks` each series' number of breaks, and `shortest` the trimming h.

    `spacing` is the length of a period in years, in which slow noise has its time scales.
    """

    length: int
    breaks: tuple[int, ...]
    shortest: int
    estimator: Estimator = "fgls"
    spacing: float = 1.0

    @cached_property
    def equations(self) -> Ints:
        """The series that each date belongs to."""
        return np.repeat(np.arange(len(self.breaks), dtype=np.int64), self.breaks)

    @cached_property
    def parts(self) -> list[slice]:
        """Where each series' dates lie in a vector of dates."""
        return [slice(*ends) for ends in pairwise(np.cumsum([0, *self.breaks]).tolist())]

    @property
    def total_breaks(self) -> int:
        return sum(self.breaks)


@dataclass(frozen=True, eq=False)
class Fits:
    """One fit a draw. `changes` are the δ's, and `log_determinants` is log |U′U|."""

    dates: Ints
    changes: Floats
    residuals: Floats
    log_determinants: Floats


class Samples:
    """Draws × series × time, net of each series' straight line."""

    def __init__(self, values: Floats) -> None:
        self.values = without_lines(values)
        factors, self.hinge_lengths = _hinge_factors(values.shape[2])
        cross = np.zeros((*values.shape[:2], values.shape[2] + 1))
        cross[..., 2:] = self.values.cumsum(axis=2).cumsum(axis=2)[..., :-1]
        self.moments = Moments(factors, cross / self.hinge_lengths, self.values @ self.values.mT)

    def __len__(self) -> int:
        return len(self.values)

    def log_determinants(self, system: System, dates: Ints) -> Floats:
        """log |U′U| at `dates`, which is draws × candidates × breaks."""
        return np.log(self._weigh(system, dates, system.estimator)[0])

    def fit(self, system: System, dates: Ints, estimator: Estimator | None = None) -> Fits:
        """Each draw's fit at its own row of `dates`."""
        determinants, weights = self._weigh(system, dates[:, None], estimator or system.estimator)
        changes = weights[:, 0] / self.hinge_lengths[dates]
        owners = system.equations == np.arange(len(system.breaks))[:, None]
        bends = (owners * changes[:, None, :]) @ hinges(system.length, dates)
        return Fits(dates, changes, self.values - bends, np.log(determinants[:, 0]))

    def _weigh(self, system: System, dates: Ints, estimator: Estimator) -> tuple[Floats, Floats]:
        lanes = new_lanes(len(system.breaks), system.total_breaks)
        candidates = np.array(dates, dtype=np.int64, order="C")
        return weigh_each(self.moments, system.equations, GLS_ROUNDS[estimator], lanes, candidates)


def hinges(length: int, dates: Ints) -> Floats:
    """max(t − k, 0) for each date, net of (1, t), along a new last axis."""
    return _for_each_date(terms.bends, length, dates)


def steps(length: int, dates: Ints) -> Floats:
    """1(t > k) for each date, net of (1, t), along a new last axis."""
    return _for_each_date(terms.jumps, length, dates)


def _for_each_date(term: Callable[[Floats, Ints], Floats], length: int, dates: Ints) -> Floats:
    rows = term(np.arange(1.0, length + 1), dates.ravel()).T
    return without_lines(rows).reshape(*dates.shape, length)


def without_lines(values: Floats) -> Floats:
    basis = line_basis(values.shape[-1])
    rows = values.reshape(-1, values.shape[-1])
    return (rows - (rows @ basis.T) @ basis).reshape(values.shape)


@lru_cache(maxsize=8)
def line_basis(length: int) -> Floats:
    """Two orthonormal rows that span (1, t)."""
    rows = np.array([np.ones(length), np.arange(length) - (length - 1) / 2])
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


@lru_cache(maxsize=8)
def _hinge_factors(length: int) -> tuple[Floats, Floats]:
    """The factors of the hinges' inner products, and the hinges' lengths, for k = 0..T.

    Net of a line, max(k − t, 0) is the hinge at k. It never overlaps max(t − l, 0) for l ≥ k, so
    their inner product comes from the two projections on the line alone.
    """
    basis = line_basis(length)
    left, right = np.zeros((2, length + 1)), np.zeros((2, length + 1))
    left[:, 2:] = -basis.cumsum(axis=1).cumsum(axis=1)[:, :-1]
    right[:, :-1] = basis[:, ::-1].cumsum(axis=1).cumsum(axis=1)[:, ::-1]
    squares = (left * right).sum(axis=0)
    lengths = np.sqrt(np.where(squares > 0, squares, 1))
    return np.vstack([left, right]) / lengths, lengths
