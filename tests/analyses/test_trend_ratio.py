import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import trendbreak
from analytics.long_run_variance import ANDREWS_CONSTANTS
from trendbreak import InputError

LAND, OCEAN = {"catalog": "noaa-land"}, {"catalog": "noaa-ocean"}


def series(values, start="1950"):
    return {"values": list(map(float, values)), "start": start}


def ratio(numerator=LAND, denominator=OCEAN, **settings):
    spec = {"analysis": "trend_ratio", "numerator": numerator, "denominator": denominator}
    return trendbreak.run(spec | settings)


def random_pair(seed, slope, count=60):
    noise = np.random.default_rng(seed).standard_normal((2, count))
    return noise + np.outer([2 * slope, slope], np.arange(count))


PAIRS = st.builds(random_pair, st.integers(0, 10**6), st.sampled_from([0, 0.01, 0.03, 1, 1000]))


def test_land_warms_faster_than_the_ocean():
    result = ratio(start="1970", null_ratio=1, across_bandwidths=True)
    (period,) = result.periods
    land, ocean = (np.polyfit(np.arange(49), one.values, 1)[0] for one in result.data)
    assert (period.iv, period.numerator.slope) == pytest.approx((land / ocean, 10 * land))
    assert period.confidence_set.bounds[0] > 1
    assert "A ratio of 1 is rejected" in result.verdict
    assert [test.name for test in period.tests] == [
        "linear_in_slopes",
        "iv",
        "ols",
        "bias_corrected",
    ]
    other = next(row for row in period.across_bandwidths if row.b == 0.5)
    assert (
        other.confidence_set == ratio(start="1970", bandwidth={"b": 0.5}).periods[0].confidence_set
    )


@given(PAIRS, st.sampled_from([None, "1979"]), st.sampled_from([0.8, 0.95]))
def test_the_set_holds_the_estimate_and_ends_at_the_level(pair, date, level):
    upper, lower = map(series, pair)
    period = ratio(upper, lower, break_date=date, level=level).periods[-1]
    assert period.confidence_set.ratios.holds(period.iv)
    for end in period.confidence_set.bounds:
        tested = ratio(upper, lower, break_date=date, level=level, null_ratio=end)
        assert tested.periods[-1].tests[0].p_value == pytest.approx(1 - level, abs=1e-6)


@given(PAIRS)
def test_swapping_the_series_inverts_the_set(pair):
    one, other = (
        ratio(*map(series, rows), bandwidth={"b": 0.1}).periods[0] for rows in (pair, pair[::-1])
    )
    assert other.iv == pytest.approx(1 / one.iv)
    inverted = sorted(1 / bound for bound in one.confidence_set.bounds)
    assert other.confidence_set.bounds == pytest.approx(inverted)
    for value in (-30, -0.7, 0.1, 2, 9):
        assert one.confidence_set.ratios.holds(value) == other.confidence_set.ratios.holds(
            1 / value
        )


def test_units_offset_and_starting_year_change_nothing():
    upper, lower = random_pair(1, 0.05)
    plain = ratio(series(upper), series(lower), null_ratio=1.5).periods[0]
    moved = ratio(series(1e6 * upper + 1e9, "-500"), series(lower - 7, "-500"), null_ratio=1.5e6)
    period = moved.periods[0]
    assert np.divide(period.confidence_set.bounds, 1e6) == pytest.approx(
        plain.confidence_set.bounds
    )
    assert [t.p_value for t in period.tests] == pytest.approx([t.p_value for t in plain.tests])


def test_a_denominator_without_any_trend_gives_an_unbounded_set():
    half = np.random.default_rng(0).standard_normal(30)
    result = ratio(series(random_pair(1, 0.1)[0]), series([*half, *half[::-1]]), null_ratio=1)
    assert (result.periods[0].iv, result.periods[0].confidence_set.shape) == (None, "two_rays")
    assert "unbounded" in result.verdict
    assert "cannot be told from zero" in result.verdict


def test_a_shared_swing_that_shortens_the_bandwidth_is_warned_of():
    swing = 2 * np.sin(np.arange(200) / 3)
    upper, lower = random_pair(3, 0.1, 200) + np.outer([2, 1], swing)
    assert "more persistent than this bandwidth" in ratio(series(upper), series(lower)).warnings[-1]


def test_a_random_walk_is_warned_of():
    upper, lower = random_pair(3, 0.1, 200)
    walk = series(np.random.default_rng(0).standard_normal(200).cumsum()) | {"name": "Walk"}
    assert any("unit root in Walk" in text for text in ratio(walk, series(lower)).warnings)
    assert ratio(series(upper), series(lower)).warnings == []


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"denominator": LAND}, "identical"),
        ({"denominator": LAND, "break_date": "1950"}, "identical"),
        ({"break_date": "2017"}, "too near the edge.*1884 to 2013"),
        ({"break_date": "1500"}, "outside the sample"),
        ({"denominator": series(range(30), "1200")}, "do not overlap"),
        ({"start": "2015"}, "at least 5 observations"),
        ({"start": "1990", "unit_root_lags": 20}, "at most 5 lags"),
        (
            {"numerator": series(range(30)), "denominator": series(range(0, 90, 3))},
            "straight lines",
        ),
    ],
)
def test_bad_input_is_named(settings, message):
    with pytest.raises(InputError, match=message):
        ratio(**settings)


@given(
    st.integers(5, 40).flatmap(
        lambda count: st.tuples(
            *[
                st.lists(st.integers(-2, 2), min_size=count, max_size=count)
                | st.just(list(range(count)))
                | st.just([value**2 for value in range(count)])
            ]
            * 2
        )
    ),
    st.sampled_from(list(ANDREWS_CONSTANTS)),
    st.sampled_from(["andrews", {"lags": 0}, {"lags": 500}, {"b": 1}]),
    st.sampled_from([None, "1956"]),
)
def test_any_pair_gives_a_drawable_result_or_an_input_error(pair, kernel, bandwidth, date):
    settings = {"kernel": kernel, "bandwidth": bandwidth, "break_date": date, "null_ratio": 0}
    try:
        result = ratio(*map(series, pair), across_bandwidths=True, **settings)
    except InputError:
        return
    assert json.dumps([chart.to_json() for chart in result.view().charts], allow_nan=False)
