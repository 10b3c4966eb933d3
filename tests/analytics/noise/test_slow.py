"""The O(T) filter against dense matrices, and the weights against what they should believe."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import softmax

from analytics import terms
from analytics.autoregression import filter_innovations
from analytics.noise import kalman
from analytics.noise.family import Family
from analytics.noise.persistence import too_persistent, wanders
from analytics.noise.slow import fit_slow_noise, restricted_likelihoods
from analytics.noise.stacks import fit_stacked_noise
from analytics.observations import Observations
from analytics.periods import Frequency, Period
from analytics.series import Series

KINDS = ["annual", "gaps", "monthly", "irregular", "errors"]


def observations_of(kind, length=50):
    generator = np.random.default_rng(KINDS.index(kind))
    values = filter_innovations(generator.standard_normal(length), 0.5)
    series = Series(values, Period.of(1900))
    if kind == "gaps":
        values[[3, 10, 11, 12, 30]] = np.nan
    elif kind == "monthly":
        series = Series(values, Period.of(1900, 1, Frequency.MONTHLY))
    elif kind == "irregular":
        series = Series.at_times(values, np.cumsum(generator.exponential(30, length)))
    elif kind == "errors":
        series = replace(series, errors=generator.uniform(0, 1, length))
    return Observations.of(series)


def dense(models, index, observations):
    model, clock = models[np.array([index])], observations.clock
    lags = np.abs(clock[:, None] - clock)
    ratios = np.zeros(len(clock)) if observations.errors is None else observations.error_ratios
    own = np.diag(model.white + model.stated * ratios)
    return model.fast_variance * model.fast**lags + model.slow_variance * model.slow**lags + own


def fitted(observations):
    return fit_slow_noise(observations, observations.values, terms.line(observations.clock))


@pytest.mark.parametrize("kind", KINDS)
def test_the_likelihood_equals_the_dense_one(kind):
    observations = observations_of(kind)
    family = Family(observations)
    models = family.models(*family.first_grid)
    x, y = terms.line(observations.clock), observations.values
    logs, sums = restricted_likelihoods(kalman.filters(models, observations), np.c_[x, y])
    for index in range(0, len(models), 7):
        covariance = dense(models, index, observations)
        inverse = np.linalg.inv(covariance)
        left = y - x @ np.linalg.solve(x.T @ inverse @ x, x.T @ inverse @ y)
        determinants = np.linalg.slogdet(covariance)[1] + np.linalg.slogdet(x.T @ inverse @ x)[1]
        expected = -determinants / 2 - (len(y) - 2) / 2 * np.log(left @ inverse @ left)
        assert (logs[index], sums[index]) == pytest.approx((expected, left @ inverse @ left))


@pytest.mark.parametrize("kind", KINDS)
def test_paths_whitening_and_covariances_follow_the_dense_covariance(kind):
    observations = observations_of(kind)
    noise, length = fitted(observations), len(observations)
    estimators = np.random.default_rng(0).standard_normal((length, 3))
    for index in (0, len(noise.models) // 2, len(noise.models) - 1):
        covariance = dense(noise.models, index, observations)
        bank = noise.filters.of(np.full(length, index))
        root = kalman.colour(bank, np.ones(length), np.eye(length)).T
        assert root == pytest.approx(np.linalg.cholesky(covariance), abs=1e-9)
        white = kalman.whiten(kalman.gains(bank)[0], np.ascontiguousarray(root))
        assert white == pytest.approx(np.eye(length), abs=1e-8)
        expected = estimators.T @ covariance @ estimators * noise.sums[index] / noise.freedom
        assert noise.covariances(estimators)[index] == pytest.approx(expected)


def test_exact_margins_match_the_draws_and_invert_the_p_values():
    noise = fitted(observations_of("gaps"))
    slope = np.linalg.pinv(terms.line(noise.observations.clock))[1:].T
    variances = noise.variances(slope)
    margin = noise.margins(variances, 0.9)
    drawn = noise.simulate(np.random.default_rng(0), 20_000) @ slope
    assert np.mean(np.abs(drawn) < margin) == pytest.approx(0.9, abs=0.007)
    assert noise.p_values(margin, variances) == pytest.approx(0.1, abs=1e-4)


def test_a_short_annual_record_weighs_the_fixed_grid():
    observations = observations_of("annual")
    family, x = Family(observations), terms.line(observations.clock)
    models = family.models(*family.first_grid)
    bank = kalman.filters(models, observations)
    logs = restricted_likelihoods(bank, np.c_[x, observations.values])[0] + models.log_prior
    assert fitted(observations).slow_share == pytest.approx(softmax(logs) @ models.slow_share)


def test_long_records_find_the_slow_part_whether_monthly_or_annual():
    generator = np.random.default_rng(0)
    shocks = generator.standard_normal((2, 12 * 280))
    weather, swings = filter_innovations(shocks[0], 0.6), filter_innovations(shocks[1], 0.994)
    for monthly, low, high in ((weather, 0, 0.1), (weather + 0.07 * swings, 0.3, 0.7)):
        fine = fitted(Observations.evenly(monthly, 1 / 12))
        annual = fitted(Observations.evenly(monthly.reshape(-1, 12).mean(axis=1)))
        assert low <= fine.slow_share < high
        assert low <= annual.slow_share < high


def test_units_and_offsets_change_no_weight():
    observations = observations_of("errors")
    other = replace(
        observations, values=1e6 + 1e3 * observations.values, errors=1e3 * observations.errors
    )
    assert fitted(other).weights == pytest.approx(fitted(observations).weights, rel=1e-5)


def test_a_stack_keeps_its_fast_and_its_slow_correlation_apart():
    shocks = np.random.default_rng(0).standard_normal((1000, 2))
    swings, weather = 0.4 * filter_innovations(shocks[:, 0], 0.9), shocks[:, 1]
    values = np.c_[swings + weather, swings - weather]
    observations = Observations.evenly(values)
    noise = fit_stacked_noise(observations, values, terms.line(observations.clock))
    drawn = noise.simulate(np.random.default_rng(1), 20)
    fast = np.diff(drawn, axis=1).reshape(-1, 2)
    slow = drawn.reshape(-1, 50, 2).mean(axis=1)
    assert np.corrcoef(fast.T)[0, 1] < -0.7
    assert np.corrcoef(slow.T)[0, 1] > 0.7


def test_only_a_walk_is_too_persistent_for_slow_noise():
    shocks = np.random.default_rng(0).standard_normal(150)
    observations = Observations.evenly(shocks)
    line = terms.line(observations.clock)
    walk, red = (terms.without(line, filter_innovations(shocks, a)) for a in (1.0, 0.6))
    assert too_persistent(observations, walk, slow=True)
    assert not too_persistent(observations, red, slow=True)


def test_rounding_that_alternates_does_not_wander():
    line = np.round(np.arange(60) / 30, 1)
    assert not wanders(terms.without(terms.line(np.arange(60.0)), line))
