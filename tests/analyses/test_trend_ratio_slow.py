"""Version 2 of `trend_ratio`: slow noise, gaps and seasons, and what is said of them."""

import numpy as np
import pytest

import trendbreak
from analytics import terms
from analytics.noise.slow import fit_slow_noise
from analytics.observations import Observations
from trendbreak.results import Result

LAND, OCEAN = {"catalog": "noaa-land"}, {"catalog": "noaa-ocean"}


def series(values, start="1950", **more):
    return {"values": [None if np.isnan(one) else one for one in values], "start": start, **more}


def ratio(numerator=LAND, denominator=OCEAN, **settings):
    spec = {"analysis": "trend_ratio", "numerator": numerator, "denominator": denominator}
    return trendbreak.run(spec | {"version": 2} | settings)


def random_pair(seed, slope, count=60):
    noise = np.random.default_rng(seed).standard_normal((2, count))
    return noise + np.outer([2 * slope, slope], np.arange(count))


def test_land_against_ocean_in_a_headline():
    result = ratio(start="1970", null_ratio=1)
    assert result.headline.startswith("From 1970 to 2018, NOAA land rose 2.")
    assert result.headline.endswith("A ratio of 1 is ruled out.")
    assert trendbreak.run(result.spec) == result == Result.from_dict(result.to_dict())
    assert "noise-paths" in [chart.key for chart in result.view().charts]
    papers = ratio(start="1970", version=1).periods[0]
    assert result.periods[0].other_noise_set == papers.confidence_set
    assert result.periods[0].iv == papers.iv


@pytest.mark.parametrize("null", [1.2, 1.7, 2.6])
def test_a_ratio_is_tested_by_the_slope_of_the_difference(null):
    upper, lower = random_pair(0, 0.05)
    difference, line = upper - null * lower, terms.line(np.arange(60.0))
    noise = fit_slow_noise(Observations.evenly(difference), terms.without(line, difference), line)
    weights = np.linalg.pinv(line)[1:].T
    literal = noise.p_values(difference @ weights, noise.variances(weights))[0]
    (period,) = ratio(series(upper), series(lower), null_ratio=null).periods
    assert period.tests[0].p_value == pytest.approx(literal, rel=1e-4)


@pytest.mark.parametrize(
    ("slope", "shape"),
    [(0, "whole_line"), (0.017, "two_rays"), (0.1, "interval"), (99, "interval")],
)
def test_the_set_ends_at_the_level_and_inverts_when_the_series_swap(slope, shape):
    upper, lower = map(series, random_pair(4, slope))
    found = ratio(upper, lower).periods[0].confidence_set
    assert found.shape == shape
    for end in found.bounds:
        test = ratio(upper, lower, null_ratio=end).periods[0].tests[0]
        assert test.p_value == pytest.approx(0.05, abs=1e-5)
    swapped = ratio(lower, upper).periods[0].confidence_set
    assert swapped.bounds == pytest.approx(sorted(1 / end for end in found.bounds), rel=1e-5)


@pytest.mark.parametrize("noise", ["slow", "short"])
def test_gaps_and_a_season_give_the_slopes_of_a_literal_regression(noise):
    months = np.arange(240)
    pair = random_pair(1, 0.02, 240) + np.outer([9, 4], np.cos(2 * np.pi * months / 12))
    pair[0, 40:75], pair[1, ::7] = np.nan, np.nan
    kept = np.isfinite(pair).all(axis=0)
    design = np.column_stack([months, np.eye(12)[months % 12]])[kept]
    upper, lower = np.linalg.lstsq(design, pair.T[kept])[0][0]
    result = ratio(*(series(one, "1980-01") for one in pair), noise=noise, end="1999-12")
    (period,) = result.periods
    assert (period.iv, period.numerator.slope) == pytest.approx((upper / lower, 120 * upper))
    squares = np.linalg.lstsq(design, pair[0, kept])[1][0]
    error = np.sqrt(squares / (kept.sum() - 13) * np.linalg.inv(design.T @ design)[0, 0])
    width = np.ptp(period.numerator.interval) / (2 * 1.97 * 120 * error)
    assert 0.8 < width < {"short": 1.2, "slow": 3}[noise]
    assert result.sample.observations == kept.sum()
    assert result.view().charts


