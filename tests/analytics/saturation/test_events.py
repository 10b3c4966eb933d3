"""What is said of each event, against literal refits."""

import numpy as np
import pytest

from analytics.saturation.estimates import (
    Event,
    corrected_size,
    fit_of,
    mistimed_power,
    peak_effect,
    rival_positions,
)
from analytics.saturation.forecasts import forecast_through
from analytics.saturation.known_dates import agreement, superposed_epochs
from analytics.saturation.regression import Terms, regression_of
from analytics.saturation.shapes import CoefficientBreak, built_in

FUNCTION_A = built_in("volcanic_a")


@pytest.fixture
def series():
    return 15 + np.random.default_rng(0).standard_normal(80) - 8 * FUNCTION_A.column(30, 80)


def test_estimates_are_least_squares_in_the_original_units(series):
    other = 300 + 20 * np.random.default_rng(1).standard_normal(80)
    shapes = [FUNCTION_A, CoefficientBreak("x", 0, of_lag=False), CoefficientBreak("y", 0, True)]
    regression = regression_of(series, Terms(shapes, ar=1, trend=True, regressors=[other]))
    fit = fit_of(regression, np.array([29, 79 + 49, 2 * 79 + 59]))
    t = np.arange(1, 80)
    forced = [np.ones(79), t + 1, series[:-1], other[1:]]
    breaks = [other[1:] * (t >= 50), (series[:-1] - series.mean()) * (t >= 60)]
    regressors = np.column_stack([*forced, FUNCTION_A.column(29, 79), *breaks])
    expected, (ssr,), *_ = np.linalg.lstsq(regressors, series[1:])
    errors = np.sqrt(ssr / 72 * np.linalg.inv(regressors.T @ regressors).diagonal())
    assert [event.position for event in fit.events] == [30, 50, 60]
    assert [*fit.forced, *(event.size for event in fit.events)] == pytest.approx(expected)
    assert [*fit.forced_errors, *(e.standard_error for e in fit.events)] == pytest.approx(errors)
    assert fit.ssr == pytest.approx(ssr)
    assert fit.fitted == pytest.approx(regressors @ expected)


def test_the_peak_includes_the_echo_through_the_lags():
    shape = built_in("volcanic_b")
    walk = np.random.default_rng(0).standard_normal(80).cumsum()
    fit = fit_of(regression_of(walk, Terms([shape], ar=1)), np.array([29]))
    (rho,), (event,) = fit.lag_coefficients, fit.events
    assert peak_effect(fit, event) == pytest.approx(event.size * shape.profile @ [rho**2, rho, 1])


def test_rival_dates_are_those_whose_refit_is_nearly_as_good():
    values = np.random.default_rng(0).standard_normal(80) + (np.arange(80) >= 40)
    regression = regression_of(values, Terms([built_in("step")]))
    sums = np.array([fit_of(regression, np.array([date])).ssr for date in range(1, 80)])
    fit = fit_of(regression, np.array([1 + sums.argmin()]))
    expected = 1 + np.flatnonzero(80 * np.log(sums / sums.min()) <= 3.841459)
    assert len(expected) > 1
    assert rival_positions(fit, fit.events[0], 0.95).tolist() == expected.tolist()


def test_the_correction_removes_most_of_the_bias_of_selection():
    drawn = np.random.default_rng(0).normal(-2.5, 1, 4000)
    kept = drawn[drawn < -2.576]
    corrected = [corrected_size(Event(FUNCTION_A, 0, 0, t, 1.0, t), 0.01) for t in kept]
    assert abs(np.mean(corrected) + 2.5) < abs(kept.mean() + 2.5) / 3


def test_equation_24_falls_to_the_level_beyond_the_shape():
    from scipy.stats import norm

    centre = 4 * (0.5859 * 0.2949 + 0.2949 * 0.1192) / (0.5859**2 + 0.2949**2 + 0.1192**2)
    power = mistimed_power(FUNCTION_A, -4, 0.05)
    assert power[1] == pytest.approx(norm.sf(1.96 - centre) + norm.cdf(-1.96 - centre), abs=1e-3)
    assert power[3] == pytest.approx(0.05)


def test_potency_and_gauge_count_within_the_tolerance():
    found, listed, years = np.array([10, 21, 50]), np.array([10, 20, 80, 90]), np.arange(100)
    exact, loose = (agreement(found, listed, years, tolerance) for tolerance in (0, 1))
    assert (exact.potency, exact.gauge) == (1 / 4, 2 / 96)
    assert (loose.potency, loose.gauge) == (2 / 4, 1 / 88)
    assert agreement(found, listed[:0], years, 1).potency is None


def test_epochs_are_measured_from_the_periods_before(series):
    composite = superposed_epochs(series, np.array([2, 30, 50, 78]), 5, 10, 0.95, 200, seed=0)
    by_hand = [series[at - 5 : at + 11] - series[at - 5 : at].mean() for at in (30, 50)]
    assert composite.count == 2
    assert composite.mean == pytest.approx(np.mean(by_hand, axis=0))
    assert composite.mean[5] < composite.chance_band[0, 5] < 0 < composite.chance_band[1, 5]


def test_forecasts_are_those_of_the_three_models(series):
    made = forecast_through(series, 30, FUNCTION_A)
    regressors = np.column_stack([np.ones(30), series[:30], FUNCTION_A.column(29, 30)])
    mean, rho, size = np.linalg.lstsq(regressors, series[1:31])[0]
    path = np.append(FUNCTION_A.profile[1:], 0)
    assert made.indicator == pytest.approx(mean + rho * series[30:33] + size * path)
    mean, rho = np.linalg.lstsq(regressors[:, :2], series[1:31])[0]
    assert made.autoregression == pytest.approx(mean + rho * series[30:33])
    assert made.robust == pytest.approx(series[30:33] + rho * np.diff(series[29:33]))
    assert forecast_through(series, 79, FUNCTION_A) is None
