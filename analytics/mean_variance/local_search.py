"""Good dates soon: several starting points, each improved until no single move helps."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.mean_variance.fit import fit_at
from analytics.mean_variance.likelihood import (
    BOTH,
    COEFFICIENT,
    VARIANCE,
    criteria_with,
    fit_variances,
    open_dates,
)
from analytics.mean_variance.regression import Counts, Dates, Partition, Regression
from analytics.mean_variance.segments import best_splits, running_moments

_GRID = 300
_GAIN = 1e-7
_NOTHING_KEPT = np.empty((0, 0))


def splits(
    moments: Floats, candidates: Ints, shortest: int, most: int, *, own_variances: bool = False
) -> list[Dates | None]:
    """The best 0 to `most` candidates, at which everything changes; None for too many to fit."""
    if not most:
        return [()]
    dates = np.concatenate(([0], candidates, [len(moments) - 1]))
    costs, nexts = best_splits(moments, dates, shortest, most, own_variances, _NOTHING_KEPT)

    def path(breaks: int) -> Dates:
        indices = [0]
        for left in range(breaks, 0, -1):
            indices.append(nexts[left, indices[-1]])
        return tuple(dates[indices[1:]].tolist())

    return [path(breaks) if np.isfinite(cost) else None for breaks, cost in enumerate(costs[:, 0])]


def adding(partition: Partition, date: int, kind: int) -> Partition:
    coefficient, variance = partition
    return Partition(
        coefficient if kind == VARIANCE else tuple(sorted((*coefficient, date))),
        variance if kind == COEFFICIENT else tuple(sorted((*variance, date))),
    )


def removing(partition: Partition, date: int, kind: int) -> Partition:
    coefficient, variance = partition
    return Partition(
        tuple(other for other in coefficient if other != date or kind == VARIANCE),
        tuple(other for other in variance if other != date or kind == COEFFICIENT),
    )


def criteria(
    regression: Regression, partition: Partition, dates: Ints, kind: int, *, thorough: bool = False
) -> Floats:
    """The criterion with each of the dates added in turn."""
    moments, changing = regression.moments, regression.changing
    return criteria_with(moments, changing, *partition.arrays, dates, kind, thorough)


@dataclass
class LocalSearch:
    regression: Regression
    shortest: int
    _additions: dict[tuple[Partition, int], tuple[float, Partition]] = field(default_factory=dict)

    def value(self, partition: Partition) -> float:
        regression = self.regression
        return fit_variances(regression.moments, regression.changing, *partition.arrays)[0]

    def best_of(self, starts: Iterable[Partition | None]) -> Partition:
        distinct = dict.fromkeys(start for start in starts if start is not None)
        return min(self.improved(start) for start in distinct)[1]

    def starts(self, counts: Counts) -> Iterator[Partition | None]:
        """Coefficients first, variances first, and each choice of how many dates they share."""
        m, n = counts
        yield self.evenly_spaced(counts)
        if (first := self.with_coefficient_dates(Partition(), m)) is not None:
            yield self.with_variance_dates(first, n)
        if m and n and (first := self.with_variance_dates(Partition(), n)) is not None:
            yield self.with_coefficient_dates(first, m)
        moments, grid = self.regression.moments, self._candidates(())
        for dates in splits(moments, grid, self.shortest, m + n, own_variances=True)[max(m, n) :]:
            if dates is not None:
                yield self._thinned(dates, counts)

    def evenly_spaced(self, counts: Counts) -> Partition:
        """A start that is open whenever any is."""
        regimes = max(counts) + 1
        dates = tuple(j * len(self.regression) // regimes for j in range(1, regimes))
        return Partition(dates[: counts.m], dates[: counts.n])

    def with_coefficient_dates(self, partition: Partition, m: int) -> Partition | None:
        """The best coefficient dates if the variances and fixed coefficients stay as fitted."""
        dates = self.coefficient_splits(partition, m)[m] if m else ()
        return None if dates is None else Partition(dates, partition.variance)

    def coefficient_splits(self, partition: Partition, most: int) -> list[Dates | None]:
        regression, q = self.regression, self.regression.changing
        fit = fit_at(regression, partition)
        y = regression.y - regression.columns[:, q:-1] @ fit.fixed_coefficients
        columns = np.column_stack([regression.columns[:, :q], y]) / fit.deviations[:, None]
        moments = running_moments(columns * fit.deviations.min())
        return splits(moments, self._candidates(partition.variance), self.shortest, most)

    def with_variance_dates(self, partition: Partition, n: int) -> Partition | None:
        """The best variance dates if the residuals stay as fitted."""
        if not n:
            return Partition(partition.coefficient)
        moments = running_moments(fit_at(self.regression, partition).residuals[:, None])
        candidates = self._candidates(partition.coefficient)
        dates = splits(moments, candidates, self.shortest, n, own_variances=True)[n]
        return None if dates is None else Partition(partition.coefficient, dates)

    def improved(self, partition: Partition) -> tuple[float, Partition]:
        value = self.value(partition)
        while True:
            moves = self._single_moves(partition)
            better = next((move for move in moves if move[0] < value - _GAIN), None)
            if better is None:
                return value, partition
            value, partition = better

    def best_addition(self, partition: Partition, kind: int) -> tuple[float, Partition]:
        if (partition, kind) not in self._additions:
            dates = open_dates(*partition.arrays, kind, self.shortest, len(self.regression))
            if not len(dates):
                return np.inf, partition
            value, date = best_date(self.regression, partition, dates, kind)
            self._additions[partition, kind] = value, adding(partition, date, kind)
        return self._additions[partition, kind]

    def _single_moves(self, partition: Partition) -> Iterator[tuple[float, Partition]]:
        """One date moves anywhere, or two of different kinds move to one place."""
        for kind, dates in zip((COEFFICIENT, VARIANCE), partition, strict=True):
            for date in dates:
                yield self.best_addition(removing(partition, date, kind), kind)
        for date in partition.coefficient:
            if partition.variance:
                nearest = min(partition.variance, key=lambda other: abs(other - date))
                rest = removing(removing(partition, date, COEFFICIENT), nearest, VARIANCE)
                yield self.best_addition(rest, BOTH)

    def _thinned(self, dates: Dates, counts: Counts) -> Partition:
        """From dates at which both change, drop the changes that matter least."""
        partition = Partition(dates, dates)
        while partition.counts != counts:
            shared = sorted(set(partition.coefficient) & set(partition.variance))
            surplus = zip((COEFFICIENT, VARIANCE), partition.counts, counts, strict=True)
            kinds = [kind for kind, held, wanted in surplus if held > wanted]
            options = (removing(partition, date, kind) for kind in kinds for date in shared)
            partition = min(options, key=self.value)
        return partition

    def _candidates(self, other_kind: Dates) -> Ints:
        others = np.array(other_kind, dtype=np.int64)
        dates = open_dates(others[:0], others, COEFFICIENT, self.shortest, len(self.regression))
        return np.union1d(dates[:: len(dates) // _GRID + 1], others)


def best_date(
    regression: Regression, partition: Partition, dates: Ints, kind: int
) -> tuple[float, int]:
    """The best of the dates to add. A long list is searched on a grid, then around its best."""
    stride = len(dates) // (2 * _GRID) + 1
    if stride > 1:
        centre = stride * int(criteria(regression, partition, dates[::stride], kind).argmin())
        around = dates[max(centre - 4 * stride, 0) : centre + 4 * stride]
        dates = np.union1d(around, np.intersect1d(dates, np.concatenate(partition.arrays)))
    values = criteria(regression, partition, dates, kind)
    return float(values.min()), int(dates[values.argmin()])
