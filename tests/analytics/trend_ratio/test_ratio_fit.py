import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import toeplitz

from analytics.experiments import run_row
from analytics.long_run_variance import kernel_weights
from analytics.trend_ratio.designs import DESIGNS
from analytics.trend_ratio.fit import RatioFit
from analytics.trend_ratio.sets import RatioSet, SlopePair, ratio_confidence_set
from trendbreak.published import published_figure


def noisy_pair(count, seed=0):
    noise = np.random.default_rng(seed).standard_normal((count, 2)) @ [[1, 0], [0.5, 1]]
    return noise + np.outer(np.arange(count), [0.06, 0.03])


def residuals_on(columns, values):
    return values - columns @ np.linalg.lstsq(columns, values)[0]


def test_estimators_and_statistics_equal_the_papers_formulas():
    count, null = 70, 1.2
    y1, y2 = noisy_pair(count).T
    t = np.arange(1.0, count + 1)
    smoother = toeplitz(kernel_weights("daniell", 9, count)) / count
    u1, u2 = (residuals_on(np.vander(t, 2), y) for y in (y1, y2))
    d1, d2, dt = y1 - y1.mean(), y2 - y2.mean(), t - t.mean()
    ols = corrected = d1 @ d2 / (d2 @ d2)
    for _ in range(100):
        corrected = ols - u2 @ (d1 - corrected * d2) / (d2 @ d2)
    estimates = {"ols": ols, "bias_corrected": corrected, "iv": dt @ d1 / (dt @ d2)}
    factors = dict.fromkeys(estimates, 1 / (d2 @ d2)) | {"iv": dt @ dt / (dt @ d2) ** 2}

    fit = RatioFit(np.column_stack([y1, y2]))
    assert fit.periods[0].ratios == pytest.approx(estimates)
    for name, statistic in fit.t_statistics(null, "daniell", 9)[0].items():
        errors = d1 - estimates[name] * d2
        variance = errors @ smoother @ errors * factors[name]
        assert statistic == pytest.approx((estimates[name] - null) / math.sqrt(variance))
    errors = u1 - null * u2
    linear = dt @ (d1 - null * d2) / math.sqrt(errors @ smoother @ errors * (dt @ dt))
    assert fit.slope_pairs("daniell", 9)[0].statistics(null) == pytest.approx(linear)


def test_a_break_equals_equations_26_and_27():
    pair, t = noisy_pair(90), np.arange(1.0, 91)
    hinge = np.maximum(t - 55, 0)
    columns = np.column_stack([t - hinge, hinge, np.ones(90), t > 55])
    residuals = residuals_on(columns, pair)
    omega = residuals.T @ toeplitz(kernel_weights("bartlett", 90, 90)) @ residuals / 90
    for index, found in enumerate(RatioFit(pair, 55).slope_pairs("bartlett", 90)):
        g = residuals_on(np.delete(columns, index, axis=1), columns[:, index])
        assert found.slopes == pytest.approx(np.linalg.lstsq(columns, pair)[0][index])
        assert found.covariance == pytest.approx(omega / (g @ g))


@pytest.mark.parametrize(
    ("slopes", "expected"),
    [
        ((0, 5), RatioSet("interval", (-0.75, 0.75))),
        ((5, 0), RatioSet("two_rays", (-4 / 3, 4 / 3))),
        ((6, 3), RatioSet("half_line", (0.75,), "above")),
        ((-6, 3), RatioSet("half_line", (-0.75,), "below")),
        ((1, 1), RatioSet("whole_line")),
        ((0, 3), RatioSet("whole_line")),
    ],
)
def test_every_shape(slopes, expected):
    assert ratio_confidence_set(SlopePair(np.array(slopes, float), np.eye(2)), 3) == expected


@given(st.integers(0, 10**6), st.floats(0.01, 30))
def test_the_set_is_the_ratios_that_are_not_rejected(seed, size):
    generator = np.random.default_rng(seed)
    root = generator.standard_normal((2, 2))
    pair = SlopePair(size * generator.standard_normal(2), root @ root.T)
    found = ratio_confidence_set(pair, 2.5)
    ratios = generator.standard_cauchy(200)
    assert [found.holds(ratio) for ratio in ratios] == list(abs(pair.statistics(ratios)) <= 2.5)


@pytest.mark.parametrize(("design", "row"), [(0, 14), (1, 16), (2, 17), (3, 21)])
def test_a_row_of_each_table(design, row):
    design, settings = DESIGNS[design], DESIGNS[design].rows[row]
    for measure, estimate in run_row(design, settings, 400, seed=0).items():
        printed = published_figure(design.name, settings, measure)
        assert printed.standard_errors_from(estimate, 400) < 4, measure
