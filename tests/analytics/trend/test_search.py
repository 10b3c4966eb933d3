from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.trend.exact_search import prove
from analytics.trend.fit import fit_at, hinge_design
from analytics.trend.lattice import running_sums
from analytics.trend.profile import date_profiles
from analytics.trend.refits import refit_against
from analytics.trend.search import best_dates, date_ranges, searchable

SHAPES = {
    "white": lambda noise: noise,
    "walk": np.cumsum,
    "smooth": lambda noise: noise.cumsum().cumsum(),
    "outliers": lambda noise: noise**5,
    "ties": lambda noise: np.round(noise) + np.eye(1, len(noise))[0],
}


def series(shape, length, seed):
    return SHAPES[shape](np.random.default_rng(seed).standard_normal(length))


def every_fit(values, breaks, shortest):
    """Every allowed set of dates, one a row, and its sum of squared residuals."""
    length = len(values)
    dates = np.array(list(combinations(range(shortest, length - shortest + 1), breaks)))
    dates = dates[(np.diff(dates) >= shortest).all(axis=1)]
    basis = np.linalg.qr(np.array([hinge_design(length, one) for one in dates]))[0]
    residuals = values - (basis @ (basis.mT @ values[:, None]))[..., 0]
    return dates, (residuals**2).sum(axis=1)


@st.composite
def problems(draw, fewest=1, most=8, shapes=tuple(SHAPES)):
    breaks, shortest = draw(st.integers(fewest, most)), draw(st.integers(2, 4 if most < 5 else 2))
    slack = draw(st.integers(0, [80, 45, 20, 12, 8, 6, 4, 3][breaks - 1]))
    length = max((breaks + 1) * shortest + slack, 8)
    values = series(draw(st.sampled_from(shapes)), length, draw(st.integers(0, 10**6)))
    return values, breaks, shortest


@given(problems() | problems(most=4))
def test_the_search_equals_brute_force(problem):
    values = problem[0]
    dates, ssr = every_fit(*problem)
    found = best_dates(*problem)
    assert found.exhaustive
    tied = dates[ssr <= ssr.min() + 1e-10 * values.var() * len(values)]
    assert list(found.dates) in tied.tolist()


@given(problems(fewest=2), st.sampled_from([[0.0], [0.25, 0.03, 0.0], [0.9, 0.0]]))
def test_the_exact_search_reaches_the_optimum_from_the_worst_start(problem, shares):
    values, breaks, shortest = searchable(problem[0]), *problem[1:]
    dates, ssr = every_fit(values, breaks, shortest)
    start = dates[ssr.argmax()].copy()
    low, high = date_ranges(len(values), breaks, shortest)
    assert prove(running_sums(values), shortest, low, high, start, np.array(shares), 10**9)
    assert fit_at(values, start).ssr == pytest.approx(ssr.min(), abs=1e-9)


@given(problems(most=5, shapes=("white", "walk", "outliers")))
def test_profiles_equal_brute_force_up_to_the_critical_value(problem):
    values, _, shortest = problem
    dates, ssr = every_fit(*problem)
    profiles = date_profiles(values, best_dates(*problem).dates, shortest, 12.0)
    for column, profile in zip(dates.T, profiles, strict=True):
        candidates = np.unique(column)
        ratios = len(values) * np.log([ssr[column == k].min() / ssr.min() for k in candidates])
        assert profile.exact
        assert profile.dates_up_to(12.0).tolist() == candidates[ratios <= 12].tolist()
        np.testing.assert_allclose(profile.ratios[ratios <= 12], ratios[ratios <= 12], atol=1e-5)
        assert (profile.ratios >= ratios - 1e-5).all()


@pytest.mark.parametrize("slope_change", [0, 1])
def test_a_profile_from_the_grid_is_close_to_the_exact_one(monkeypatch, slope_change):
    values = series("white", 480, 1) + slope_change * np.maximum(np.arange(480) - 241, 0)
    dates = best_dates(values, 3, 15).dates
    exact = date_profiles(values, dates, 15, 5.0)
    monkeypatch.setattr("analytics.trend.profile.pair_count", lambda *_: 10**12)
    for rough, true in zip(date_profiles(values, dates, 15, 5.0), exact, strict=True):
        assert true.exact
        assert not rough.exact
        inside = true.ratios < 4
        np.testing.assert_allclose(rough.ratios[inside], true.ratios[inside], atol=0.5)


@given(problems(most=4, shapes=("white", "walk")), st.integers(0, 10**6))
def test_a_draw_is_refitted_as_by_brute_force(problem, pick):
    values, _, shortest = problem
    dates, ssr = every_fit(*problem)
    truth = dates[pick % len(dates)]
    refits = refit_against(values[None], tuple(truth), shortest)
    held = [ssr[column == date].min() for column, date in zip(dates.T, truth, strict=True)]
    assert refits.exhaustive.all()
    assert refits.dates[0].tolist() == dates[ssr.argmin()].tolist()
    np.testing.assert_allclose(refits.excess[0], held - ssr.min(), atol=1e-7)


@pytest.mark.parametrize("shape", ["white", "walk"])
def test_a_long_search_is_the_same_with_time_reversed(shape):
    # Reversal moves the outer trimming by a period, so the dates must lie clear of it.
    t = np.arange(900)
    values = series(shape, 900, 2) + np.abs(t - 150) - np.abs(t - 750)
    forward, backward = best_dates(values, 6, 30), best_dates(values[::-1].copy(), 6, 30)
    assert forward.exhaustive
    assert [901 - date for date in backward.dates[::-1]] == list(forward.dates)


@pytest.mark.parametrize("budget", [0, 2_000_000])
def test_a_spent_budget_gives_good_dates_marked_not_exhaustive(budget):
    values = series("white", 400, 3)
    exact, hurried = best_dates(values, 7, 8), best_dates(values, 7, 8, budget)
    assert exact.exhaustive
    assert not hurried.exhaustive
    assert np.diff([0, *hurried.dates, 400]).min() >= 8
    assert 1 <= fit_at(values, hurried.dates).ssr / fit_at(values, exact.dates).ssr < 1.01


def test_a_very_long_series_far_from_zero_gives_the_dates_of_its_standard_copy():
    t = np.arange(1, 20_001)
    values = series("white", 20_000, 4) + 0.01 * np.maximum(t - 12_345, 0)
    assert best_dates(1e9 + 3 * values, 1, 1000) == best_dates(values, 1, 1000)
    assert abs(best_dates(values, 1, 1000).dates[0] - 12_345) < 15
