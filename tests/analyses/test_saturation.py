"""The `saturation` analysis through `trendbreak.run`."""

import csv
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trendbreak
from analytics.autoregression import filter_innovations
from analytics.draws import using_threads
from analytics.saturation.shapes import built_in
from trendbreak import InputError
from trendbreak.results import Result

MILLENNIUM = {"catalog": "simulated-millennium"}
NOISE = np.random.default_rng(0).standard_normal(120)
ERUPTIONS = NOISE / 5 - sum(3 * built_in("volcanic_a").column(at, 120) for at in (34, 77))
EXTRAS = {"chance_draws": 19, "detection_draws": 12, "forecast": True, "draws": 50}


def run(series, first="1", **settings):
    if not isinstance(series, dict):
        series = {"values": list(series), "start": first}
    return trendbreak.run({"analysis": "saturation", "series": series, **settings})


def dates(result):
    return [int(one.date) for one in result.indicators]


def test_planted_series_fit_at_least_as_well_as_the_planted_set(oracle):
    rounded = {"values": [0.5859, 0.2949, 0.1192]}  # function (a) as gets was given it
    shapes = {"iis": "impulse", "sis": "step", "tis": "trend", "uis": rounded}
    cases = json.loads((oracle / "gets_isat.json").read_text())["cases"]
    for case in (case for case in cases if "planted" in case):
        values = np.genfromtxt(oracle / case["input"], delimiter=",", names=True)["y"]
        result = run(
            values, shapes=[shapes[case["kind"]]], alpha=case["t_pval"], cooling_only=False
        )
        assert result.ssr <= case["planted"]["rss"] * (1 + 1e-9)
        if case["planted"]["gets_returned_exactly_this"]:
            assert dates(result) == case["retained"]
            sizes = [one.coefficient for one in result.indicators]
            assert sizes == pytest.approx(case["coefficients"][1:])
            errors = [one.standard_error for one in result.indicators]
            assert errors == pytest.approx(case["se"][1:])


def test_the_events_that_autometrics_found_in_tree_rings_are_found(providers):
    def rows(name):
        return list(csv.DictReader((providers / name).read_text().splitlines(), delimiter=";"))

    values = [float(row["SCH15"]) for row in rows("schneider2017_temps.csv") if row["SCH15"]]
    published = {int(row["Year"]) for row in rows("schneider2017_events_sch15.csv")}
    assert len(published & set(dates(run(values, "1001", ar=3)))) >= 13


def test_a_step_without_noise_is_found_once():
    result = run([500] * 22 + [1100] * 13, shapes=["step"])
    (step,) = result.indicators
    assert (step.date, step.t, result.ssr) == ("23", None, 0)
    assert step.coefficient == pytest.approx(600)


@settings(max_examples=10)
@given(st.floats(-6, 6), st.floats(-1e6, 1e6), st.integers(-3000, 3000))
def test_units_offset_and_first_year_change_nothing(power, offset, first):
    model = {"shapes": ["volcanic_a", "step", {"lag": 1}], "ar": 1, "trend": True, "draws": 0}
    plain = run(ERUPTIONS, **model)
    moved = run((ERUPTIONS + offset) * 10**power, str(first), **model)
    assert dates(moved) == [date + first - 1 for date in dates(plain)]
    expected = [one.t for one in plain.indicators]
    assert [one.t for one in moved.indicators] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("search", ["multi_path", "split_half", "lasso"])
def test_every_search_keeps_only_coolings_unless_told_otherwise(search):
    warmed = ERUPTIONS + 3 * built_in("volcanic_a").column(100, 120)
    cold, both = (run(warmed, search=search, cooling_only=only) for only in (True, False))
    assert {35, 78} <= set(dates(cold))
    assert all(one.coefficient < 0 for one in cold.indicators)
    assert {35, 78, 101} <= set(dates(both))


def test_designed_and_typed_shapes_equal_the_built_in_one():
    typed = {"values": built_in("volcanic_a").profile.tolist()}
    sums = [
        run(ERUPTIONS, shapes=[shape], cooling_only=False).ssr
        for shape in ("volcanic_a", {"decay": 0.5}, typed)
    ]
    assert sums[1:] == pytest.approx([sums[0]] * 2)


