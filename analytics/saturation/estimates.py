"""Least squares on the selected indicators, in the series' own units, and what it says of each."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, ndtr

from analytics.arrays import Floats, Ints
from analytics.autoregression import filter_innovations
from analytics.saturation.model import EXACT_FIT, Model, add, drop, members_of, model_of
from analytics.saturation.regression import Regression
from analytics.saturation.shapes import Shape
from analytics.saturation.significance import normal_critical_value

_TIMES_TO_SETTLE = 10  # how often the lags' time scale must fit in the sample


@dataclass(frozen=True)
class Event:
    """`position` counts from the start of the series, lags included. An exact fit has no `t`."""

    shape: Shape
    candidate: int
    position: int
    size: float
    standard_error: float
    t: float | None


@dataclass(frozen=True, eq=False)
class Fit:
    """`fitted` starts after the lags. `forced` has the coefficients in the order of `Terms`."""

    regression: Regression
    model: Model
    events: list[Event]
    forced: Floats
    forced_errors: Floats
    fitted: Floats
    ssr: float
    sigma: float
    exact: bool

    @property
    def lag_coefficients(self) -> Floats:
        terms = self.regression.terms
        return self.forced[1 + terms.trend :][: terms.ar]


def fit_of(regression: Regression, members: Ints) -> Fit:
    problem, scale = regression.problem, regression.scale
    model = model_of(problem.space, regression.values, members)
    members, forced = members_of(model), problem.forced.shape[1]
    squares = float(model.residuals @ model.residuals)
    exact = squares <= EXACT_FIT * problem.length
    sigma = 0.0 if exact else math.sqrt(squares / (problem.degrees_of_freedom - len(members)))
    events = []
    for slot, candidate in enumerate(members.tolist(), start=forced):
        shape, position = divmod(candidate, problem.length)
        units = scale / float(problem.scales[shape])
        size = units * float(model.sizes[slot])
        error = units * sigma * math.sqrt(model.inverse[slot, slot])
        t = None if exact else size / error
        position += regression.terms.ar
        events.append(Event(problem.shapes[shape], candidate, position, size, error, t))
    from_basis = regression.to_units @ np.linalg.inv(problem.space.basis @ problem.forced)
    coefficients = from_basis @ model.sizes[:forced]
    coefficients[0] += regression.centre
    variances = (from_basis @ model.inverse[:forced, :forced] * from_basis).sum(axis=1)
    return Fit(
        regression=regression,
        model=model,
        events=sorted(events, key=lambda event: event.position),
        forced=coefficients,
        forced_errors=sigma * np.sqrt(np.abs(variances)),
        fitted=regression.centre + scale * (regression.values - model.residuals),
        ssr=0.0 if exact else squares * scale**2,
        sigma=sigma * scale,
        exact=exact,
    )


def corrected_size(event: Event, alpha: float) -> float:
    """The size less the bias of having been selected: Hendry and Krolzig's (2005) two steps."""
    critical = normal_critical_value(alpha)
    if event.t is None or abs(event.t) < critical:
        return event.size

    def bias(centre: float) -> float:
        above, below = critical - centre, -critical - centre
        density = (math.exp(-(above**2) / 2) - math.exp(-(below**2) / 2)) / math.sqrt(2 * math.pi)
        return density / float(ndtr(-above) + ndtr(below))

    return (event.t - bias(event.t - bias(event.t))) * event.standard_error


def peak_effect(fit: Fit, event: Event) -> float | None:
    """The furthest that a passing event moves the series, its echo through the lags included."""
    if not event.shape.passing:
        return None
    path = event.shape.path(len(event.shape.profile) + fit.regression.terms.ar)
    if fit.regression.terms.ar:
        path = filter_innovations(path, fit.lag_coefficients)
    return event.size * float(path[np.argmax(np.abs(path))])


def settled_size(fit: Fit, event: Event) -> float | None:
    """A step or a change of slope once its echo through the lags a_j has built up: γ / (1 − Σ a_j).

    None for other shapes, without lags, and where the lags never let it settle.
    """
    reversion = 1 - float(fit.lag_coefficients.sum())
    if event.shape.passing or event.shape.weights is not None or not fit.regression.terms.ar:
        return None
    return event.size / reversion if reversion * len(fit.fitted) > _TIMES_TO_SETTLE else None


def rival_positions(fit: Fit, event: Event, level: float) -> Ints:
    """Where the event could move, all else refitted, with a likelihood ratio under χ²₁'s quantile.

    A passing event may move by its own length, and a lasting one as far as its neighbours.
    """
    problem, model = fit.regression.problem, fit.model
    if fit.exact:
        return np.array([event.position])
    space, length = problem.space, problem.length
    first = event.candidate - event.candidate % length
    if event.shape.passing:
        reach = len(event.shape.profile)
        low, high = event.candidate - reach, event.candidate + reach + 1
    else:
        others = members_of(model)
        low = others[others < event.candidate].max(initial=-1) + 1
        high = others[others > event.candidate].min(initial=first + length)
    near = np.arange(max(low, first), min(high, first + length))
    allowed = model.residuals @ model.residuals * math.exp(chdtri(1, 1 - level) / length)
    drop(space, model, event.candidate)
    left, pull = model.left[near], model.pull[near]
    needed = model.residuals @ model.residuals - allowed
    fits = (left > space.floors[near]) & (pull**2 >= needed * left) & (pull * event.size > 0)
    add(space, model, event.candidate)
    return near[fits | (near == event.candidate)] + event.position - event.candidate


def mistimed_power(shape: Shape, t: float, alpha: float) -> Floats:
    """Equation 24: the chance that one indicator is significant 0, 1, …, L periods off."""
    centres, critical = t * shape.overlaps, normal_critical_value(alpha)
    return ndtr(centres - critical) + ndtr(-centres - critical)
