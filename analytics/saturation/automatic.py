"""A search, and the choice of its lags and its background trend from the data.

Events pass for autocorrelation, and autocorrelation for events. So the choice and the search take
turns: the terms are chosen again given what the search has found, until they stay the same.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Ints, standardise
from analytics.saturation.background import Background, background_of
from analytics.saturation.estimates import Fit, fit_of
from analytics.saturation.regression import Terms, regression_of
from analytics.saturation.search import Search, Selected, Strategy
from analytics.saturation.shapes import CoefficientBreak, Shape
from analytics.terms import without

_MOST_ROUNDS = 3
_MOST_HELD = 100  # indicators; more would cost much, and change little
_LEAST_MOST_LAGS = 3  # the paper's order for annual reconstructions
_MOST_LAGS = 12
_CHEAP_LAGS = 2
_VALUES_FOR_A_LAG = 10
_REPEATS = 1e-6  # what the other terms leave of a lag, in a series of variance 1
_ROUNDING = 1e-16
_BENDS = (1, 3, 7, 15)
_LEAST_STRETCH = 15  # between two bends, in years and in values
_EVENTS_IN_A_STRETCH = 5


@dataclass(frozen=True, eq=False)
class Searched:
    """A search with its selected model. An exact fit has no `background`."""

    search: Search
    selected: Selected
    fit: Fit
    background: Background | None

    @property
    def terms(self) -> Terms:
        return self.fit.regression.terms

    @property
    def clear(self) -> Ints:
        return self.background.clear if self.background else self.selected.members


def searched(series: Floats, terms: Terms, strategy: Strategy, level: float) -> Searched:
    regression = regression_of(series, terms)
    search = Search(regression.problem, strategy, terms.ar)
    selected = search(regression.values)
    fit = fit_of(regression, selected.members)
    return Searched(search, selected, fit, None if fit.exact else background_of(fit, level))


@dataclass(frozen=True, eq=False)
class TermChoice:
    """`least` are the terms that must be kept, and `frequency` the values in a year."""

    series: Floats
    least: Terms
    frequency: int
    lags: bool
    trend: bool

    def search(self, strategy: Strategy, level: float) -> Searched:
        if not (self.lags or self.trend):
            return searched(self.series, self.least, strategy, level)
        tried: list[tuple[int, bool, int]] = []
        terms = self.best([np.empty((len(self.series), 0))])
        while (key := (terms.ar, terms.trend, terms.bends)) not in tried:
            tried.append(key)
            found = searched(self.series, terms, strategy, level)
            if len(tried) < _MOST_ROUNDS:
                terms = self.best(list(_rival_indicators(found)))
        return found

    def best(self, indicators: Sequence[Floats]) -> Terms:
        """The terms that fit best beside any one of these sets of columns.

        The first two lags pay only AIC's price: a cooling of three periods spans them, and
        leaving one out breeds false events. Every needless lag breeds a few too, so the rest is by
        BIC, under which an indicator pays for its date and for its size.
        """
        most, values = self._most_lags, standardise(self.series).values
        count, orders = len(values) - most, np.arange(self.least.ar, most + 1)
        lagged = np.column_stack([values[most - lag :][:count] for lag in range(most + 1)])
        cheap = np.minimum(orders, _CHEAP_LAGS)
        prices, scored = 2 * cheap + math.log(count) * (orders - cheap), []
        for held in indicators:
            for terms in self._backgrounds():
                kept = np.hstack([terms.without_lags(len(values)), held])[most:]
                misfits = _misfits(without(kept, lagged))[orders]
                best = int(np.argmin(misfits + prices))
                size = orders[best] + kept.shape[1] + held.shape[1]
                score = misfits[best] + size * math.log(count)
                scored.append((score, replace(terms, ar=int(orders[best]))))
        return min(scored, key=lambda one: (round(one[0], 6), one[1].ar))[1]

    @property
    def _most_lags(self) -> int:
        if not self.lags:
            return self.least.ar
        length = len(self.series)
        usual = min(max(self.frequency, _LEAST_MOST_LAGS), _MOST_LAGS, length // _VALUES_FOR_A_LAG)
        room = self.least.ar + (length - self.least.least_length - 1) // 2
        return max(min(usual, room), self.least.ar)

    def _backgrounds(self) -> Iterator[Terms]:
        """No trend, a line, and chains of lines too stiff to follow an event.

        Lasting shapes get no chain, which would take the very changes that they look for.
        """
        yield self.least
        length, shapes = len(self.series), self.least.shapes
        if not self.trend or length <= replace(self.least, ar=self._most_lags).least_length:
            return
        yield replace(self.least, trend=True)
        lengths = [_duration(shape) for shape in shapes]
        stretch = max(_LEAST_STRETCH * self.frequency, _EVENTS_IN_A_STRETCH * max(lengths))
        for bends in _BENDS:
            terms = replace(self.least, trend=True, bends=bends)
            if length >= max((bends + 1) * stretch, terms.least_length + 2 * self._most_lags):
                yield terms


def _misfits(lagged: Floats) -> Floats:
    """T log(SSR / T) of the first column on the next 0, 1, …, up to a lag that repeats others."""
    count = len(lagged)
    factor = np.linalg.qr(np.roll(lagged, -1, axis=1)).R
    sums = np.cumsum(factor[::-1, -1] ** 2)[::-1]
    repeating = np.flatnonzero(np.abs(factor.diagonal()[:-1]) < _REPEATS * count**0.5)
    if repeating.size:
        sums[repeating[0] :] = sums[repeating[0]]
    return count * np.log(np.maximum(sums / count, _ROUNDING))


def _duration(shape: Shape | CoefficientBreak) -> float:
    return len(shape.profile) if isinstance(shape, Shape) and shape.passing else math.inf


def _rival_indicators(found: Searched) -> Iterator[Floats]:
    """The clear indicators; and with them the lasting ones, which a lag or a line may have hid."""
    events = sorted(found.fit.events, key=lambda event: -abs(event.t or 0))
    clear = [event.candidate for event in events if event.candidate in found.clear]
    wider = [one.candidate for one in events if one.candidate in clear or not one.shape.passing]
    for members in dict.fromkeys((tuple(clear), tuple(wider))):
        yield found.fit.regression.whole_columns(np.array(members[:_MOST_HELD], dtype=np.int64))
