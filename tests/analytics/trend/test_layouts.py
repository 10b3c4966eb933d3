"""Gaps, irregular times, weights, seasons and jumps, against literal least squares."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.observations import Observations
from analytics.periods import Frequency, Period
from analytics.series import Series
from analytics.trend.layout import Layout
from analytics.trend.profile import date_profiles
from analytics.trend.refits import refit_against
from analytics.trend.search import best_dates, least_regime

TIMES = ["even", "gaps", "block", "irregular", "clustered"]


def layout_of(times, length, change, shortest, seed, weighted=False, seasonal=False):
    generator = np.random.default_rng(seed)
    size = length + {"gaps": length // 4, "block": shortest + 3}.get(times, 0)
    values = generator.standard_normal(size)
    values += generator.choice([0, 1]) * np.cumsum(generator.standard_normal(size))
    series = Series(values + seasonal * (np.arange(size) % 4), Period.of(1950, 2, Frequency(4)))
    if times == "gaps":
        series.values[generator.choice(np.arange(1, size - 1), size - length, False)] = np.nan
    elif times == "block":
        series.values[length // 2 : length // 2 + size - length] = np.nan
    elif times == "irregular":
        series = Series.at_times(values, 1950 + np.cumsum(generator.uniform(0.01, 0.6, size)))
    elif times == "clustered":
        series = Series.at_times(values, 2000 - np.geomspace(1e6, 1e-2, size))
    if weighted:
        series = replace(series, errors=generator.uniform(0, 3, size))
    observations = Observations.of(series, seasonal=seasonal and times != "clustered")
    return Layout.of(observations, change, shortest)


def design(layout, dates):
    """In the values at the knots, which stays well conditioned however the times cluster."""
    t = layout.observations.clock
    knots = np.array([t[0], *layout.clock[np.array(dates, int) - 1], t[-1]])
    within = np.searchsorted(knots[1:-1], t)[:, None] == np.arange(len(dates) + 1)
    if layout.change == "bend":
        trend = np.array([np.interp(t, knots, unit) for unit in np.eye(len(knots))]).T
    else:
        ramps = within * (t[:, None] - knots[1:])
        ramps = ramps.sum(axis=1, keepdims=True) if layout.change == "jump" else ramps
        trend = np.hstack([within, ramps / np.abs(ramps).max(axis=0)])
    return np.hstack([trend, layout.observations.season])


def residuals(layout, dates):
    x, y, root = design(layout, dates), layout.observations.values, np.sqrt(layout.weights)
    return y - x @ np.linalg.lstsq(x * root[:, None], y * root)[0]


def every_fit(layout, breaks, shortest):
    t = layout.observations.clock
    counts = (t <= layout.clock[:, None]).sum(axis=1)
    dates = [
        one
        for one in combinations(range(1, len(counts) + 1), breaks)
        if np.diff([0, *counts[np.array(one) - 1], len(t)]).min() >= shortest
    ]
    return np.array(dates), np.array([layout.weights @ residuals(layout, d) ** 2 for d in dates])


@st.composite
def problems(draw, seasonal=None):
    change, breaks = draw(st.sampled_from(["bend", "jump", "both"])), draw(st.integers(1, 4))
    seasonal = draw(st.booleans()) if seasonal is None else seasonal
    shortest = draw(st.integers(least_regime(change) + 2 * seasonal, 5))
    length = max((breaks + 1) * shortest + draw(st.integers(0, [30, 14, 7, 4][breaks - 1])), 14)
    times, seed = draw(st.sampled_from(TIMES)), draw(st.integers(0, 10**6))
    layout = layout_of(times, length, change, shortest, seed, draw(st.booleans()), seasonal)
    return layout, breaks, shortest


@settings(max_examples=120)
@given(problems())
def test_dates_fit_and_profiles_equal_brute_force(problem):
    layout, breaks, shortest = problem
    values, (dates, ssr) = layout.observations.values, every_fit(*problem)
    found = best_dates(values, breaks, shortest, layout=layout)
    assert found.exhaustive
    assert list(found.dates) in dates[ssr <= ssr.min() * (1 + 1e-7)].tolist()
    fit = layout.fit(values, found.dates)
    np.testing.assert_allclose(fit.residuals, residuals(layout, found.dates), atol=1e-7)
    assert fit.ssr == pytest.approx(ssr.min())
    for column, profile in zip(
        dates.T, date_profiles(values, found.dates, shortest, 9, layout), strict=True
    ):
        candidates = np.unique(column)
        ratios = len(values) * np.log([ssr[column == k].min() / ssr.min() for k in candidates])
        assert profile.exact
        assert profile.dates_up_to(9).tolist() == candidates[ratios <= 9].tolist()


@given(problems(seasonal=False), st.integers(0, 10**6))
def test_a_draw_is_refitted_as_by_brute_force(problem, pick):
    layout, _, shortest = problem
    dates, ssr = every_fit(*problem)
    truth = dates[pick % len(dates)]
    refits = refit_against(layout.observations.values[None], tuple(truth), shortest, layout)
    held = [ssr[column == date].min() for column, date in zip(dates.T, truth, strict=True)]
    np.testing.assert_allclose(refits.excess[0], held - ssr.min(), atol=1e-6 * ssr.max())


@pytest.mark.parametrize("change", ["bend", "jump", "both"])
def test_estimates_and_variances_are_those_of_the_regression(change):
    layout, dates = layout_of("irregular", 40, change, 5, 0, weighted=True), (12, 25)
    x, root = layout.regressors(dates), np.sqrt(layout.weights)
    estimator = np.linalg.pinv(x * root[:, None])
    coefficients = estimator @ (root * layout.observations.values)
    variances = (estimator**2).sum(axis=1)
    trend = layout.fit(layout.observations.values, dates).trend
    if change != "jump":
        found = np.array(trend.slopes_and_changes())[:, 0, 3:]
        np.testing.assert_allclose(found, [coefficients[2:4], variances[2:4]])
    if change != "bend":
        np.testing.assert_allclose(
            np.array(trend.jumps())[:, 0], [coefficients[-2:], variances[-2:]]
        )
    band = np.array(trend.at(np.arange(1, 41)))[:, 0]
    np.testing.assert_allclose(band, [x @ coefficients, ((x @ estimator) ** 2).sum(axis=1)])


@pytest.mark.parametrize("breaks", [1, 3, 5])
def test_weights_that_are_all_but_equal_give_the_plain_dates(breaks):
    plain = layout_of("even", 400, "bend", 30, breaks)
    errors = 1 + 1e-9 * np.arange(400)
    weighted = Layout.of(replace(plain.observations, errors=errors))
    values = plain.observations.values
    assert (plain.is_plain, weighted.is_plain) == (True, False)
    assert best_dates(values, breaks, 30, layout=weighted) == best_dates(values, breaks, 30)


def test_a_seasonal_search_too_large_to_enumerate_says_so(monkeypatch):
    layout = layout_of("gaps", 120, "bend", 12, 3, seasonal=True)
    exact = best_dates(layout.observations.values, 3, 12, layout=layout)
    monkeypatch.setattr("analytics.trend.seasonal_search.MOST_SETS", 0)
    found = best_dates(layout.observations.values, 3, 12, layout=layout)
    assert (found.dates, found.exhaustive, exact.exhaustive) == (exact.dates, False, True)


def test_a_bend_can_fall_inside_a_long_gap():
    values = np.abs(np.arange(60.0) - 30)
    values[22:36] = np.nan
    layout = Layout.of(Observations.of(Series(values, Period.of(1900))), "bend", 5)
    (date,) = best_dates(layout.observations.values, 1, 5, layout=layout).dates
    assert layout.positions[date - 1] == 30
