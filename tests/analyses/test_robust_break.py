import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import trendbreak
from benchmarks.robust_break_literal import regression_per_date
from trendbreak import InputError
from trendbreak.analyses.robust_break import critical_values, names
from trendbreak.results import Result

MODELS = ("level", "slope", "both")
T = np.arange(1.0, 121)
NOISE = np.random.default_rng(7).standard_normal(120)
KINKED = NOISE + 0.08 * np.maximum(T - 70, 0)


def run(values, **settings):
    series = {"values": list(values), "start": "1901"}
    return trendbreak.run({"analysis": "robust_break", "series": series, **settings})


def every_test(result):
    return [*result.tests, *result.partial_tests, *result.t_tests]


@pytest.mark.parametrize("model", MODELS)
def test_an_unknown_date_gives_the_forms_of_literal_regressions(model):
    result = run(KINKED, model=model, trim=0.1)
    *walds, j = regression_per_date(KINKED, model, range(12, 109))
    assert result.date == str(1912 + walds[0].argmax())
    assert result.j == pytest.approx(j.min())
    assert len(result.tests) == 9
    for test in result.tests:
        h = walds[("w", "ps", "psw").index(test.name)]
        forms = {"mean": h.sum() / 120, "exp": np.log(np.exp(h / 2).sum() / 120), "sup": h.max()}
        least = np.log(97 / 120) if test.form == "exp" else 0
        scaled = least + (forms[test.form] - least) * np.exp(-test.b * j.min())
        assert (test.unscaled, test.statistic) == pytest.approx((forms[test.form], scaled))


@pytest.mark.parametrize("model", MODELS)
def test_a_known_date_gives_literal_regressions(model):
    result = run(KINKED, model=model, date="1947")
    literal = regression_per_date(KINKED, model, [47])[:, 0]
    assert_allclose([*(test.unscaled for test in result.tests), result.j], literal)
    assert {test.form for test in every_test(result)} == {"known"}
    assert result.ordinary_wald.statistic == pytest.approx(120 * literal[0])


def test_one_sided_tests_have_the_papers_critical_values_and_split_the_p_value():
    result = run(NOISE, date="1960")
    either, rise, fall = (result.t_tests[index : index + 3] for index in (0, 3, 6))
    assert_allclose([test.critical_value for test in rise], [1.391, 1.242, 0.972], rtol=0.04)
    for wald, both, up, down in zip(result.tests, either, rise, fall, strict=True):
        assert both.statistic**2 == pytest.approx(wald.statistic)
        assert up.p_value + down.p_value == pytest.approx(1, abs=0.006)
        assert min(up.p_value, down.p_value) == pytest.approx(wald.p_value / 2)


@pytest.mark.parametrize("date", [None, "1970"])
def test_a_one_sided_verdict_follows_the_direction(date):
    assert "is evidence of a rise" in run(KINKED, date=date, alternative="increase").verdict
    assert "is evidence of a fall" in run(-KINKED, date=date, alternative="decrease").verdict
    wrong_way = run(KINKED, date=date, alternative="decrease")
    assert "no evidence of a fall" in wrong_way.verdict
    assert wrong_way.named_test.p_value >= 0.5


@given(
    model=st.sampled_from(MODELS),
    date=st.sampled_from([None, "1930", "1990"]),
    scale=st.sampled_from([1e-30, 0.3, 1e30]),
    offset=st.floats(-1e6, 1e6),
    slope=st.floats(-1e3, 1e3),
)
def test_a_linear_trend_and_a_change_of_units_change_nothing(model, date, scale, offset, slope):
    plain = run(KINKED, model=model, date=date)
    moved = run(scale * (KINKED + offset + slope * T), model=model, date=date)
    assert moved.date == plain.date
    for one, other in zip(every_test(plain), every_test(moved), strict=True):
        assert (other.statistic, other.p_value) == pytest.approx(
            (one.statistic, one.p_value), rel=1e-5, abs=1e-7
        )
    for one, other in zip(plain.intervals, moved.intervals, strict=True):
        assert np.ptp(other.interval) / scale == pytest.approx(np.ptp(one.interval), rel=1e-5)


@given(
    seed=st.integers(0, 999),
    model=st.sampled_from(MODELS),
    date=st.sampled_from([None, "1955"]),
    level=st.sampled_from([0.8, 0.9, 0.95, 0.97, 0.99]),
)
def test_p_values_agree_with_the_decisions(seed, model, date, level):
    noise, steps = np.random.default_rng(seed).standard_normal((2, 120))
    values = noise + 0.2 * steps.cumsum() + 0.03 * np.maximum(T - 55, 0)
    for test in every_test(run(values, model=model, date=date, level=level)):
        assert test.rejects == (test.p_value < 1 - level)
        assert 0 < test.p_value < 1


@pytest.mark.parametrize("index", range(3))
def test_an_intervals_end_is_the_shift_that_is_just_rejected(index):
    shifts = [one for one in run(KINKED, date="1970").intervals if one.parameter == "slope_shift"]
    per_year = shifts[index].interval[0] / 10
    remainder = run(KINKED - per_year * np.maximum(T - 70, 0), date="1970")
    assert remainder.tests[index].p_value == pytest.approx(0.05)


