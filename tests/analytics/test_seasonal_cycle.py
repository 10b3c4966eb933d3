import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from analytics.periods import Period
from analytics.seasonal_cycle import cycle_columns, fit_cycle, has_seasonal_cycle
from analytics.series import Series

MONTHS = np.arange(240) / 12


def wave(times):
    return np.sin(2 * np.pi * times) + 0.4 * np.cos(4 * np.pi * times)


def sampled(kind, signal, generator):
    if kind == "irregular":
        times = 2000 + np.sort(generator.uniform(0, 20, 240))
        return Series.at_times(signal(times - 2000), times)
    values = signal(MONTHS)
    if kind == "gaps":
        values[1:-1][generator.random(238) < 0.2] = np.nan
        values[100:160] = np.nan
    return Series(values, Period.parse("2000-01"))


@pytest.mark.parametrize("kind", ["complete", "gaps", "irregular"])
def test_a_steep_curved_trend_does_not_leak_into_the_cycle(kind):
    series = sampled(kind, lambda t: 50 * t + t**3 + wave(t), np.random.default_rng(0))
    error = (fit_cycle(series).values - wave(series.years))[series.present]
    assert_allclose(error, error.mean(), atol=1e-5)
    assert has_seasonal_cycle(series)


@pytest.mark.parametrize("kind", ["complete", "gaps", "irregular"])
@pytest.mark.parametrize("persistence", [0, 0.9, 1])
def test_noise_is_no_cycle_and_hides_no_strong_one(kind, persistence):
    generator = np.random.default_rng(1)

    def found(size):
        def signal(times):
            noise = lfilter([1], [1, -persistence], generator.normal(size=len(times)))
            return np.exp(times / 4) + noise + size * wave(times)

        return sum(has_seasonal_cycle(sampled(kind, signal, generator)) for _ in range(15))

    assert found(0) <= 1
    assert found(3) == 15


@pytest.mark.parametrize(
    "curve", [np.exp, np.sqrt, lambda t: np.abs(t - 9), lambda t: 1.0 * (t > 9)]
)
def test_a_trend_without_noise_is_no_cycle(curve):
    assert not has_seasonal_cycle(Series(curve(MONTHS), Period.parse("2000-01")))


def test_seasons_that_are_never_observed_get_no_column():
    summers = Series(np.where(np.arange(240) % 12 < 3, MONTHS, np.nan), Period.parse("2000-06"))
    twice = Series.at_times(np.ones(80), 2000.2 + np.arange(80) / 2)
    assert [cycle_columns(one).shape[1] for one in (summers, twice)] == [2, 1]
