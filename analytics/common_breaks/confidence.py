"""Confidence sets by inverting the LR test: for each date, a pair of dates, and a pair's lag."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.bootstrap import DateWorlds
from analytics.common_breaks.date_tests import likelihood_ratios
from analytics.common_breaks.restrictions import Hypothesis, Space, fixed_lag, hypothesis
from analytics.common_breaks.search import (
    IN_DRAWS,
    NEARBY,
    Optimum,
    is_exhaustive,
    search,
    separate_dates,
)
from analytics.common_breaks.system import Samples, System
from analytics.draws import TIE_TOLERANCE, simulated_critical_value
from analytics.errors import InputError
from analytics.noise.choice import Resampling
from analytics.progress import report, stage

MOST_DATES = 12
"""Past this many dates in all, the sets would take many minutes."""

_PROFILE_POINTS = 200
_SURFACE_POINTS = 100
_SEARCHED_SURFACE_POINTS = 40
_DATE_DRAWS = 499
_LAG_DRAWS = 199
_EVEN_LAGS = 11
_COSTLY_EVEN_LAGS = 5

Pair = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Profile:
    """The LR against each of `values`, and the bootstrap's critical value there."""

    values: Ints
    ratios: Floats
    critical_values: Floats

    @property
    def members(self) -> Ints:
        return self.values[self.ratios <= self.critical_values + TIE_TOLERANCE]


@dataclass(frozen=True, eq=False)
class Surface:
    """The LR against each pair of dates: a row for each of `second`, NaN where not allowed."""

    first: Ints
    second: Ints
    ratios: Floats
    critical_value: float