def test_a_break_in_a_coefficient_is_dated():
    regressor = np.random.default_rng(1).normal(0, 5, 120)
    values = regressor * np.where(np.arange(120) >= 60, 3, 1) + NOISE / 5
    other = {"values": regressor.tolist(), "start": "1"}
    (found,) = run(values, shapes=[{"regressor": 0}], regressors=[other], alpha=1e-4).indicators
    assert (found.shape, found.date) == ("regressor_0", "61")
    assert found.coefficient == pytest.approx(2, abs=0.05)


def test_red_noise_raises_what_chance_gives_and_earns_a_suggestion():
    red = filter_innovations(np.random.default_rng(0).standard_normal(1000), 0.5)
    plain, with_lag = (run(red, ar=ar, cooling_only=False, chance_draws=30) for ar in (0, 1))
    assert plain.chance.expected == pytest.approx(39, rel=0.25)
    assert run(red, cooling_only=False).chance.expected == pytest.approx(39, rel=0.25)
    assert with_lag.chance.expected == pytest.approx(10, rel=0.25)
    assert (plain.noise.suggested_ar, with_lag.noise.suggested_ar) == (1, None)
    assert "Chance alone would give about" in plain.verdict
    assert plain.finding.conclusion == "no evidence of events beyond chance"


@pytest.mark.parametrize("shape", ["step", "trend"])
def test_what_traces_a_random_walk_seldom_stands_clear(shape):
    walks = np.random.default_rng(0).standard_normal((30, 100)).cumsum(axis=1)
    results = [run(walk, shapes=[shape], draws=0) for walk in walks]
    assert all(result.indicators for result in results)
    assert sum(result.finding.conclusion == "evidence of events" for result in results) <= 6


def test_more_lags_are_suggested_only_where_they_would_help():
    second_order = filter_innovations(np.random.default_rng(0).standard_normal(600), [0.2, 0.5])
    assert run(second_order, ar=1).noise.suggested_ar >= 2
    assert run(MILLENNIUM, ar=2).noise.suggested_ar is None


def test_true_steps_stand_clear():
    result = run(NOISE + 2.5 * (np.abs(np.arange(120) - 60) < 20), shapes=["step"])
    assert [int(one.date) for one in result.indicators if one.clear] == pytest.approx(
        [42, 81], abs=2
    )


def test_events_are_named_after_the_listed_eruptions():
    result = run(MILLENNIUM, ar=1, eruptions={"catalog": "ice_cores", "min_size": 50}, **EXTRAS)
    tambora = next(one for one in result.indicators if one.date == "1815")
    assert (tambora.eruption, tambora.clear) == ("Tambora", True)
    assert tambora.detection_frequency > 0.9
    assert result.comparison.agreement[0].potency == 1
    assert "1991" in result.comparison.unexplained
    errors = result.forecasts.rmse
    assert errors.autoregression < errors.robust


def test_a_list_is_read_from_a_file(tmp_path):
    (path := tmp_path / "list.csv").write_text("year,size,name\n34,9,<b>A</b>\n60,8,B\n78,1,C\n")
    result = run(ERUPTIONS, alpha=1e-4, eruptions={"file": str(path), "min_size": 5})
    assert [one.eruption for one in result.indicators] == ["<b>A</b>", None]
    assert (result.comparison.missed, result.comparison.unexplained) == ([60], ["78"])
    assert "<b>" not in json.dumps(result.view().charts[0].to_json())


def test_diagnostics_that_fail_from_the_start_are_set_aside():
    red = filter_innovations(np.random.default_rng(0).standard_normal(300), 0.9)
    result = run(red, shapes=["impulse"], diagnostics=True, trend=True)
    assert any("fail from the start" in warning for warning in result.warnings)
    assert [term.name for term in result.forced] == ["Constant", "Trend"]
    assert dates(result) == dates(run(red, shapes=["impulse"], trend=True))


@pytest.mark.parametrize("search", ["multi_path", "split_half"])
def test_a_result_is_the_same_on_any_threads_and_can_be_drawn(search):
    chosen = EXTRAS | {"search": search, "ar": 1, "eruptions": [35, 60, 78]}
    with using_threads(1):
        stored = json.dumps(run(ERUPTIONS, **chosen).to_dict(), allow_nan=False)
    with using_threads(3):
        assert run(ERUPTIONS, **chosen).to_dict() == json.loads(stored)
    drawn = {chart.key for chart in Result.from_dict(json.loads(stored)).view().charts}
    assert {"record", "detection", "epochs", "date-power", "forecast"} <= drawn
    assert ("split-half" in drawn) == (search == "split_half")


