from dataclasses import replace

import numpy as np
import pytest

from analytics.observations import Observations
from analytics.outliers import stray_values
from trendbreak.sources.load import load_series, parse_series


def noise(length, seed=0):
    return np.random.default_rng(seed).standard_normal(length)


def strays(values, **options):
    return stray_values(replace(Observations.evenly(values), **options)).tolist()


@pytest.mark.parametrize("places", [[0], [59], [58], [30], [30, 31], [58, 59], [3, 40]])
@pytest.mark.parametrize("slip", [10, 0.1, -1])
def test_a_slipped_point_or_sign_is_found_anywhere(places, slip):
    values = 11 + 0.02 * np.arange(60) + 0.4 * noise(60)
    values[places] *= slip
    assert strays(values) == places


def test_a_slip_shows_in_a_steep_smooth_rise_and_under_a_large_season():
    rising = 300 + 0.02 * np.arange(60.0) ** 2 + 0.1 * noise(60)
    rising[-1] += 9
    assert strays(rising) == [59]
    months = 10 + 10 * np.cos(np.arange(240) * np.pi / 6) + 0.5 * noise(240)
    months[126] += 10  # an ordinary value, but for its month
    assert stray_values(replace(Observations.evenly(months, 1 / 12), seasonal=True)) == [126]


def test_a_value_within_its_stated_error_is_not_stray():
    values, errors = noise(60), np.full(60, 0.5)
    values[5], errors[5] = 15, 10
    assert (strays(values), strays(values, errors=errors)) == ([5], [])


def test_jumps_peaks_and_steep_ends_are_not_stray():
    t = np.arange(60.0)
    for trend in (30.0 * (t > 20), 30.0 * (t > 55), -5 * np.abs(t - 30), 1.15**t):
        assert strays(trend + noise(60)) == []


def test_wet_years_in_skewed_rain_are_seldom_stray():
    generator = np.random.default_rng(1)
    records = [*generator.gamma(2, 100, (100, 80)), *generator.lognormal(5, 0.7, (100, 80))]
    assert np.mean([bool(strays(one)) for one in records]) <= 0.02


@pytest.mark.parametrize(
    "name", ["hadcrut5-global", "gistemp-global-monthly", "nile", "nino34", "forcing-co2"]
)
@pytest.mark.parametrize("end", [1999, 2017, 2025])
def test_real_extremes_are_not_stray_even_at_the_end(name, end):
    own = Observations.of(load_series(parse_series({"catalog": name})))
    assert not stray_values(own.keeping(np.flatnonzero(own.times < end))).size


@pytest.mark.parametrize("place", [30, 59])
@pytest.mark.parametrize("level", [0, 4])
def test_ten_standard_deviations_are_mostly_found(place, level):
    records = level + np.random.default_rng(2).standard_normal((50, 60))
    records[:, place] += 10
    assert np.mean([strays(one) == [place] for one in records]) >= 0.8


def test_a_code_for_missing_is_found_in_rain_and_in_counts():
    generator = np.random.default_rng(3)
    for values, code in [
        (generator.gamma(1, 60, 80), 9999),
        (generator.gamma(3, 20, 80), -999),
        (generator.poisson(3, 80), 99),
        (generator.poisson(0.1, 80), 999),
    ]:
        assert strays(np.where(np.arange(80) == 70, float(code), values)) == [70]


def test_rare_events_and_skewed_anomalies_are_seldom_stray():
    generator = np.random.default_rng(4)
    rare = generator.gamma(1, 30, (60, 100)) * (generator.random((60, 100)) < 0.1)
    anomalies = generator.lognormal(0, 0.7, (60, 100)) - 1.3
    assert np.mean([bool(strays(one)) for one in [*rare, *anomalies]]) <= 0.03


def test_a_pair_at_the_end_does_not_pass_for_skewness():
    assert strays(noise(60) + 20 * (np.arange(60) > 57)) == [58, 59]


def test_the_ends_of_a_random_walk_are_seldom_stray():
    walks = np.random.default_rng(5).standard_normal((200, 60)).cumsum(axis=1)
    assert np.mean([bool(strays(one)) for one in walks]) <= 0.01


def test_the_shortest_series_can_have_a_stray():
    assert strays(noise(8) + 100 * (np.arange(8) == 7)) == [7]