def test_intervals_at_an_estimated_date_are_wider_than_at_that_date_known():
    searched = run(KINKED, model="both")
    known = run(KINKED, model="both", date=searched.date)
    for wide, narrow in zip(searched.intervals, known.intervals, strict=True):
        assert wide.estimate == pytest.approx(narrow.estimate)
        if wide.parameter.startswith("slope"):
            assert np.ptp(wide.interval) > np.ptp(narrow.interval)
    assert searched.intervals[0].estimate + searched.intervals[9].estimate / 10 == pytest.approx(
        searched.fitted[0]
    )


def test_a_logged_series_has_growth_per_year():
    gnp = {"analysis": "robust_break", "series": {"catalog": "us-real-gnp"}, "model": "both"}
    result = trendbreak.run(gnp)
    after = next(one for one in result.intervals if one.parameter == "slope_after")
    assert after.growth_per_year.estimate == pytest.approx(100 * np.diff(result.fitted)[-1])
    assert after.estimate == pytest.approx(10 * np.diff(result.fitted)[-1])
    assert "% per year" in result.verdict


def test_the_verdict_keeps_to_the_named_test_and_shows_the_ordinary_one():
    by_ps, by_w = run(KINKED), run(KINKED, statistic="w")
    assert "there is evidence of a shift in slope" in by_ps.verdict
    assert "there is no evidence of a shift in slope" in by_w.verdict
    assert "PS and PSW have the power" in by_w.verdict
    assert any("named in advance" in warning for warning in by_w.warnings)
    walk = run(NOISE.cumsum(), model="both")
    assert not walk.named_test.rejects
    assert "would have claimed a shift" in walk.verdict
    assert "Level shifts" in " ".join(walk.view().account.paragraphs)


def test_a_p_value_past_the_table_is_a_bound():
    test = run(NOISE + 5 * np.maximum(T - 60, 0)).named_test
    assert (test.p_value, test.p_bound, names.p_phrase(test)) == (0.001, "at_most", "p ≤ 0.001")


def test_simulated_power_favours_ps_in_white_noise_and_needs_draws():
    power = run(KINKED, power=True, draws=200).power
    fitted = power.multiples.index(1)
    assert power.rates["ps"][0] < 0.1 < 0.9 < power.rates["ps"][fitted]
    assert power.rates["w"][fitted] < 0.1
    assert run(KINKED, power=True, draws=0).power is None


def test_power_is_not_quoted_where_the_simulated_noise_is_calmer_than_the_data():
    assert "In simulated noise" in run(KINKED, power=True, draws=200).verdict
    swinging = run(KINKED, series={"catalog": "hadcrut5-global"}, power=True, draws=200)
    assert "In simulated noise" not in swinging.verdict
    assert any("slow swings" in warning for warning in swinging.warnings)


def test_a_setting_off_the_tables_is_simulated_once_and_the_cache_changes_nothing(
    configure, tmp_path, monkeypatch
):
    configure(home=tmp_path / "first")
    first = run(KINKED, date="1902")
    assert not first.tables.shipped
    configure(home=tmp_path / "second")
    assert run(KINKED, date="1902") == first
    monkeypatch.delattr(critical_values, "simulate_table")
    assert run(KINKED, date="1902") == first


def test_a_smooth_curve_gives_finite_numbers_and_no_evidence_from_ps():
    result = run(np.exp(T / 30) + 1e-6 * NOISE, model="both", date="1912")
    assert result.j > 1e6
    assert not any(test.rejects for test in result.tests[1:])
    assert any(one.interval is None for one in result.intervals)
    json.dumps([chart.to_json() for chart in result.view().charts], allow_nan=False)


@pytest.mark.parametrize(
    "settings",
    [
        {"power": True, "draws": 20},
        {"model": "level", "date": "1950", "alternative": "increase"},
        {"model": "both", "hypothesis": "slope", "alternative": "decrease"},
        {"model": "both", "end": "1915", "form": "exp"},
        {"end": "1940", "trim": 0.5, "level": 0.5},
    ],
)
def test_a_result_survives_json_and_can_be_shown(settings):
    result = run(KINKED, **settings)
    restored = Result.from_dict(json.loads(json.dumps(result.to_dict(), allow_nan=False)))
    assert restored == result
    view = restored.view()
    assert all(chart.to_plotly().data and chart.to_csv() for chart in view.charts)
    assert all(table.shown_rows and table.to_csv() for table in view.tables)


@pytest.mark.parametrize(
    ("values", "settings", "field", "message"),
    [
        (NOISE[:11], {}, "series", r"J\(9\).*at least 15 observations.*has 11"),
        (NOISE, {"date": "2050"}, "date", "outside the sample"),
        (NOISE, {"date": "1901"}, "date", "before it. Give a date from 1902 to 2019"),
        (NOISE, {"date": "2019", "model": "both"}, "date", "after it.*1902 to 2018"),
        (NOISE, {"hypothesis": "level"}, "hypothesis", "choose the model “both”"),
        (NOISE, {"model": "both", "alternative": "increase"}, "alternative", "no direction"),
        (NOISE, {"alternative": "increase", "form": "mean"}, "form", "most extreme t"),
        (NOISE, {"level": 0.9999}, "level", "at most 99.9%"),
        (3 + T / 7, {}, "series", "no noise"),
        (T**3, {"model": "level"}, "series", "no noise"),
        (np.maximum(T - 40, 0), {}, "series", "no noise"),
    ],
)
def test_bad_input_is_explained(values, settings, field, message):
    with pytest.raises(InputError, match=message) as caught:
        run(values, **settings)
    assert caught.value.field == field
