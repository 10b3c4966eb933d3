"""The search run again on simulated series: what chance gives, and what added noise leaves."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import Autoregression, filter_innovations
from analytics.draws import map_draws
from analytics.noise.slow import SlowNoise
from analytics.saturation.background import variance_inflations
from analytics.saturation.regression import Terms, regression_of
from analytics.saturation.search import Search
from analytics.saturation.significance import ModelFullError, capacity, normal_critical_value

_CHANCE_STREAM, _DETECTION_STREAM = 1, 2
_CHANCE_LABEL = "What chance alone gives"
_CHUNK = 10
_BURN_IN = 200


def nominal_count(search: Search, persistence: float) -> float:
    """What chance gives, without simulating.

    Passing shapes allow for AR(1) noise. Lasting ones get αT, which bounds them in white noise.
    """
    problem, critical = search.problem, normal_critical_value(search.strategy.alpha)
    inflations = variance_inflations(problem.shapes, persistence)
    return problem.length * sum(
        math.erfc(critical / math.sqrt(2 * inflation if shape.passing else 2))
        / (2 if shape.cooling_only else 1)
        for shape, inflation in zip(problem.shapes, inflations, strict=True)
    )


def chance_counts(search: Search, noise: Autoregression, draws: int, seed: int) -> Floats:
    """How many indicators the search keeps in Gaussian noise like this, the regressors fixed."""
    length, coefficients = search.problem.length, noise.coefficients[:, 0, 0]

    def counts(generator: np.random.Generator, size: int) -> Floats:
        paths = generator.standard_normal((_BURN_IN + length, size))
        if noise.order:
            paths = filter_innovations(paths, coefficients)
        return np.array([_count(search, path) for path in paths[_BURN_IN:].T], dtype=float)

    return map_draws(counts, draws, (seed, _CHANCE_STREAM), _CHANCE_LABEL, _CHUNK)


def chance_counts_in_swings(
    search: Search, terms: Terms, noise: SlowNoise, draws: int, seed: int
) -> Floats:
    """The same in paths of slow noise, each of which gives its own lags."""

    def counts(generator: np.random.Generator, size: int) -> Floats:
        paths = noise.simulate(generator, size)
        return np.array([_count(*_prepared(search, terms, path)) for path in paths], dtype=float)

    return map_draws(counts, draws, (seed, _CHANCE_STREAM), _CHANCE_LABEL, _CHUNK)


def _count(search: Search, values: Floats) -> int:
    try:
        return len(search(values).members)
    except ModelFullError:
        return capacity(search.problem)


def _prepared(search: Search, terms: Terms, series: Floats) -> tuple[Search, Floats]:
    """The search for another series, and that series standardised. Only lags change a search."""
    regression = regression_of(series, terms)
    again = Search(regression.problem, search.strategy, terms.ar) if terms.ar else search
    return again, regression.values


@dataclass(frozen=True)
class Detections:
    """`found[draw, shape, position]`, with positions from the start of the series."""

    found: np.ndarray
    noise: float

    def by_date(self) -> Floats:
        return self.found.any(axis=1).mean(axis=0)

    def near(self, shape: int, position: int, reach: int) -> float:
        window = self.found[:, shape, max(position - reach, 0) : position + reach + 1]
        return float(window.any(axis=1).mean())


def detections(
    series: Floats, terms: Terms, search: Search, noise: float, draws: int, seed: int
) -> Detections:
    """Figure 8: search the series with white noise of standard deviation `noise` added."""

    def found(generator: np.random.Generator, size: int) -> np.ndarray:
        marks = np.zeros((size, len(terms.shapes), len(series)), dtype=bool)
        for draw in marks:
            noisy = series + noise * generator.standard_normal(len(series))
            again, values = _prepared(search, terms, noisy)
            shapes, positions = np.divmod(again(values).members, search.problem.length)
            draw[shapes, positions + terms.ar] = True
        return marks

    label = "Detection with added noise"
    return Detections(map_draws(found, draws, (seed, _DETECTION_STREAM), label, _CHUNK), noise)
