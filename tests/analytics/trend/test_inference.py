import numpy as np
import pytest

from analytics.autoregression import filter_innovations
from analytics.experiments import run_row
from analytics.trend.asymptotic import (
    date_standard_errors,
    estimated_date_margins,
    known_date_margins,
)
from analytics.trend.bootstrap import bootstrap
from analytics.trend.designs import DESIGNS
from analytics.trend.fit import fit_at, hinge_design
from analytics.trend.noise import Resampling, near_unit_root
from analytics.trend.search import best_dates

Z = 1.959963984540054
DATES = (30, 70)
DESIGN = hinge_design(100, DATES)
STEPS = np.arange(1, 101)[:, None] > np.array(DATES)
VALUES = DESIGN @ [5, 0.1, -0.3, 0.4] + np.random.default_rng(0).standard_normal(100)
SLOPES = np.tri(3)  # from the first slope and the changes


def test_the_fit_is_least_squares_on_hinges():
    coefficients, (ssr,), *_ = np.linalg.lstsq(DESIGN, VALUES)
    fit = fit_at(VALUES, DATES)
    assert fit.ssr == pytest.approx(ssr)
    np.testing.assert_allclose(fit.fitted, DESIGN @ coefficients)
    np.testing.assert_allclose(fit.slopes, SLOPES @ coefficients[1:])
    np.testing.assert_allclose(fit.slope_changes, coefficients[2:])


@pytest.mark.parametrize(
    ("margins_of", "design"),
    [(known_date_margins, DESIGN), (estimated_date_margins, np.hstack([DESIGN, STEPS]))],
)
def test_normal_margins_come_from_the_regression_covariance(margins_of, design):
    covariance = Z**2 * 2.5 * np.linalg.inv(design.T @ design)
    margins = margins_of(fit_at(VALUES, DATES), 2.5, 0.95)
    np.testing.assert_allclose(margins.slopes**2, np.diag(SLOPES @ covariance[1:4, 1:4] @ SLOPES.T))
    np.testing.assert_allclose(margins.changes**2, np.diag(covariance)[2:4])
    np.testing.assert_allclose(margins.band**2, np.diag(design @ covariance @ design.T))


def test_a_date_has_the_limit_variance_of_corollary_1():
    # For one break the corollary's integrals come to 4 ψ / (λ (1 − λ) δ² T).
    fit = fit_at(hinge_design(5000, [1500]) @ [0, 1, 0.02], [1500])
    expected = np.sqrt(4 * 3.0 / (0.3 * 0.7 * 0.02**2 * 5000))
    assert date_standard_errors(fit, 3.0)[0] == pytest.approx(expected, rel=0.002)


def test_in_white_noise_the_bootstrap_agrees_with_the_limit_theory():
    noise = np.random.default_rng(1).standard_normal(400)
    values = hinge_design(400, [240]) @ [0, 0, 0.04] + noise
    fit = fit_at(values, best_dates(values, 1, 40).dates)
    drawn = bootstrap(values, fit, 40, 0.95, Resampling(draws=1999, ar_order=0))
    normal = estimated_date_margins(fit, fit.ssr / 400, 0.95)
    assert drawn.critical_values[0] == pytest.approx(Z**2, rel=0.15)
    np.testing.assert_allclose(drawn.margins.slopes, normal.slopes, rtol=0.1)
    np.testing.assert_allclose(drawn.margins.changes, normal.changes, rtol=0.1)


@pytest.mark.parametrize("breaks", [0, 1, 3])
def test_random_walks_are_flagged_and_mild_noise_is_not(breaks):
    def flagged(ar):
        noise = filter_innovations(np.random.default_rng(2).standard_normal((200, 100)), ar).T
        fits = [fit_at(one, best_dates(one, breaks, 20).dates) for one in noise]
        return np.mean([near_unit_root(fit) for fit in fits])

    assert flagged(1.0) >= 0.85
    assert flagged(0.5) <= 0.05


def simulate(name, replications, **row):
    design = next(one for one in DESIGNS if one.name == name)
    found = run_row(design, {**design.rows[0], **row}, replications, seed=0)
    return {measure: estimate.value for measure, estimate in found.items()}


def test_date_sets_cover_in_red_noise_where_the_normal_interval_does_not():
    found = simulate("trend-date-coverage", 200, ar=0.7, slope_change=0.1)
    assert found["bootstrap set covers"] >= 0.9 > found["normal interval covers"]


def test_slope_intervals_cover_where_known_date_ones_do_not():
    found = simulate("trend-slope-coverage", 150, ar=0.4, slope_change=0.1)
    assert found["bootstrap interval covers"] >= 0.9 > found["known-date interval covers"]


def test_the_automatic_count_keeps_its_size_and_has_power():
    assert simulate("trend-automatic-count", 80, ar=0.5)["tests find a break"] <= 0.1
    broken = simulate("trend-automatic-count", 20, ar=0.5, slope_change=0.1)
    assert broken["tests find exactly one"] >= 0.8


def test_red_noise_fools_only_the_naive_tests():
    found = simulate("trend-red-noise", 60, ar=0.7)
    assert found["textbook test rejects"] >= found["white-noise test rejects"] > 0.4
    assert found["red-noise test rejects"] <= 0.15
