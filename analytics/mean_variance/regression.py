"""The regression of equation 1, standardised, and the partitions of its sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints, standardise
from analytics.mean_variance.segments import running_moments

Dates = tuple[int, ...]

_TRENDING = 0.7  # a regressor's correlation with time


class Counts(NamedTuple):
    """m breaks in the coefficients and n in the variance."""

    m: int
    n: int


class Partition(NamedTuple):
    """Each date is the last t of its old regime."""

    coefficient: Dates = ()
    variance: Dates = ()

    @property
    def counts(self) -> Counts:
        return Counts(len(self.coefficient), len(self.variance))

    @property
    def arrays(self) -> tuple[Ints, Ints]:
        return np.array(self.coefficient, dtype=np.int64), np.array(self.variance, dtype=np.int64)


class Term(NamedTuple):
    """One regressor over the whole sample. A `lag` marks the series' own past."""

    name: str
    values: Floats
    changes: bool = True
    lag: int = 0
    is_constant: bool = False


@dataclass(frozen=True, eq=False)
class Regression:
    """`columns` holds z (which changes), then x (which does not), then y.

    A column in its own units is `centres + scales * columns`. `terms` are in the same order.
    """

    columns: Floats
    changing: int
    terms: tuple[Term, ...]
    centres: Floats
    scales: Floats

    def __len__(self) -> int:
        return len(self.columns)

    @property
    def y(self) -> Floats:
        return self.columns[:, -1]

    @property
    def regressors(self) -> Floats:
        return self.columns[:, :-1]

    @cached_property
    def moments(self) -> Floats:
        return running_moments(self.columns)

    def in_units(self, values: Floats) -> Floats:
        """Values on the scale of the standardised y, in the series' own units."""
        return self.centres[-1] + self.scales[-1] * values

    def trending_term(self) -> Term | None:
        """The first regressor that rises or falls with time, other than the series' own lags."""
        time = np.arange(len(self))
        for term, column in zip(self.terms, self.regressors.T, strict=True):
            is_own = term.lag or term.is_constant
            if not is_own and abs(np.corrcoef(time, column)[0, 1]) > _TRENDING:
                return term
        return None

    def with_columns(self, columns: Floats) -> "Regression":
        return replace(self, columns=columns)

    def design(self, dates: Dates) -> Floats:
        """Z, partitioned diagonally at the dates, then X."""
        q = self.changing
        design = np.zeros((len(self), len(dates) * q + len(self.terms)))
        for j, (start, end) in enumerate(regimes(dates, len(self))):
            design[start:end, j * q : (j + 1) * q] = self.columns[start:end, :q]
        design[:, (len(dates) + 1) * q :] = self.columns[:, q:-1]
        return design


def regression_of(
    values: Floats,
    ar: int = 0,
    others: Sequence[Term] = (),
    *,
    constant_changes: bool = True,
    ar_changes: bool = True,
) -> Regression:
    """y on a constant, `ar` lags of itself and the others. The first `ar` periods only lag."""
    lags = [Term(f"AR({lag})", np.roll(values, lag), ar_changes, lag) for lag in range(1, ar + 1)]
    constant = Term("Constant", np.ones(len(values)), constant_changes, is_constant=True)
    terms = tuple(sorted([constant, *lags, *others], key=lambda term: not term.changes))
    y = standardise(values)
    centres, scales = [], []
    for term in terms:
        own = y if term.lag else standardise(term.values[ar:])
        # Centring a regressor whose coefficient changes would move a fixed constant with it.
        centred = not term.is_constant and (constant_changes or not term.changes)
        centres.append(own.centre if centred else 0.0)
        size = own.scale if centred else float(np.hypot(own.centre, own.scale))
        scales.append(1.0 if term.is_constant else size)
    centre, scale = np.array([*centres, y.centre]), np.array([*scales, y.scale])
    raw = np.column_stack([*(term.values for term in terms), values])[ar:]
    changing = sum(term.changes for term in terms)
    return Regression((raw - centre) / scale, changing, terms, centre, scale)


def regimes(dates: Dates, length: int) -> list[tuple[int, int]]:
    """The slice bounds of each regime."""
    return list(zip((0, *dates), (*dates, length), strict=True))


def by_period(values: Floats, dates: Dates, length: int) -> Floats:
    """One value a regime, repeated over its periods."""
    return np.repeat(values, [end - start for start, end in regimes(dates, length)], axis=0)
