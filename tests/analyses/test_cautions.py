"""What the trend, ratio and robust analyses say where their numbers alone would mislead."""

import numpy as np
import pytest

import trendbreak
from analytics.periods import Period
from analytics.seasonal_cycle import has_seasonal_cycle
from analytics.series import Series
from trendbreak import InputError

T = np.arange(1.0, 121)
NOISE, OTHER = np.random.default_rng(0).standard_normal((2, 120))
KINK = 0.1 * np.maximum(T - 50, 0)


def series(values, start="1901"):
    return {"values": list(values), "start": start}


def run(analysis, values, **settings):
    return trendbreak.run({"analysis": analysis, "series": series(values), "draws": 0} | settings)


def ratio(upper, lower, **settings):
    pair = {"numerator": series(upper), "denominator": series(lower)}
    return trendbreak.run({"analysis": "trend_ratio"} | pair | settings)


def warned(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize("steps", [[], [{"step": "deseasonalize"}]])
@pytest.mark.parametrize(("start", "year"), [("1990-03", 12), ("1990Q2", 4)])
def test_a_seasonal_cycle_is_warned_of_until_it_is_removed(start, year, steps):
    seasonal = series(NOISE + KINK + 3 * np.sin(2 * np.pi * T / year), start) | {"steps": steps}
    results = [
        run("trend", T, series=seasonal),
        run("robust_break", T, series=seasonal),
        ratio(T, T, numerator=seasonal, denominator=series(T + OTHER, start)),
    ]
    assert [warned(one, "has a seasonal cycle") for one in results] == [not steps] * 3


@pytest.mark.parametrize("start", ["1990-01", "1990Q1"])
def test_noise_and_smooth_curves_are_not_taken_for_seasons(start):
    rows = [NOISE, NOISE.cumsum(), OTHER[:40], 0.1 * T + 1e9, T**2, KINK]
    assert not any(has_seasonal_cycle(Series(row, Period.parse(start))) for row in rows)


def test_a_wide_bandwidth_that_shrinks_the_trends_intervals_is_warned_of():
    usual, wide = (run("trend", NOISE + KINK, bandwidth=rule) for rule in ("andrews", {"b": 1}))
    assert np.ptp(wide.segments[-1].interval) < np.ptp(usual.segments[-1].interval) / 2
    assert (warned(usual, "far too narrow"), warned(wide, "far too narrow")) == (False, True)


def test_an_exact_trends_verdict_names_only_the_breaks_that_it_has():
    assert run("trend", KINK + 1e9, breaks=3).verdict.startswith(
        "The series follows a joined trend exactly, with a break in 1950. After 1950 the slope"
    )
    assert "against 0 just before" in run("trend", KINK + 1e9, breaks=1).verdict
    assert "exactly a straight line" in run("trend", 0.1 * T, breaks=1).verdict


def test_the_smallest_p_value_of_99_draws_is_no_close_call():
    clear, few = (run("trend", NOISE + KINK, draws=count, max_breaks=1) for count in (99, 19))
    assert (warned(clear, "close call"), warned(few, "close call")) == (False, True)


def test_short_white_noise_is_not_called_persistent():
    result = run("robust_break", NOISE[:16], date="1908")
    assert result.j > 0.25
    assert "whether or not the noise is persistent" in result.verdict


def test_a_shift_that_rests_on_a_few_values_is_warned_of():
    assert warned(run("robust_break", NOISE + 9 * (T > 118), model="level"), "on 2 observations")
    assert not warned(run("robust_break", NOISE + 9 * (T > 60), model="level"), "outlier")


def test_slopes_before_and_after_get_the_digits_that_tell_them_apart():
    verdict = run("robust_break", 0.15 * T + 1e-3 * KINK + 1e-7 * NOISE).verdict
    assert "from 1.500" in verdict
    assert "to 1.501" in verdict


def test_unnamed_series_are_told_apart():
    assert "times that of Series 2" in ratio(T + NOISE, T + OTHER).verdict
    with pytest.raises(InputError, match="“Series 2” has a gap"):
        ratio(T + NOISE, [1, None, *T[2:]])


@pytest.mark.parametrize("nudge", [-1e-4, 1e-4])
def test_a_ratios_rounded_interval_never_contradicts_its_test(nudge):
    pair = 0.1 * T + NOISE, 0.03 * T + OTHER
    null = ratio(*pair).periods[0].confidence_set.bounds[0] + nudge
    verdict = ratio(*pair, null_ratio=null).verdict
    shown = float(verdict.split("confidence interval ")[1].split()[0])
    assert (null < shown) == ("is rejected" in verdict) == (nudge < 0)


def test_rounding_under_a_large_offset_is_not_taken_for_noise():
    with pytest.raises(InputError, match="straight lines"):
        ratio(0.3 * T + 1e9, 0.1 * T + 1e9)
    with pytest.raises(InputError, match="identical"):
        ratio(0.01 * (T + NOISE) + 1e9, T + NOISE)
    assert {test.series for test in ratio(T + NOISE, 0.1 * T + 1e9).unit_root_tests} == {0}


@pytest.mark.parametrize("settings", [{"level": 1 - 1e-11}, {"bandwidth": {"lags": 10**6}}])
def test_a_ratio_blames_the_setting_that_cannot_be_computed(settings):
    with pytest.raises(InputError) as caught:
        ratio(T + NOISE, T + OTHER, **settings)
    assert caught.value.field in settings


def test_a_level_short_of_1_is_not_shown_as_100_percent():
    assert "99.9999% confidence" in ratio(T + NOISE, T + OTHER, level=0.999999).verdict
