"""Version 2 of `saturation`."""

import json

import numpy as np
import pytest
from scipy.stats import binom

import trendbreak
from analytics.autoregression import filter_innovations
from analytics.noise.slow import fit_slow_noise
from analytics.observations import Observations
from analytics.saturation.known_dates import coincidence_p_value
from analytics.saturation.shapes import built_in
from analytics.saturation.swings import _p_values
from analytics.terms import jumps, line
from tests.analyses import test_saturation
from tests.analyses.test_saturation import ERUPTIONS, NOISE, dates
from trendbreak.results import Result

TIME = np.arange(120.0)
RED = filter_innovations(NOISE, 0.7)


def run(series, first="1", **settings):
    return test_saturation.run(series, first, **{"version": 2, "chance_draws": 0} | settings)


@pytest.mark.parametrize(
    ("background", "trend", "bent"),
    [(0, False, False), (TIME / 30, True, False), (np.maximum(TIME - 60, 0) / 15, True, True)],
)
def test_the_background_is_chosen_and_eruptions_are_not_taken_for_memory(background, trend, bent):
    result = run(ERUPTIONS + background)
    assert (result.terms.trend, result.terms.bends > 0) == (trend, bent)
    assert [one.date for one in result.indicators if one.clear] == ["35", "78"]
    assert sorted(found.date for found in result.finding.dates) == ["35", "78"]
    assert len(result.indicators) <= 3


def test_red_noise_gets_its_lag_and_the_fit_of_that_explicit_model():
    chosen, plain = run(RED), run(RED, ar=0, trend=False)
    assert chosen.terms.ar == 1
    assert len(chosen.indicators) < len(plain.indicators)
    assert chosen.fitted == run(RED, ar=1, trend=chosen.terms.trend).fitted


def test_a_result_reruns_and_is_drawn_with_its_noise():
    result = run(ERUPTIONS * 1000 + TIME * 30, chance_draws="auto")
    assert result.chance.draws == 39
    assert trendbreak.run(result.spec) == result
    view = Result.from_dict(json.loads(json.dumps(result.to_dict()))).view()
    assert view.charts[-1].key == "noise-paths"
    assert "a straight trend" in view.methods
    noise = result.slow_noise
    assert 0.6 < np.std(noise.paths) / np.std(noise.residuals) < 1.6
    assert np.std(noise.residuals) == pytest.approx(200, rel=0.2)


def test_the_great_eruptions_show_in_global_temperature():
    enso = {"catalog": "nino34", "steps": [{"step": "annual_mean"}]}
    large = {"catalog": "smithsonian", "min_size": 5}
    result = run({"catalog": "gistemp-global"}, regressors=[enso], eruptions=large)
    assert {1964, 1992} <= set(dates(result))
    assert "at known eruptions" in result.headline
    assert "1992 (Pinatubo)" in result.headline


def test_the_niles_drop_is_clear_and_has_its_whole_size():
    result = run({"catalog": "nile"}, shapes=["step"], ar=1)
    (step,) = result.indicators
    flow = result.data[0].array
    assert (step.date, step.clear, result.terms.trend) == ("1899", True, False)
    assert step.settled_size == pytest.approx(flow[28:].mean() - flow[:28].mean(), rel=0.03)


def test_a_smooth_curve_is_not_a_hundred_eruptions():
    result = run({"catalog": "forcing-co2"})
    assert result.finding.conclusion == "no evidence of events beyond chance"
    assert not any(one.clear for one in result.indicators)


def test_steps_that_only_short_noise_calls_clear_are_said_to_be_so():
    generator = np.random.default_rng(0)
    swings = filter_innovations(generator.normal(0, 0.3, (120, 25)), 0.95)
    told = 0
    for values in (swings + generator.normal(size=swings.shape)).T:
        slow, short = (run(values, shapes=["step"], noise=noise) for noise in ("slow", "short"))
        assert dates(slow) == dates(short)
        differ = slow.finding.conclusion != short.finding.conclusion
        assert ("The papers' treatment" in slow.verdict) == differ
        told += differ
    assert told


def test_the_steps_test_is_literal_generalised_least_squares():
    values, columns = RED + 2.0 * (TIME > 50), jumps(TIME, [50, 90])
    design = np.hstack([line(TIME), columns])
    noise = fit_slow_noise(Observations.evenly(values), values, design)
    weighted = np.linalg.solve(noise.covariances(np.eye(120)), design[None])
    covariances = np.linalg.inv(design.T @ weighted)
    estimates = (covariances @ weighted.mT @ values)[:, 2:]
    literal = noise.p_values(estimates, np.einsum("mii->mi", covariances)[:, 2:])
    assert _p_values(noise, line(TIME), columns) == pytest.approx(literal, rel=1e-6)


def test_a_run_of_coolings_matches_an_eruption_once():
    years, listed = np.arange(100), np.array([10, 50])
    found = np.array([10, 11, 12, 51, 80])
    assert coincidence_p_value(found, listed, years, 1) == pytest.approx(binom.sf(1, 3, 0.06))


@pytest.mark.parametrize(
    ("values", "shapes"),
    [([5.0] * 22 + [11.0] * 13, ["step"]), (TIME, ["volcanic_a"]), (NOISE[:9], ["volcanic_a"])],
)
def test_exact_and_tiny_series_get_no_needless_lags(values, shapes):
    assert run(values, shapes=shapes).terms.ar == 0


def test_a_lag_that_all_but_repeats_others_is_not_chosen():
    assert run(TIME[:20] ** 2 + 1e-6 * NOISE[:20]).terms.ar < 3


def test_a_break_in_a_lag_gets_that_lag():
    assert run(NOISE, shapes=[{"lag": 2}]).terms.ar >= 2


def test_a_season_is_not_searched_for_events():
    seasonal = NOISE + 5 * np.sin(TIME * np.pi / 6) + 9 * built_in("impulse").column(70, 120)
    result = run(seasonal, "1990-01", shapes=["impulse"], alpha=0.001)
    assert [one.date for one in result.indicators] == ["1995-11"]


def test_a_headline_is_short_whatever_the_name():
    series = {"values": list(ERUPTIONS), "start": "1801", "name": "Summer temperature " * 6}
    headline = run(series).headline
    assert headline.startswith("From 1801 to 1920, Summer temperature")
    assert len(headline.split()) <= 40


@pytest.mark.parametrize(
    ("values", "settings", "action"),
    [
        (RED[:60] + NOISE[60:], {"ar": 0, "trend": False}, "Choose the lags from the data"),
        (NOISE.cumsum(), {"ar": 0, "trend": False}, "Choose lags and a trend from the data"),
        (NOISE + TIME / 10, {"shapes": ["step"], "trend": False, "ar": 0}, "Keep a straight trend"),
        (NOISE, {"alpha": 0.06}, "Use α = 0.01"),
        (NOISE, {"search": "split_half", "shapes": ["step"]}, "Use the multi-path search"),
        (NOISE, {"first": "1990-01"}, "Stretch them to 3 years"),
        (NOISE, {"shapes": ["step"], "eruptions": [30]}, "Add a volcanic shape"),
        (NOISE, {"eruptions": list(range(1, 120, 6))}, "Match only the same year"),
    ],
)
def test_following_advice_removes_it(values, settings, action):
    result = run(values, **settings)
    (advice,) = (one for one in result.advice if one.action == action)
    assert advice.text not in trendbreak.run(result.spec | advice.change).warnings
