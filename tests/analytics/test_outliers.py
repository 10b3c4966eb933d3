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
