import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trendbreak
from analytics.autoregression import filter_innovations
from analytics.draws import using_threads
from trendbreak import InputError
from trendbreak.specs.paths import with_value

NOISE = np.random.default_rng(0).standard_normal((3, 100))
SHIFTING = NOISE[0] * np.repeat([1, 3], [70, 30]) + np.repeat([0, 3], [30, 70])


def run(series, **more):
    if isinstance(series, str):
        series = {"catalog": series}
    elif not isinstance(series, dict):
        series = {"values": np.asarray(series, dtype=float).tolist(), "start": "1"}
    spec = {"analysis": "mean_variance", "version": 2, "series": series, "draws": 199}
    return trendbreak.run(spec | more)


def test_the_nile_fell():
    result = run("nile")
    assert (result.coefficient_dates, result.variance_dates, result.trend) == (["1898"], [], False)
    assert "(1871–1970) fell from 1,098 to 850" in result.headline
    assert [one.date for one in result.finding.dates] == ["1898"]
    assert "noise-paths" in [chart.key for chart in result.view().charts]
    assert "whitened" in result.view().methods
    with using_threads(1):
        assert trendbreak.run(result.spec) == result


@pytest.mark.parametrize("record", ["hadcrut5-global", "gistemp-global", "gistemp-global-monthly"])
def test_warming_is_a_trend_that_changed_and_no_change_in_variance(record):
    result = run(record)
    assert result.trend
    assert result.finding.conclusion == "evidence of a change in coefficients"
    assert max(result.variances) < 0.2**2


def test_steady_warming_gets_its_rate():
    result = run("hadcrut5-global", start="1970", end="2023")
    assert result.breaks == []
    assert re.search(r"rose by 0\.(19|20) °C per decade", result.headline)


def test_the_paper_s_estimates_stay():
    counts = {"coefficient_breaks": 1, "variance_breaks": 1, "trend": False}
    slow, short = run(SHIFTING, **counts), run(SHIFTING, **counts, noise="short")
    assert slow.fitted == short.fitted
    assert set(slow.papers_tests) == set(short.tests)
    assert {test.name for test in slow.tests} == {"sup_wald_3", "sup_lr_2", "sup_wald_4"}
    assert all(test.p_value < 0.05 for test in slow.tests)
    assert all(one.date in one.confidence_set for one in slow.breaks)


def test_slow_swings_and_fat_tails_seldom_pass_for_breaks():
    generator, found = np.random.default_rng(1), []
    for _ in range(40):
        swings = filter_innovations(0.4 * generator.standard_normal(200), 0.92)[100:]
        result = run(swings + generator.standard_t(4, 100) / 2**0.5, draws=39, trend=False)
        theirs = "does not allow for slow natural swings" in result.verdict
        found.append([bool(result.coefficient_dates), bool(result.variance_dates), theirs])
    in_mean, in_variance, only_the_paper_s = np.sum(found, axis=0)
    assert max(in_mean, in_variance) <= 5  # 5% tests pass this 1 time in 70
    assert only_the_paper_s > 0


@pytest.mark.parametrize("means", [(0, 5, 0, 5), (0, 0, 5, 0), (0, 5, 0, 5, 0)])
def test_large_shifts_do_not_hide_each_other(means):
    result = run(NOISE[0] + np.repeat(means, 100 // len(means)), max_coefficient_breaks=5)
    dates = 100 // len(means) * (1 + np.flatnonzero(np.diff(means)))
    assert (result.coefficient_dates, result.variance_dates) == (list(map(str, dates)), [])


def test_slow_swings_do_not_date_a_change_in_the_variance():
    shocks = np.random.default_rng(2).standard_normal(1200) * np.repeat([2, 1], [300, 900])
    swing = 6 * np.sin(np.arange(1200) / 25) * (np.arange(1200) > 800)
    monthly = {"values": (filter_innovations(shocks, 0.8) + swing).tolist(), "start": "1900-01"}
    result = run(monthly, coefficient_breaks=0, variance_breaks=1, trend=False)
    assert int(result.variance_dates[0][:4]) == pytest.approx(1925, abs=3)
    assert "short-term variability" in result.headline


def test_a_seasonal_cycle_is_no_variance():
    cycle = 10 * np.sin(np.arange(300) * np.pi / 6)
    monthly = {"values": (NOISE.ravel() + cycle).tolist(), "start": "1990-01"}
    assert run(monthly).variances == pytest.approx([1], abs=0.15)
    assert run(monthly, seasonal=False, variance_breaks=0, draws=0).variances[0] > 40


@pytest.mark.parametrize(
    ("series", "more", "says"),
    [
        ("hadcrut5-global", {"trend": False}, "a trend that the regression lacks"),
        ("forcing-co2", {"variance_breaks": 0}, "may curve or wander"),
        (np.where(np.arange(100) == 40, -99, NOISE[0]), {"ar": 1}, "value of 41 (-99) lies far"),
        (np.append(NOISE[0], 50), {"draws": 0}, "value of 101 (50) lies far"),
        ("nile", {"draws": 9}, "no test can reject"),
        ("nile", {"draws": 0}, "need bootstrap draws"),
        ("nile", {"trim": 0.3, "variance_breaks": 0, "draws": 0, "trend": False}, "at the edge"),
        (NOISE[0] + np.repeat([0, 5, 0, 5], 25), {}, "breaks in the mean"),
        (SHIFTING[:50], {"noise": "short", "trend": False}, "too few to measure"),
    ],
)
def test_following_advice_removes_it(series, more, says):
    result = run(series, **more)
    (advice,) = (one for one in result.advice if says in one.text)
    spec = result.spec
    for path, value in advice.change.items():
        spec = with_value(spec, path, value)
    assert not any(says in text for text in trendbreak.run(spec).warnings)


def test_a_bootstrap_that_cannot_finish_is_refused_with_what_would_fit():
    long = np.random.default_rng(0).standard_normal(20_000)
    with pytest.raises(InputError, match="past the limit of 600") as caught:
        run(long, version=1, ar=2, trend=True, draws=999)
    assert 99 <= caught.value.change["draws"] < 999


@settings(max_examples=50)
@given(
    length=st.integers(3, 70),
    coarseness=st.sampled_from([1e-3, 1, 3]),
    start=st.sampled_from(["1", "2000Q1", "2000-01"]),
    more=st.fixed_dictionaries(
        {
            "coefficient_breaks": st.sampled_from(["auto", 0, 1, 3]),
            "variance_breaks": st.sampled_from(["auto", 0, 1, 3]),
            "ar": st.integers(0, 2),
            "trend": st.sampled_from(["auto", True, False]),
            "trim": st.sampled_from([0.05, 0.15, 0.25]),
            "fixed": st.lists(st.sampled_from(["constant", "ar", "trend"]), max_size=2),
            "draws": st.sampled_from([0, 19]),
        }
    ),
)
def test_any_spec_gives_a_result_or_an_input_error(length, coarseness, start, more):
    values = np.round(SHIFTING[:length] / coarseness).tolist()
    try:
        result = run({"values": values, "start": start, "name": "A long name " * 8}, **more)
    except InputError:
        return
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["verdict"]
    assert 0 < len(result.headline.split()) <= 40
    assert all(chart.to_csv() for chart in result.view().charts)
