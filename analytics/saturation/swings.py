"""The slow noise behind a selected model, and the indicators that stand clear of it too.

Lags whiten the noise over a few periods, which is all that a brief event sees. A step, a change of
slope or a long event competes with swings over decades, which the lags do not describe.
"""

from dataclasses import dataclass, replace

import numpy as np

from analytics import terms
from analytics.arrays import Floats, Ints, standardise
from analytics.noise import kalman
from analytics.noise.slow import SlowNoise, fit_slow_noise
from analytics.observations import Observations
from analytics.saturation.regression import Regression
from analytics.saturation.shapes import Shape

_BRIEF_YEARS = 3
_LEAST_CROWD = 10
_LEAST_PILE = 6
_CROWDED = 1 / 3  # of the periods
_MOST_TESTED = 24  # the filter's cost grows with their square


@dataclass(frozen=True, eq=False)
class Swings:
    """`noise` is in the series' units, and was fitted to the `residuals` of the `regressors`.

    Those have no lags. The residuals are 0 during the clear brief events, which the fit left out.
    """

    clear: Ints
    noise: SlowNoise
    residuals: Floats
    regressors: Floats


def is_brief(shape: Shape, spacing: float) -> bool:
    return shape.passing and len(shape.profile) * spacing <= _BRIEF_YEARS + 1e-9


def crowd_the_record(regression: Regression, members: Ints) -> bool:
    """Whether passing events are so many that they describe the record, and no rare part of it."""
    problem = regression.problem
    passing = [one for one in members.tolist() if problem.shape_of(one).passing]
    touched = np.zeros(problem.length, dtype=bool)
    for one in passing:
        touched[one % problem.length :][: len(problem.shape_of(one).profile)] = True
    return len(passing) >= _LEAST_CROWD and bool(touched.mean() > _CROWDED)


def pile_up(regression: Regression, members: Ints) -> bool:
    """Whether passing events begin at many dates in a row, as they do to trace a corner exactly."""
    problem = regression.problem
    starts = np.unique([one % problem.length for one in members if problem.shape_of(one).passing])
    return bool((starts[_LEAST_PILE - 1 :] - starts[: 1 - _LEAST_PILE] == _LEAST_PILE - 1).any())


def swings_of(
    series: Floats, spacing: float, regression: Regression, clear: Ints, level: float
) -> Swings:
    """Of the indicators that are `clear` of short noise, the long ones are tested again.

    Each must pass a Bonferroni test over all candidates. The weaker half of those that fail go
    back into the noise, which is then fitted again.
    """
    problem = regression.problem
    values, _, scale = standardise(series)
    brief = np.array([is_brief(problem.shape_of(one), spacing) for one in clear], dtype=bool)
    long, kept_terms = clear[~brief], regression.terms.without_lags(len(series))
    every = Observations.evenly(values, spacing)
    calm = every.keeping(_calm_periods(regression, clear[brief], values, kept_terms))
    threshold = (1 - level) / len(problem.space.squares)
    while True:
        columns = regression.whole_columns(long)
        regressors = np.hstack([kept_terms, columns])
        left = terms.without(regressors[calm.positions], calm.values)
        if len(long) > _MOST_TESTED:  # so many describe the swings themselves: keep the strongest
            long = long[_strongest(kept_terms, columns, values)]
            continue
        noise = fit_slow_noise(calm, left, regressors[calm.positions])
        p_values = _p_values(noise, kept_terms[calm.positions], columns[calm.positions])
        if not (failing := np.count_nonzero(p_values > threshold)):
            break
        long = np.delete(long, np.argsort(-p_values)[: (failing + 1) // 2])
    residuals = np.zeros(len(series))
    residuals[calm.positions] = scale * left
    noise = replace(noise, observations=every, sums=noise.sums * scale**2)
    return Swings(np.concatenate([clear[brief], long]), noise, residuals, regressors)


def _calm_periods(regression: Regression, brief: Ints, values: Floats, kept_terms: Floats) -> Ints:
    """Those outside the brief events and their echo through the lags, if they hold any noise."""
    ar, calm = regression.terms.ar, np.ones(len(values), dtype=bool)
    for candidate in brief:
        first = ar + candidate % regression.problem.length
        calm[first : first + len(regression.problem.shape_of(candidate).profile) + ar] = False
    enough = calm.sum() > max(len(values) / 2, kept_terms.shape[1] + 2)
    if not enough or terms.without(kept_terms[calm], values[calm]).std() < 1e-9:
        calm[:] = True
    return np.flatnonzero(calm)


def _strongest(kept_terms: Floats, columns: Floats, values: Floats) -> Ints:
    """The places of the columns with the largest least-squares t."""
    estimators = np.linalg.pinv(terms.without(kept_terms, columns))
    strengths = np.abs(estimators @ values) / (np.linalg.norm(estimators, axis=1) + 1e-300)
    return np.argsort(-strengths)[:_MOST_TESTED]


def _p_values(noise: SlowNoise, kept_terms: Floats, columns: Floats) -> Floats:
    """Of the columns' coefficients by generalised least squares, under each model of the noise.

    With X all the regressors and Σ a model's covariance, the estimates are (X′Σ⁻¹X)⁻¹X′Σ⁻¹y.
    Whitening matters here: its sharpness is what tells a step from a swing.
    """
    if not columns.shape[1]:
        return np.empty(0)
    forced, own = terms.basis(kept_terms), terms.basis(terms.without(kept_terms, columns))
    stacked = np.column_stack([forced, own, noise.observations.values])
    lower, _ = kalman.whitened_products(noise.filters, np.ascontiguousarray(stacked))
    products = lower + np.tril(lower, -1).mT
    inverses = np.linalg.inv(products[:, :-1, :-1])
    # From the orthonormal columns back to the indicators'.
    back = np.hstack(
        [np.zeros((columns.shape[1], forced.shape[1])), np.linalg.pinv(own.T @ columns)]
    )
    estimates = (back @ inverses @ products[:, :-1, -1:])[..., 0]
    variances = (back @ inverses * back).sum(axis=2) * (noise.sums / noise.freedom)[:, None]
    return noise.p_values(estimates, variances)