def test_monthly_and_annual_values_agree():
    generator = np.random.default_rng(2)
    swings = generator.standard_normal((2, 600)).cumsum(axis=1)
    pair = random_pair(2, 0.01, 600) + 0.03 * swings
    monthly = ratio(*(series(one, "1950-01") for one in pair))
    annual = ratio(*(series(one.reshape(-1, 12).mean(axis=1)) for one in pair))
    widths = [np.ptp(one.periods[0].confidence_set.bounds) for one in (monthly, annual)]
    assert widths[0] == pytest.approx(widths[1], rel=0.35)


def test_too_small_a_bandwidth_is_warned_of_and_widened():
    months = np.arange(480)
    calm = random_pair(3, 0.02, 480)
    swinging = calm + [[0.7], [0]] * np.sin(2 * np.pi * months / 150)

    def on_the_bandwidth(pair, **settings):
        result = ratio(*(series(one, "1980-01") for one in pair), noise="short", **settings)
        return [one for one in result.advice if "Andrews' rule is too small" in one.text]

    (advice,) = on_the_bandwidth(swinging - [[0], [0.8]] * random_pair(3, 0, 480))
    assert advice.severity == "caution"
    assert not on_the_bandwidth(swinging, **advice.change)
    assert not on_the_bandwidth(calm)


def test_where_the_noises_disagree_both_answers_say_so():
    (period,) = ratio(start="1970").periods
    between = (period.confidence_set.bounds[0] + period.other_noise_set.bounds[0]) / 2
    slow, short = (ratio(start="1970", null_ratio=between, noise=one) for one in ("slow", "short"))
    assert "The papers' treatment of the noise rejects" in slow.verdict
    assert "slow natural swings does not reject" in short.verdict
    assert {"noise": "slow"} in [one.change for one in short.advice if one.severity == "caution"]


def test_a_ratio_that_drifts_is_offered_a_later_start():
    years = np.arange(150.0)
    upper, lower = 0.05 * random_pair(5, 0, 150) + [0.06 * np.maximum(years - 70, 0), 0.02 * years]
    pair = series(upper), series(lower)
    (advice,) = (one for one in ratio(*pair).advice if one.severity == "caution")
    later = ratio(*pair, **advice.change)
    assert advice.text not in later.warnings
    assert later.periods[0].confidence_set.ratios.holds(3)


def test_long_names_leave_the_headline_short():
    pair = (series(one, name=f"{i} " * 30) for i, one in enumerate(random_pair(0, 0.2)))
    assert len(ratio(*pair, break_date="1980", null_ratio=1).headline.split()) <= 40


def test_a_stray_value_is_named_in_the_headline_of_version_2_alone():
    upper, lower = random_pair(0, 0.05)
    upper[-3] *= 10
    pair = series(upper), series(lower)
    assert ratio(*pair).headline.endswith("A stray value (2007) may distort this.")
    assert "stray" not in ratio(*pair, version=1).headline


def test_a_series_without_a_clear_trend_is_not_said_to_have_risen():
    upper, lower = random_pair(0, 0.2)
    result = ratio(series(upper - 0.395 * np.arange(60)), series(lower))
    assert result.periods[0].confidence_set.bounds[0] < 0 < result.periods[0].iv
    assert "rose" not in result.headline


def test_units_that_start_with_a_number_stay_apart_from_the_ratio():
    result = ratio({"catalog": "nile"}, {"catalog": "forcing-ghg"})
    assert all("× 10⁸ m³ per W/m²" in text for text in (result.headline, result.verdict))


def test_an_exact_line_is_not_called_curved():
    result = ratio(series(random_pair(0, 0.05)[0]), series(np.arange(60.0)))
    assert not any("No straight line" in text for text in result.warnings)


def test_no_point_of_the_curve_is_a_rounded_twin_of_another():
    for start in range(1880, 1900):
        (period,) = ratio(start=str(start), noise="short").periods
        assert np.diff(period.p_value_curve.ratios).min() > 1e-12