@dataclass(frozen=True, eq=False)
class Inversion:
    """One sample with its best `free` dates in the free `space`."""

    sample: Samples
    system: System
    space: Space
    free: Optimum
    level: float
    resampling: Resampling

    @cached_property
    def worlds(self) -> DateWorlds:
        return DateWorlds(self.sample, self.system, self.free.dates[0], self.resampling)

    def date_sets(self, pair: Pair | None) -> tuple[list[Profile], Surface | None]:
        """The critical values come from one world, in which the estimated dates are true."""
        singles = [(index,) for index in range(self.system.total_breaks)]
        with stage(0, 0.7):
            critical = self._critical_values([*singles, pair] if pair else singles)
        profiles = []
        for index in range(len(singles)):
            report(0.7 + 0.1 * index / len(singles), "Confidence sets for the dates")
            dates = self._dates(index, _PROFILE_POINTS)
            every = np.arange(dates[0], dates[-1] + 1)
            ratios = np.interp(every, dates, self._ratios((index,), dates[:, None]))
            profiles.append(Profile(every, ratios, np.full(len(every), critical[index])))
        with stage(0.8, 1):
            return profiles, self._surface(pair, critical[-1]) if pair else None

    def lag_set(self, pair: Pair, tested: Mapping[int, tuple[float, Floats]]) -> Profile:
        """A grid bootstrap: some lags are each made true in a world of their own.

        They are spread evenly at first, and then put at the set's ends. Other critical values are
        interpolated. `tested` holds the LR and its draws for a lag that has been tested already, so
        that the set agrees with that test.
        """
        fits = self._lag_fits(pair, list(tested))
        lags = np.array(list(fits))
        ratios = {lag: self._ratio(fit.log_determinants)[0] for lag, (_, fit) in fits.items()}
        critical = {}
        for lag, (ratio, drawn) in tested.items():
            ratios[lag], critical[lag] = ratio, simulated_critical_value(drawn, self.level)
        quick = is_exhaustive(self.system, self.space, NEARBY)
        even = _EVEN_LAGS if quick else _COSTLY_EVEN_LAGS
        planned = lags[np.linspace(0, len(lags) - 1, even).round().astype(int)].tolist()
        planned.append(min(ratios, key=ratios.__getitem__))
        for done in range(worlds := 2 * even + 1):
            waiting = [lag for lag in planned if lag not in critical]
            if not waiting:
                inside = _interpolated(lags, ratios) <= _interpolated(lags, critical)
                ends = np.flatnonzero(np.diff(inside))
                planned = lags[np.concatenate([ends, ends + 1])].tolist()
                waiting = [lag for lag in planned if lag not in critical]
            if not waiting:
                break
            null, fit = fits[waiting[0]]
            with stage(done / worlds, (done + 1) / worlds):
                drawn = self._lag_draws(null, fit.dates[0], quick)
            critical[waiting[0]] = simulated_critical_value(drawn, self.level)
        every = np.arange(lags[0], lags[-1] + 1)
        return Profile(every, _interpolated(every, ratios), _interpolated(every, critical))

    def _lag_fits(self, pair: Pair, also: list[int]) -> dict[int, tuple[Hypothesis, Optimum]]:
        first, second = pair
        dates, low, high = self.free.dates[0], self.space.low, self.space.high
        estimated = dates[second] - dates[first]
        lags = _grid(low[second] - high[first], high[second] - low[first], estimated)
        fits, found = {}, self.free
        for lag in sorted({*lags.tolist(), *also}):
            report(0, "Confidence set for the lag")
            try:
                null = hypothesis(self.system, [fixed_lag(self.system, first, second, lag)])
            except InputError:  # within one series, the trimming rules out short lags
                continue
            starts = [self.free.dates, found.dates]
            found = search(self.sample, self.system, null.space, starts, IN_DRAWS)
            fits[lag] = null, found
        return fits

    def _lag_draws(self, null: Hypothesis, dates: Ints, quick: bool) -> Floats:
        world = self.worlds.at(dates)
        in_draws = partial(likelihood_ratios, self.system, null, self.space, NEARBY)
        draws = self._draws(_DATE_DRAWS if quick else _LAG_DRAWS)
        return world.simulate(in_draws, draws, self.resampling.seed, "Confidence set for the lag")

    def _critical_values(self, groups: Sequence[tuple[int, ...]]) -> list[float]:
        system, truth = self.system, self.free.dates[0]
        spaces = [holding(self.space, group, truth[list(group)]) for group in groups]

        def in_draws(samples: Samples) -> Floats:
            starts = [separate_dates(samples, system, NEARBY)[0], np.tile(truth, (len(samples), 1))]
            free = search(samples, system, self.space, starts, NEARBY)
            held = [search(samples, system, one, [free.dates, starts[1]], NEARBY) for one in spaces]
            fits = np.column_stack([one.log_determinants for one in (free, *held)])
            return system.length * (fits[:, 1:] - fits.min(axis=1, keepdims=True))

        draws, seed = self._draws(_DATE_DRAWS), self.resampling.seed
        drawn = self.worlds.free.simulate(in_draws, draws, seed, "Confidence sets for the dates")
        return [simulated_critical_value(column, self.level) for column in drawn.T]

    def _draws(self, usual: int) -> int:
        """Fewer than the test's, unless a high level needs them."""
        return min(self.resampling.draws, max(usual, round(10 / (1 - self.level)) - 1))

    def _surface(self, pair: Pair, critical_value: float) -> Surface:
        points = _SURFACE_POINTS if self.system.total_breaks == 2 else _SEARCHED_SURFACE_POINTS
        first, second = (self._dates(index, points) for index in pair)
        cells = np.stack(np.meshgrid(first, second), axis=-1)
        ratios = np.empty(cells.shape[:2])
        for row, held in enumerate(cells):
            report(row / len(cells), "Likelihood surface")
            ratios[row] = self._ratios(pair, held)
        return Surface(first, second, ratios, critical_value)

    def _dates(self, index: int, points: int) -> Ints:
        return _grid(
            self.space.low[index], self.space.high[index], self.free.dates[0, index], points
        )

    def _ratios(self, indices: tuple[int, ...], held: Ints) -> Floats:
        """The LR against each row of `held`, with all other dates searched again."""
        fits = np.full(len(held), np.nan)
        if len(indices) == self.system.total_breaks == len(set(self.system.equations)):
            dates = held[None, :, np.argsort(indices)]
            return self._ratio(self.sample.log_determinants(self.system, dates)[0])
        found = self.free
        for row, dates in enumerate(held):
            space = holding(self.space, indices, dates)
            if (space.low <= space.high).all():
                found = search(
                    self.sample, self.system, space, [self.free.dates, found.dates], NEARBY
                )
                fits[row] = found.log_determinants[0]
        return self._ratio(fits)

    def _ratio(self, log_determinants: Floats) -> Floats:
        return np.maximum(self.system.length * (log_determinants - self.free.log_determinants), 0)


def holding(free: Space, indices: Sequence[int], dates: Ints) -> Space:
    """The free space with some dates held. It is empty if any of `low` exceeds its `high`."""
    low, high = free.low.copy(), free.high.copy()
    for index, date in zip(indices, dates, strict=True):
        distance = np.arange(len(low)) - index
        crowded, own = date + free.shortest * distance, free.equations == free.equations[index]
        np.maximum(low, crowded, out=low, where=own & (distance >= 0))
        np.minimum(high, crowded, out=high, where=own & (distance <= 0))
    return free._replace(low=low, high=high, moves=free.moves[low < high], anchor=low)


def _grid(first: int, last: int, centre: int, points: int = _PROFILE_POINTS) -> Ints:
    """Every value if there are few; else an even grid that grows finer toward `centre`."""
    if last - first < points:
        return np.arange(first, last + 1)
    near = np.geomspace(1, (last - first) / 8, points // 6).round()
    values = np.concatenate(
        [np.linspace(first, last, 2 * points // 3), centre + near, centre - near]
    )
    return np.unique(np.clip([*values.round(), centre], first, last)).astype(np.int64)


def _interpolated(at: Ints, known: Mapping[int, float]) -> Floats:
    places = sorted(known)
    return np.interp(at, places, [known[place] for place in places])
