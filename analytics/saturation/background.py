"""The noise behind a selected model, and the indicators that stand clear of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.autoregression import Autoregression, fit_autoregression
from analytics.noise.persistence import first_autocorrelation, whitened_sum_of_squares
from analytics.saturation.estimates import Fit
from analytics.saturation.model import (
    EXACT_FIT,
    Model,
    add,
    drop,
    members_of,
    model_of,
    t_statistics,
)
from analytics.saturation.problem import SaturatedDesign, Space
from analytics.saturation.regression import Regression
from analytics.saturation.shapes import Shape
from analytics.saturation.significance import normal_critical_value


@dataclass(frozen=True)
class Background:
    """The `clear` indicators; of all else, a model, its autocorrelation and the lags it needs.

    `residuals` are what the clear indicators leave.
    """

    clear: Ints
    noise: Autoregression
    persistence: float
    further_lags: int
    residuals: Floats = field(default_factory=lambda: np.empty(0))


def background_of(fit: Fit, level: float) -> Background:
    """Tell the indicators that stand clear of the noise from those that it may have made.

    Indicators that red noise has produced would absorb that noise and hide it. So only those stay
    that pass a Bonferroni test over all candidates, allowing for the noise's autocorrelation.
    """
    problem, model = fit.regression.problem, fit.model
    while (doubtful := _doubtful(problem, model, 1 - level)).size:
        model = model_of(problem.space, model.values, np.delete(members_of(model), doubtful))
    noise = fit_autoregression(model.residuals, least_order=0)
    lags = _further_lags(fit.regression, model.residuals, noise.order)
    persistence = first_autocorrelation(model.residuals)
    return Background(members_of(model), noise, persistence, lags, model.residuals)


def trend_in_disguise(fit: Fit) -> Ints:
    """The steps and kinks, if one straight line in their place is needed and does as well.

    Models are compared by BIC, under which an indicator pays for its date and for its size.
    """
    problem, members = fit.regression.problem, members_of(fit.model)
    shifts = np.array([not shape.passing and shape.weights is None for shape in problem.shapes])
    lasting, length = shifts[members // problem.length], problem.length
    if fit.regression.terms.trend or not lasting.any():
        return members[:0]
    level, line = (
        model_of(problem.space, values, members[~lasting]).residuals
        for values in (fit.regression.values, np.linspace(-1, 1, length))
    )
    if line @ line <= EXACT_FIT * length:
        return members[:0]
    sloping = level - line * (line @ level) / (line @ line)

    def bic(residuals: Floats, parameters: int) -> float:
        variance = max(float(residuals @ residuals) / length, EXACT_FIT)
        return length * math.log(variance) + parameters * math.log(length)

    rivals = bic(level, 0), bic(fit.model.residuals, 2 * int(lasting.sum()))
    return members[lasting] if bic(sloping, 1) < min(rivals) else members[:0]


def _further_lags(regression: Regression, residuals: Floats, order: int) -> int:
    """The noise's order, or 0 where the model has lags and BIC finds that many more no help.

    Large events of a slightly wrong shape can bias the lags, and more of them do not mend that.
    """
    ar, length = regression.terms.ar, len(residuals)
    if not (ar and order):
        return order
    padded = np.concatenate([np.zeros(ar + order), regression.values])
    further = np.column_stack([padded[first : first + length] for first in range(order)])
    further = regression.problem.without_forced(further)
    left = residuals - further @ np.linalg.lstsq(further, residuals)[0]
    return order if left @ left * length ** (order / length) < residuals @ residuals else 0


def _doubtful(problem: SaturatedDesign, model: Model, size: float) -> Ints:
    """The slots of the members to give up next."""
    space, members = problem.space, members_of(model)
    if not members.size:
        return members
    shapes, tried = members // problem.length, len(space.squares)
    lasting = np.array([not shape.passing for shape in problem.shapes])[shapes]
    single = normal_critical_value(size / tried)
    # Lasting indicators can work in pairs, so there are that many more ways to fit noise.
    critical = np.where(lasting, normal_critical_value(2 * size / tried**2), single)
    inflations = variance_inflations(problem.shapes, first_autocorrelation(model.residuals))[shapes]
    margins = np.abs(t_statistics(space, model)) / np.sqrt(inflations) / critical
    if (margins > 1).all():
        margins = _against_red_noise(space, model) / critical
    weak = np.argsort(margins)[: np.count_nonzero(margins <= 1)]
    if not lasting.any():
        return weak
    if not weak.size:
        # Steps and kinks can trace a random walk so well that each seems needed, given the rest.
        without = model_of(space, model.values, members[~lasting]).residuals
        if _ratio(without, model.residuals) <= lasting.sum() * single**2:
            weak = np.flatnonzero(lasting)[np.argsort(margins[lasting])]
    return weak[: (len(weak) + 1) // 2]  # a weak step may stand out once its twin has gone


def variance_inflations(shapes: Sequence[Shape], persistence: float) -> Floats:
    """For each shape, how far AR(1) noise widens the distribution of its t statistic."""
    rho = min(max(persistence, 0.0), 0.99)

    def inflation(shape: Shape) -> float:
        if not shape.passing:
            return (1 + rho) / (1 - rho)
        return 2 * float(shape.overlaps @ rho ** np.arange(len(shape.overlaps))) - 1

    return np.array([inflation(shape) for shape in shapes])


def _ratio(restricted: Floats, free: Floats) -> float:
    """The likelihood ratio of two sets of residuals, each taken as AR(1) noise of its own."""
    worse, better = (max(whitened_sum_of_squares(one), EXACT_FIT) for one in (restricted, free))
    return len(free) * math.log(max(worse / better, 1.0))


def _against_red_noise(space: Space, model: Model) -> Floats:
    """Each member's root likelihood ratio against the redder noise that its absence would leave."""
    trial, ratios = model_of(space, model.values, members_of(model)), []
    for member in members_of(model):
        drop(space, trial, member)
        ratios.append(_ratio(trial.residuals, model.residuals))
        add(space, trial, member)
    return np.sqrt(ratios)
