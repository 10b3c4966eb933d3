import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from analytics.errors import InputError
from analytics.periods import Frequency, Period
from analytics.series import Series
from analytics.steps.combine import mean_of, sum_of
from analytics.steps.means import calendar_mean, seasonal_mean
from analytics.steps.seasons import anomaly, deseasonalize
from analytics.steps.transforms import difference, interpolate, log, scale

NAN = np.nan


def series(values, start="1990", **labels):
    return Series(np.array(values, dtype=float), Period.parse(start), **labels)


def by_period(one):
    return {one.date(t): value for t, value in enumerate(one.values, 1) if not np.isnan(value)}


@st.composite
def gappy_months(draw):
    values = np.random.default_rng(draw(st.integers(0, 99))).normal(size=draw(st.integers(60, 90)))
    values[draw(st.lists(st.integers(0, 59), max_size=2))] = NAN
    return series(values, f"{draw(st.sampled_from([-3, 1990]))}-{draw(st.integers(1, 12))}")


@given(gappy_months(), st.integers(1, 12), st.integers(1, 12))
def test_a_seasonal_mean_equals_a_loop_over_years(monthly, last, length):
    known, expected = by_period(monthly), {}
    for year in range(monthly.start.year, monthly.end.year + 1):
        end = Period.of(year, last, Frequency.MONTHLY)
        values = [known.get(str(end.shifted(-back))) for back in range(length)]
        if None not in values:
            expected[str(year)] = np.mean(values)
    months = [(last - back - 1) % 12 + 1 for back in reversed(range(length))]
    assert by_period(seasonal_mean(monthly, months)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("frequency", "rule"), [(Frequency.ANNUAL, "Y"), (Frequency.QUARTERLY, "Q")]
)
def test_calendar_means_equal_those_of_pandas(frequency, rule):
    values = np.random.default_rng(0).normal(size=70)
    values[30] = NAN
    groups = pd.Series(values).groupby(
        pd.period_range("1990-05", periods=70, freq="M").asfreq(rule)
    )
    whole = groups.mean()[groups.count() == 12 // frequency]
    found = calendar_mean(series(values, "1990-05"), frequency)
    assert by_period(found) == pytest.approx({str(key): value for key, value in whole.items()})


def test_incomplete_years_are_dropped_or_kept_and_always_named():
    monthly = series(range(34), "1990-02")
    strict = calendar_mean(monthly, Frequency.ANNUAL)
    assert by_period(strict) == {"1991": 16.5}
    assert "dropped: 1990 and 1992" in strict.notes[0]
    lenient = calendar_mean(monthly, Frequency.ANNUAL, max_missing=1)
    assert lenient.values.tolist() == [5, 16.5, 28]
    assert "values present: 1990 and 1992" in lenient.notes[0]


def test_a_season_of_whole_quarters():
    assert by_period(seasonal_mean(series(range(8), "1990Q1"), [10, 11, 12, 1, 2, 3])) == {
        "1991": 3.5
    }


def test_anomalies_are_taken_month_by_month():
    cycle = np.tile(np.arange(12.0) ** 2, 4)
    monthly = series((cycle + np.repeat([0, 1, 3, 7], 12))[2:], "1990-03")
    found = anomaly(monthly, Period.of(1991), Period.of(1992))
    assert_allclose(found.values, np.repeat([-2, -1, 1, 5], 12)[2:])


def test_a_base_period_with_gaps_is_flagged():
    found = anomaly(series([1, NAN, 3, 10]), Period.of(1990), Period.of(1992))
    assert_array_equal(found.values, [-1, NAN, 1, 8])
    assert "lacks 1 of its 3" in found.notes[0]


@pytest.mark.parametrize(("start", "parts"), [("1990-04", 12), ("1990Q2", 4)])
def test_removing_the_cycle_leaves_a_trend_straight(start, parts):
    time = np.arange(53)
    line = 14 + 0.3 * time
    found = deseasonalize(series(line + np.sin(2 * np.pi * time / parts), start))
    assert_allclose(found.values, line)


def test_growth_rates_from_log_difference_and_scale():
    logged = log(series(np.exp([0, 0.01, 0.03]), "1990Q4", units="index"))
    rate = scale(difference(logged), 400, units="% a year")
    assert by_period(rate) == pytest.approx({"1991Q1": 4, "1991Q2": 8})
    assert (logged.logged, rate.logged, rate.units) == (True, False, "% a year")


def test_only_short_inner_gaps_are_filled_and_they_are_named():
    found = interpolate(series([NAN, 0, NAN, NAN, 3, NAN, NAN, NAN, 9, NAN]), max_gap=2)
    assert_array_equal(found.values, [0, 1, 2, 3, NAN, NAN, NAN, 9])
    assert "interpolated: 1992 and 1993" in found.notes[0]


def test_sums_and_means_share_the_calendar_and_keep_notes():
    first = series([1, 2, NAN, 4], units="K", notes=("Filled.",))
    second = series([10, 20, 30, 40], "1991", units="K")
    assert by_period(sum_of([first, second])) == {"1991": 12, "1993": 34}
    mean = mean_of([first, second])
    assert (by_period(mean), mean.units, mean.notes) == ({"1991": 6, "1993": 17}, "K", ("Filled.",))
    assert "mixes units" in sum_of([first, series([1, 2], units="W")]).notes[-1]


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (lambda: log(series([1, 0, 2])), "is 0 in 1991"),
        (lambda: difference(series([1, 2]), 2), "at least 3"),
        (lambda: deseasonalize(series(range(30))), "is annual"),
        (lambda: deseasonalize(series(range(18), "1990-01")), "two years"),
        (lambda: seasonal_mean(series(range(30)), [6, 7, 8]), "no seasons"),
        (lambda: seasonal_mean(series(range(30), "1990Q1"), [6, 7, 8]), "whole quarters"),
        (lambda: calendar_mean(series(range(9), "1990-01"), Frequency.ANNUAL), "no complete year"),
        (lambda: calendar_mean(series(range(9)), Frequency.QUARTERLY), "no quarterly means"),
        (lambda: anomaly(series(range(9)), Period.of(1961), Period.of(1990)), "1990 to 1998"),
        (lambda: interpolate(series([1, NAN, np.inf]), 3), "infinite in 1992"),
        (lambda: mean_of([series([1, 2]), series([1, 2], "1990Q1")]), "step annual_mean"),
    ],
)
def test_a_step_that_cannot_apply_says_why(step, cause):
    with pytest.raises(InputError, match=cause):
        step()
