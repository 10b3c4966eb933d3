"""The search run again on simulated series: what chance gives, and what added noise leaves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.autoregression import Autoregression, filter_innovations, fit_autoregression
from analytics.draws import map_draws
from analytics.saturation.estimates import Fit
from analytics.saturation.model import members_of, model_of, t_statistics
from analytics.saturation.regression import Terms, regression_of
from analytics.saturation.search import Search
from analytics.saturation.shapes import Shape
from analytics.saturation.significance import ModelFullError, capacity, normal_critical_value

_CHANCE_STREAM, _DETECTION_STREAM = 1, 2
_CHUNK = 10
_BURN_IN = 200


@dataclass(frozen=True)
class Background:
    """The `clear` indicators, an autoregression of all else, and its first autocorrelation."""

    clear: Ints
    noise: Autoregression
    persistence: float


def background_of(fit: Fit, level: float) -> Background:
    """Tell the indicators that stand clear of the noise from those that it may have made.

    Indicators that red noise has produced would absorb that noise and hide it. So only those stay
    that pass a Bonferroni test over all candidates, allowing for the noise's autocorrelation.
    """
    problem, model = fit.regression.problem, fit.model
    critical = normal_critical_value((1 - level) / len(problem.space.squares))
    while True:
        residuals, members = model.residuals, members_of(model)
        persistence = float(residuals[1:] @ residuals[:-1] / (residuals @ residuals))
        inflations = variance_inflations(problem.shapes, persistence)[members // problem.length]
        strengths = np.abs(t_statistics(problem.space, model)) / np.sqrt(inflations)
        if (strengths > critical).all():
            return Background(members, fit_autoregression(residuals, least_order=0), persistence)
        weak = np.argsort(strengths)[: np.count_nonzero(strengths <= critical)]
        if not all(shape.passing for shape in problem.shapes):
            # A weak step can be the twin of a clear one, which stands out once the twin has gone.
            weak = weak[: (len(weak) + 1) // 2]
        model = model_of(problem.space, fit.regression.values, np.delete(members, weak))


def variance_inflations(shapes: Sequence[Shape], persistence: float) -> Floats:
    """For each shape, how far AR(1) noise widens the distribution of its t statistic."""
    rho = min(max(persistence, 0.0), 0.99)

    def inflation(shape: Shape) -> float:
        if not shape.passing:
            return (1 + rho) / (1 - rho)
        return 2 * float(shape.overlaps @ rho ** np.arange(len(shape.overlaps))) - 1

    return np.array([inflation(shape) for shape in shapes])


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
