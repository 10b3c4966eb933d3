from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from analytics.errors import InputError
from analytics.periods import Period
from analytics.series import Series
from analytics.steps.filter import choose_lags, filter_modes

LENGTH, LEAD = 60, 2


def series(values, start="1900", name="y"):
    return Series(np.array(values, dtype=float), Period.parse(start), name)


def world(seed, targets=1):
    """Two modes from 1898, and series from 1900 that depend weakly on their lags."""
    random = np.random.default_rng(seed)
    modes = random.normal(size=(2, LENGTH + LEAD))
    lagged = {(m, lag): modes[m, LEAD - lag :][:LENGTH] for m in range(2) for lag in range(3)}
    signal = 0.3 * random.normal(size=6) @ np.array(list(lagged.values()))
    group = signal + 0.02 * np.arange(LENGTH) + random.normal(size=(targets, LENGTH))
    return [series(y) for y in group], [series(x, "1898", "x") for x in modes], lagged


def regression(y, columns, trend):
    design = np.column_stack([np.vander(np.arange(len(y)), 1 + trend), *columns])
    coefficients = np.linalg.lstsq(design, y)[0]
    return coefficients[1 + trend :], np.sum((y - design @ coefficients) ** 2)


@given(
    st.integers(0, 999), st.integers(1, 3), st.booleans(), st.sampled_from(["bic", "bic_subset"])
)
def test_the_chosen_lags_equal_a_brute_force_search(seed, targets, trend, search):
    group, modes, lagged = world(seed, targets)

    def bic(terms):
        fits = [regression(y.values, [lagged[term] for term in terms], trend)[1] for y in group]
        return sum(LENGTH * np.log(ssr) + len(terms) * np.log(LENGTH) for ssr in fits)

    if search == "bic":
        candidates = [((0, a), (1, b)) for a, b in product(range(3), repeat=2)]
    else:
        candidates = [terms for size in range(7) for terms in combinations(lagged, size)]
    lags = choose_lags(group, modes, 2, trend, search)
    assert tuple((m, lag) for m in range(2) for lag in lags[m]) == min(candidates, key=bic)


@pytest.mark.parametrize("trend", [False, True])
def test_what_is_removed_is_the_modes_part_of_a_regression(trend):
    (y,), modes, lagged = world(1)
    columns = np.array([lagged[0, 0], lagged[1, 1], lagged[1, 2]])
    coefficients, _ = regression(y.values, columns, trend)
    part = coefficients @ columns
    found = filter_modes(y, modes, [[0], [1, 2]], trend)
    assert_allclose([c for effect in found.effects for c in effect.coefficients], coefficients)
    assert_allclose(found.removed.values, part - part.mean(), atol=1e-12)
    assert_allclose(sum(effect.removed.values for effect in found.effects), found.removed.values)
    assert_allclose(found.after.values + found.removed.values, y.values)
    assert "“x” at lag 0 and “x” at lags 1 and 2" in found.after.notes[-1]


def test_a_trend_in_the_regression_keeps_a_trending_mode_from_taking_the_warming():
    line = 0.02 * np.arange(LENGTH)
    mode = series(line + 0.1 * np.random.default_rng(0).normal(size=LENGTH))
    assert_allclose(filter_modes(series(line), [mode], [[0]], True).after.values, line, atol=1e-12)
    assert np.ptp(filter_modes(series(line), [mode], [[0]]).after.values) < np.ptp(line) / 2


def test_a_monthly_mode_is_averaged_and_its_lag_sets_the_span():
    months = np.random.default_rng(0).normal(size=12 * 20)
    y = series([5, 5, *(3 + 2 * months.reshape(20, 12).mean(axis=1)), 5])
    found = filter_modes(y, [series(months, "1900-01")], [[2]])
    assert (str(found.after.start), str(found.after.end)) == ("1902", "1921")
    assert found.effects[0].coefficients == pytest.approx((2,))


def test_an_incomplete_year_of_a_mode_is_named_only_if_the_filter_reaches_it():
    random = np.random.default_rng(0)
    mode = series(random.normal(size=12 * 30), "1890-07")
    notes = filter_modes(series(random.normal(size=30)), [mode], [[1]]).after.notes
    assert notes[0].endswith("year was dropped: 1920.")


def test_no_lag_removes_nothing_and_says_so():
    (y,), modes, _ = world(2)
    found = filter_modes(y, modes, [[], []])
    assert_allclose(found.after.values, y.values)
    assert "kept no lag" in found.after.notes[-1]


def test_refusals_name_the_way_out():
    (y,), (mode, _), _ = world(3)
    with pytest.raises(InputError, match="Remove that mode"):
        filter_modes(y, [mode, mode], [[0], [0]])
    with pytest.raises(InputError, match="Remove that mode"):
        filter_modes(y, [series(np.ones(LENGTH))], [[0]])
    with pytest.raises(InputError, match="step annual_mean"):
        filter_modes(series(y.values, "1900-01"), [mode], [[0]])
    with pytest.raises(InputError, match="there are 4"):
        filter_modes(y, [series([1, 3, 2, 5])], [[0]])
    with pytest.raises(InputError, match="Lower max_lag"):
        choose_lags([y], [mode] * 4, 30)