def test_no_draws_leaves_the_simulated_fields_empty():
    result = run(ERUPTIONS, eruptions=[35, 78], **EXTRAS | {"draws": 0})
    assert (result.detection, result.chance.p_value) == (None, None)
    assert result.comparison.epochs.chance_low is None


@pytest.mark.parametrize(
    ("settings", "field", "words"),
    [
        ({"alpha": 0.5}, "alpha", "fills up"),
        ({"series": 1.5 ** np.arange(30.0), "shapes": ["step"]}, "alpha", "fills up"),
        ({"series": NOISE[:6]}, "series", "at least 9 observations"),
        ({"series": NOISE[:20], "ar": 8}, "ar", "8 autoregressive terms"),
        ({"series": np.arange(30.0), "ar": 1, "trend": True}, "ar", "exact combination"),
        ({"shapes": []}, "shapes", "at least one shape"),
        ({"shapes": ["stepp"]}, "shapes.0", "Did you mean “step”"),
        ({"shapes": ["step", "step"]}, "shapes.1", "twice"),
        ({"shapes": [{"values": [0, 0]}]}, "shapes.0.values", "other than 0"),
        ({"shapes": [{"decay": -1}]}, "shapes.0.decay", "0.01"),
        ({"shapes": [{"lag": 2}], "ar": 1}, "shapes.0", "at least 2"),
        ({"shapes": [{"regressor": 0}]}, "shapes.0", "0 regressors"),
        ({"regressors": [{"values": list(range(120))}], "trend": True}, "regressors.0", "exact"),
        ({"eruptions": {"years": [5], "min_size": 1}}, "eruptions.min_size", "no sizes"),
        ({"series": np.tile(NOISE, 40), "search": "lasso"}, "search", "at most 3,000"),
    ],
)
def test_a_mistake_names_its_cause_and_its_setting(settings, field, words):
    with pytest.raises(InputError, match=words) as caught:
        run(**{"series": ERUPTIONS} | settings)
    assert caught.value.field == field


@pytest.mark.parametrize("shape", ["step", "trend"])
def test_a_steady_trend_is_no_evidence_of_events(shape):
    result = run(NOISE + np.arange(120) / 10, shapes=[shape])
    assert result.indicators
    assert not any(one.clear for one in result.indicators)
    assert result.steady_trend
    assert "no evidence" in result.finding.conclusion
    assert "steady trend" in result.verdict


@pytest.mark.parametrize("shape", ["step", "trend"])
def test_a_real_break_is_not_taken_for_a_steady_trend(shape):
    result = run(NOISE + 3 * built_in(shape).column(60, 120), shapes=[shape])
    assert not result.steady_trend
    assert any(one.clear for one in result.indicators)


def test_the_slope_that_a_record_starts_with_is_not_called_a_change():
    values = np.arange(60) + built_in("trend").column(30, 60)
    assert "1 starting slope and 1 change of slope" in run(values, shapes=["trend"]).verdict


def test_an_outlier_in_the_first_period_can_stand_clear():
    first = run(NOISE + 10 * (np.arange(120) == 0), shapes=["impulse"]).indicators[0]
    assert (first.date, first.clear) == ("1", True)


def test_a_seasonal_cycle_and_uneven_noise_are_pointed_out():
    seasonal = run(NOISE + 5 * np.sin(np.arange(120) * np.pi / 6), "1990-01")
    assert "seasonal cycle" in seasonal.warnings[0]
    uneven = np.random.default_rng(0).standard_normal(1000) * np.repeat([1, 1, 1, 4], 250)
    assert "ARCH" in " ".join(run(uneven).warnings)
    assert not run(ERUPTIONS).warnings


def test_a_search_that_uses_up_its_work_is_not_repeated_unasked(monkeypatch):
    walk = NOISE.cumsum()
    assert run(walk, shapes=["step"]).chance.draws == 10
    monkeypatch.setattr("analytics.saturation.multi_path.WORK_BUDGET", 100_000)
    result = run(walk, shapes=["step"])
    assert not result.settled
    assert result.chance.draws == 0
    assert "more in this record's" in result.verdict
