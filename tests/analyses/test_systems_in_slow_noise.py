"""Version 2 of `common_breaks` and `extra_break`."""

import json

import numpy as np
import pytest

import trendbreak
from analytics.autoregression import filter_innovations
from analytics.noise.stacks import fit_stacked_noise
from analytics.observations import Observations
from analytics.terms import line
from tests.analyses.test_common_breaks import TIME, broken
from trendbreak import InputError
from trendbreak.results import Result

HADCRUT = {"catalog": "hadcrut5-global"}
ANALYSES = ["common_breaks", "extra_break"]


def given(rows, start="1901", **about):
    return [{"values": list(map(float, row)), "start": start, **about} for row in rows]


def run(series, analysis="common_breaks", **chosen):
    spec = {"analysis": analysis, "version": 2, "series": series, "draws": 99}
    return trendbreak.run(spec | chosen)


def test_a_plain_misfit_is_not_taken_for_a_slow_swing():
    result = run(given(broken([20, 40], change=3)), lag_set=True)
    assert result.tests.lr.p_bootstrap == 0.01
    assert result.headline.endswith("at different times. The best dates are 1920 and 1940.")
    assert 20 in result.lag.confidence_set
    assert len(result.lag.confidence_set) < 10
    assert Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result
    assert trendbreak.run(result.spec) == result


def test_warming_and_its_forcing_may_have_bent_together():
    result = run([HADCRUT, {"catalog": "forcing-total-no-volcanoes"}], date_sets=True)
    assert result.headline.startswith("From 1850 to 2019, HadCRUT5 global and Total forcing")
    assert "together, in 1973" in result.headline
    assert result.finding.dates[0].within[0] < "1974" < result.finding.dates[0].within[1]
    view = result.view()
    assert [chart.key for chart in view.charts][-2:] == ["noise-paths", "noise-paths-1"]
    assert "Kim et al." in view.methods
    residuals = result.data[0].array - result.fitted[0]
    assert result.slow_noise[0].residuals == pytest.approx(residuals)
    assert 0.5 < np.std(result.slow_noise[0].paths) / residuals.std() < 2


def test_a_series_without_a_bend_is_not_said_to_bend_with_another():
    rows = broken([30, 30], 1)
    rows[1] -= np.maximum(TIME - 30, 0)
    assert "Series 2 has no clear bend" in run(given(rows)).headline


def test_a_clear_bend_stays_clear_beside_a_curve_that_pulls_its_date():
    result = run([HADCRUT, {"catalog": "forcing-aerosol"}])
    assert "HadCRUT5 global has no clear" not in result.headline
    assert any("Fitted alone" in text and "1974" in text for text in result.warnings)


def test_where_the_papers_noise_finds_a_second_bend_the_verdict_says_so():
    slow, short = (run([HADCRUT], "extra_break", breaks=[1], noise=n) for n in ("slow", "short"))
    assert short.p_bootstrap == slow.bootstrap.p_short_noise <= 0.05 < slow.p_bootstrap
    assert "The papers' treatment of the noise finds evidence" in slow.verdict
    assert "papers'" not in short.verdict
    assert not short.slow_noise


@pytest.mark.parametrize("name", ["hadcrut5-global", "forcing-co2"])
def test_warming_and_a_curve_are_changes(name):
    result = run([{"catalog": name}], "extra_break", draws=199)
    assert "shows a speed-up" in result.headline
    assert [found.date for found in result.finding.dates] == [result.date]


@pytest.mark.parametrize("analysis", ANALYSES)
def test_a_season_is_taken_out(analysis):
    rows = broken([25, 35], 1)
    plain = run(given(rows, "1990-01"), analysis, breaks=[1, 1], seasonal=True, draws=0)
    rows += 8 * np.sin(np.pi * TIME / 6)
    seasonal = run(given(rows, "1990-01"), analysis, breaks=[1, 1], draws=0)
    assert np.array(seasonal.fitted) == pytest.approx(np.array(plain.fitted), abs=1e-6)


@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("draws", [0, 39])
@pytest.mark.parametrize("count", [2, 3, 5])
def test_a_headline_is_short_whatever_the_names(analysis, draws, count):
    series = given(broken([30] * count, 1), name="Mean air temperature " * 4)
    headline = run(series, analysis, draws=draws).headline
    assert headline.startswith("From 1901 to 1960, ")
    assert "Mean air" in headline
    assert len(headline.split()) <= 40


A, B = broken([20, 40], 1)
WALKS = np.random.default_rng(0).normal(size=(2, 60)).cumsum(axis=1).cumsum(axis=1)


@pytest.mark.parametrize(
    ("rows", "chosen", "action"),
    [
        ([A, B], {"draws": 5}, "Use 999 draws"),
        (broken([4, 30], 9), {}, "Allow shorter regimes"),
        (WALKS, {"noise": "short"}, "Allow for slow swings"),
        ([A, B, (A + B).round(2)], {"breaks": [2, 2, 2], "draws": 0}, "Remove “Series 3”"),
        (broken([30, 30], 0), {"breaks": [2, 2]}, "Assume one break fewer"),
        (broken([30, 30], 1), {"draws": 39}, "Find the lags that fit"),
        ([A, B], {"bandwidth": {"b": 1}}, "Choose it from the data"),
    ],
)
def test_following_advice_removes_it(rows, chosen, action):
    result = run(given(rows), **chosen)
    (advice,) = (one for one in result.advice if one.action == action)
    assert advice.text not in trendbreak.run(result.spec | advice.change).warnings


@pytest.mark.parametrize(
    ("analysis", "chosen"), [(ANALYSES[0], {}), (ANALYSES[1], {"equation": 2})]
)
def test_a_series_given_twice_is_refused_with_a_change_that_works(analysis, chosen):
    with pytest.raises(InputError, match="same series twice") as raised:
        run(given([A, 2 * A, B]), analysis, **chosen)
    mended = run(analysis=analysis, **chosen | raised.value.change)
    assert [one.values for one in mended.data] == [list(A), list(B)]


def test_another_series_bend_does_not_hide_a_swing_of_the_tested_one():
    rows = broken([30, 30], 0.1)
    rows[1] += np.maximum(TIME - 30, 0)
    alone = run(given(rows[:1]), "extra_break")
    beside = run(given(rows), "extra_break", breaks=[0, 1], equation=0)
    hidden = run(given(rows), "extra_break", breaks=[0, 1])
    lone, kept, lost = (one.slow_noise[0].slow_share for one in (alone, beside, hidden))
    assert abs(kept - lone) < abs(lost - lone) / 2


def test_draws_keep_a_shared_swing_apart_from_unshared_weather():
    generator = np.random.default_rng(0)
    swing = filter_innovations(generator.normal(0, 0.3, 400), 0.95)
    residuals = swing[:, None] + generator.normal(size=(400, 2))
    observations = Observations.evenly(residuals)
    paths = fit_stacked_noise(observations, residuals, line(observations.times)).simulate(
        generator, 200
    )

    def correlation(values):
        return np.corrcoef(values.reshape(-1, 2).T)[0, 1]

    assert correlation(paths.reshape(200, 20, 20, 2).mean(axis=2)) > 0.8
    assert abs(correlation(np.diff(paths, axis=1))) < 0.2
