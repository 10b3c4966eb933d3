"""The search run again on simulated series: what chance gives, and what added noise leaves."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import Autoregression, filter_innovations
from analytics.draws import map_draws
from analytics.saturation.background import variance_inflations
from analytics.saturation.regression import Terms, regression_of
from analytics.saturation.search import Search
from analytics.saturation.significance import ModelFullError, capacity, normal_critical_value

_CHANCE_STREAM, _DETECTION_STREAM = 1, 2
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

    def count(values: Floats) -> int:
        try:
            return len(search(values).members)
        except ModelFullError:
            return capacity(search.problem)

    def counts(generator: np.random.Generator, size: int) -> Floats:
        paths = generator.standard_normal((_BURN_IN + length, size))
        if noise.order:
            paths = filter_innovations(paths, coefficients)
        return np.array([count(path) for path in paths[_BURN_IN:].T], dtype=float)

    return map_draws(counts, draws, (seed, _CHANCE_STREAM), "What chance alone gives", _CHUNK)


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
            regression = regression_of(
                series + noise * generator.standard_normal(len(series)), terms
            )
            again = Search(regression.problem, search.strategy, terms.ar) if terms.ar else search
            shapes, positions = np.divmod(again(regression.values).members, search.problem.length)
            draw[shapes, positions + terms.ar] = True
        return marks

    label = "Detection with added noise"
    return Detections(map_draws(found, draws, (seed, _DETECTION_STREAM), label, _CHUNK), noise)
