"""The O(T) statistics for slow noise, against literal matrix algebra and loops."""

import numpy as np
import pytest

from analytics.mean_variance import scatter, whitened
from analytics.mean_variance.regression import Term, regression_of
from analytics.noise import kalman
from analytics.noise.slow import fit_slow_noise
from analytics.observations import Observations

LENGTH, SHORTEST = 48, 7
VALUES = np.random.default_rng(3).standard_normal(LENGTH).cumsum() / 3
VALUES += np.random.default_rng(4).standard_normal(LENGTH)


def stepwise(cost, known, most):
    dates, gains = list(known), []
    for _ in range(most):
        room = range(SHORTEST, LENGTH - SHORTEST + 1)
        free = [k for k in room if all(abs(k - date) >= SHORTEST for date in dates)]
        dates.append(min(free, key=lambda k: cost(sorted([*dates, k]))))
        gains.append(cost(known) - cost(sorted(dates)))
    return gains


@pytest.mark.parametrize("known", [(), (20,)])
@pytest.mark.parametrize("trend", [None, "changes", "fixed"])
def test_whitened_gains_are_those_of_generalised_least_squares(known, trend):
    line = Term("Trend", np.arange(LENGTH, dtype=float), changes=trend == "changes")
    regression = regression_of(VALUES, 0, [line] if trend else [])
    noise = fit_slow_noise(Observations.evenly(VALUES), regression.y, regression.design(known))
    index = np.array([(noise.weights * noise.models.slow_share).argmax()])
    model, lags = noise.models[index], np.abs(np.subtract.outer(*[np.arange(LENGTH)] * 2))
    covariance = model.fast_variance * model.fast**lags + model.slow_variance * model.slow**lags
    root = np.linalg.inv(np.linalg.cholesky(covariance))

    def cost(dates):
        return np.linalg.lstsq(root @ regression.design(tuple(dates)), root @ regression.y)[1][0]

    table = kalman.gains(noise.filters.of(index))[0]
    changing = regression.columns[:, : regression.changing]
    fit = whitened.whitened(table, regression.design(known), changing)
    residuals = fit.residuals(np.ascontiguousarray(regression.y[:, None]))
    gains = whitened.stepwise_gains(fit, residuals, np.array(known, dtype=np.int64), SHORTEST, 2)
    assert gains[0] == pytest.approx(stepwise(cost, known, 2), rel=1e-7)


@pytest.mark.parametrize("known", [(), (20,)])
def test_the_gains_of_breaks_in_size(known):
    sizes = np.abs(VALUES) ** scatter.POWER

    def cost(dates):
        return sum(len(part) * np.log(part.mean()) for part in np.split(sizes, list(dates)))

    gains = scatter.stepwise_gains(sizes[None], np.array(known, dtype=np.int64), SHORTEST, 2)
    assert gains[0] == pytest.approx(stepwise(cost, known, 2))


def test_shuffles_keep_their_level_in_skewed_noise():
    rejected = 0
    for values in np.random.default_rng(0).lognormal(0, 1, (150, 70)):
        found = scatter.scatter_of(Observations.evenly(values), regression_of(values), (), 10)
        observed, *drawn = found.ratios((), 1, 19, 0)[:, 0]
        rejected += observed > max(drawn)
    assert 1 <= rejected <= 15  # 7.5 are expected
