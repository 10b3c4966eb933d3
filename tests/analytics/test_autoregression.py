import numpy as np
import pytest

from analytics.autoregression import (
    LARGEST_ROOT,
    bias_corrected_autoregression,
    choose_order,
    filter_innovations,
    fit_autoregression,
    projecting_out,
)
from analytics.errors import InputError

VAR2 = np.array([[[0.5, 0.2], [-0.1, 0.3]], [[0.1, 0.0], [0.25, -0.3]]])


def normal(seed, *shape):
    return np.random.default_rng(seed).standard_normal(shape)


def test_filter_is_the_literal_recursion():
    innovations = normal(0, 30, 2)
    expected = np.zeros((32, 2))
    for t in range(2, 32):
        expected[t] = VAR2[0] @ expected[t - 1] + VAR2[1] @ expected[t - 2] + innovations[t - 2]
    np.testing.assert_allclose(filter_innovations(innovations, VAR2), expected[2:])
    np.testing.assert_allclose(filter_innovations(np.eye(1, 4)[0], 0.5), [1, 0.5, 0.25, 0.125])


def test_fit_is_least_squares():
    u = filter_innovations(normal(1, 200, 2), VAR2)
    u -= u.mean(axis=0)
    past = np.hstack([u[1:-1], u[:-2]])
    expected = np.linalg.lstsq(past, u[2:])[0]
    model = fit_autoregression(u, 2)
    np.testing.assert_allclose(np.hstack(list(model.coefficients)), expected.T, atol=1e-9)
    errors = u[2:] - past @ expected
    np.testing.assert_allclose(model.innovations, errors - errors.mean(axis=0), atol=1e-8)


def test_the_criterion_finds_the_order():
    assert choose_order(filter_innovations(normal(2, 2000), [0.4, 0.1, 0.3])) == 3
    assert choose_order(filter_innovations(normal(2, 2000, 2), VAR2)) == 2
    assert choose_order(normal(2, 2000), least_order=0) == 0
    assert choose_order(normal(2, 2000)) == 1


def test_draws_are_stationary_from_the_first_period():
    model = fit_autoregression(filter_innovations(normal(3, 60, 2), VAR2) * [1, 1000], 2)
    draws = model.simulate(np.random.default_rng(0), 8000) / [1, 1000]
    assert draws.shape == (8000, 60, 2)
    first, last = (np.cov(draws[:, t : t + 2].reshape(8000, 4).T) for t in (0, 58))
    np.testing.assert_allclose(first, last, atol=0.07 * last.max())


def test_wild_draws_keep_a_changing_variance():
    model = fit_autoregression(normal(4, 200) * np.repeat([1, 10], 100), 1)
    wild = model.simulate(np.random.default_rng(0), 200, wild=True)
    mixed = model.simulate(np.random.default_rng(0), 200)
    assert wild[:, 100:].std() > 5 * wild[:, 10:100].std()
    assert mixed[:, 100:].std() == pytest.approx(mixed[:, 10:100].std(), rel=0.1)


def test_the_correction_removes_the_bias_of_detrending():
    detrend = projecting_out(np.vander(np.linspace(0, 1, 80), 3))
    samples = detrend(filter_innovations(normal(5, 130, 1000), 0.6)[50:].T)
    plain = np.mean([fit_autoregression(u, 1).coefficients for u in samples])
    corrected = np.mean(
        [
            bias_corrected_autoregression(u, 1, seed, detrend=detrend, bias_draws=50).coefficients
            for seed, u in enumerate(samples)
        ]
    )
    assert plain < 0.55
    assert corrected == pytest.approx(0.6, abs=0.02)


@pytest.mark.parametrize(
    "residuals",
    [
        normal(6, 60).cumsum(),
        1.1 ** np.arange(60),
        (-1.0) ** np.arange(60),
        np.zeros(60),
        np.repeat(normal(6, 60, 1), 2, axis=1),
        normal(6, 3),
    ],
)
@pytest.mark.parametrize("order", ["auto", 0, 1])
def test_awkward_residuals_give_a_stationary_model(residuals, order):
    model = bias_corrected_autoregression(residuals, order)
    assert model.largest_root <= LARGEST_ROOT + 1e-9
    draws = model.simulate(np.random.default_rng(0), 3)
    assert draws.shape == (3, *residuals.shape)
    assert np.isfinite(draws).all()


def test_an_order_too_long_names_the_longest():
    with pytest.raises(InputError, match="at most 10") as caught:
        fit_autoregression(normal(7, 30), 11)
    assert caught.value.field == "ar_order"
