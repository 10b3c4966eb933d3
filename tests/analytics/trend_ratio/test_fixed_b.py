import numpy as np
import pytest
from scipy import integrate, linalg, stats

from analytics.errors import InputError
from analytics.long_run_variance import ANDREWS_CONSTANTS, kernel_weights
from analytics.trend_ratio.fit import RatioFit
from analytics.trend_ratio.fixed_b import FixedB, FixedBDesign

SETTINGS = [*(("daniell", b) for b in (0.02, 0.05, 0.1, 0.2, 0.5, 1)), ("bartlett", 1)]


def regressors(count, break_after=None):
    return RatioFit(np.random.default_rng(0).random((count, 2)), break_after).regressors()


def literal_weights(columns, kernel, bandwidth):
    count = len(columns)
    maker = np.eye(count) - columns @ columns.T
    smoother = linalg.toeplitz(kernel_weights(kernel, bandwidth, count))
    return np.linalg.eigvalsh(maker @ smoother @ maker / count)


@pytest.mark.parametrize(
    ("break_after", "expected"),
    [
        (None, [2.051, 2.206, 2.524, 3.477, 10.435, 41.719, 6.459]),
        (240, [2.096, 2.347, 2.945, 5.267, 29.002, 108.617, 8.394]),
    ],
)
def test_critical_values_at_432_months(break_after, expected):
    design = FixedBDesign(regressors(432, break_after))
    found = [design.distribution(kernel, 432 * b).critical_value(0.95) for kernel, b in SETTINGS]
    assert found == pytest.approx(expected, abs=6e-4)


@pytest.mark.parametrize("kernel", ANDREWS_CONSTANTS)
@pytest.mark.parametrize(("count", "break_after"), [(12, 5), (160, None), (161, 80), (400, 9)])
def test_reduction_equals_all_eigenvalues(kernel, count, break_after):
    columns = regressors(count, break_after)
    for bandwidth in (0, 2.5, 0.03 * count, 0.25 * count):
        weights = literal_weights(columns, kernel, bandwidth)
        literal = FixedB(weights, np.ones(count)).critical_value(0.95)
        found = FixedBDesign(columns).distribution(kernel, bandwidth).critical_value(0.95)
        assert found == pytest.approx(literal, rel=5e-5)


@pytest.mark.parametrize("count", [5, 40, 20_000])
def test_without_lags_it_is_students_t(count):
    law = FixedBDesign(regressors(count)).distribution("bartlett", 0)
    statistics = np.array([0.001, 0.5, 2, 5])
    expected = 2 * stats.t.sf(statistics * np.sqrt((count - 2) / count), count - 2)
    assert law.p_values(statistics) == pytest.approx(expected, abs=1e-9)


def test_p_values_equal_craigs_formula():
    weights = literal_weights(regressors(60), "parzen", 30).clip(0)
    for t in (0.3, 3, 12):
        craig, _ = integrate.quad(
            lambda angle, t=t: np.prod(1 + t**2 * weights / np.sin(angle) ** 2) ** -0.5,
            0,
            np.pi / 2,
        )
        assert FixedB(weights, np.ones(60)).p_values(t) == pytest.approx(
            2 * craig / np.pi, abs=1e-8
        )


def test_negative_weights_agree_with_simulation():
    weights = np.array([0.5, 0.2, 0.05, -0.03, -0.01])
    squares = np.random.default_rng(1).chisquare(1, (400_000, 6))
    for t in (1, 8, 100):
        simulated = np.mean(squares[:, 0] > t**2 * (squares[:, 1:] @ weights))
        error = np.sqrt(simulated * (1 - simulated) / len(squares))
        assert FixedB(weights, np.ones(5)).p_values(t) == pytest.approx(simulated, abs=4 * error)


def test_a_variance_that_is_often_negative_has_no_critical_value():
    law = FixedBDesign(regressors(100, 50)).distribution("tukey_hanning", 50)
    with pytest.raises(InputError, match="so often negative"):
        law.critical_value(0.95)
