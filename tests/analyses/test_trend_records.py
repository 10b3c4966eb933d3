"""Version 2 of the trend: slow noise, gaps, times, errors, seasons, jumps and strays."""

import csv
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trendbreak
from analytics.draws import using_threads
from trendbreak.specs.paths import with_value

YEARS = np.arange(80.0)
NOISE = np.random.default_rng(0).standard_normal(80)


def annual(values, **more):
    return {"values": [None if one != one else one for one in values], "start": "1901", **more}


def trend(series, **settings):
    spec = {"analysis": "trend", "version": 2, "series": series, "draws": 199}
    return trendbreak.run(spec | settings)


def dates(result):
    return [one.date for one in result.breaks]


def followed(result):
    spec = result.spec
    (advice,) = [one for one in result.advice if one.severity == "caution"]
    for path, value in advice.change.items():
        spec = with_value(spec, path, value)
    return trendbreak.run(spec)


def test_hadcrut5_has_one_bend_and_says_that_the_papers_find_three():
    result = trend({"catalog": "hadcrut5-global"}, end="2024")
    assert len(result.breaks) == 1
    assert "1975" in result.breaks[0].confidence_set
    assert "papers' treatment of the noise finds 3 breaks" in result.verdict
    assert "noise-paths" in [chart.key for chart in result.view().charts]


def test_a_smooth_curve_is_a_change_and_is_called_a_curve():
    result = trend({"catalog": "forcing-co2"})
    assert result.finding.conclusion == "evidence of a break"
    assert "curve" in result.headline


def test_annual_and_monthly_versions_agree():
    monthly = {"catalog": "gistemp-global-monthly"}
    both = [
        trend(series, breaks=0, start="1970").segments[0]
        for series in (monthly, monthly | {"steps": [{"step": "annual_mean"}]})
    ]
    assert both[0].slope == pytest.approx(both[1].slope, rel=0.01)
    assert np.ptp(both[0].interval) == pytest.approx(np.ptp(both[1].interval), rel=0.25)


def test_no_record_of_beaulieu_et_al_shows_a_surge(records):
    file = records / "beaulieu2024.csv"
    with file.open() as lines:
        columns = [name for name in next(csv.reader(lines)) if name.lower() not in ("", "year")]
    assert len(columns) >= 4
    for column in columns:
        result = trend({"file": str(file), "column": column}, start="1970")
        assert result.breaks == []
        assert result.selection[1].dates[0] in ("2011", "2012")


def test_the_nile_is_a_jump_and_the_default_says_so():
    bends = trend({"catalog": "nile"}, draws=999)
    assert "jump" in bends.headline
    (found,) = followed(bends).breaks
    assert found.date == "1898"
    assert found.jump_interval[0] < found.jump < found.jump_interval[1] < 0
    assert (found.slope_change, found.normal_interval) == (0, None)


def test_el_nino_has_no_jumps():
    assert trend({"catalog": "nino34"}, change="jump").breaks == []


@pytest.mark.parametrize("noise", ["slow", "short"])
def test_both_finds_a_jump_and_a_change_of_slope(noise):
    values = NOISE + (YEARS >= 45) * (8 - 0.4 * (YEARS - 44))
    (found,) = trend(annual(values), change="both", noise=noise).breaks
    assert found.date == "1945"
    assert found.jump_interval[0] < 8 < found.jump_interval[1]
    assert found.slope_change_interval[0] < -4 < found.slope_change_interval[1]


@pytest.mark.parametrize(
    ("change", "signal"), [("jump", 8.0 * (YEARS > 40)), ("bend", 0.5 * np.abs(YEARS - 40))]
)
def test_a_date_in_a_gap_gets_a_set_that_says_so(change, signal):
    values = np.where((YEARS > 33) & (YEARS < 47), np.nan, signal + NOISE)
    result = trend(annual(values), change=change)
    (found,) = result.breaks
    assert found.gap == ("1935", "1947")
    assert "1941" in found.confidence_set
    assert result.sample.observations == 67
    assert result.data[0].values[40] is None
    assert len(result.fitted) == len(result.band.low) == 80
    assert "gap" in result.verdict


def test_version_1_refuses_a_gap_and_offers_version_2():
    spec = {"analysis": "trend", "series": annual(np.where(YEARS == 9, np.nan, NOISE)), "draws": 0}
    with pytest.raises(trendbreak.InputError) as caught:
        trendbreak.run(spec)
    assert trendbreak.run(spec | caught.value.change).sample.observations == 79


def test_irregular_times_give_least_squares_per_decade():
    times = np.sort(np.random.default_rng(1).uniform(-9000, 1900, 80)).round(1)
    values = NOISE + 0.002 * np.maximum(times + 4000, 0)
    result = trend({"values": values.tolist(), "times": times.tolist()})
    (knot,) = map(float, dates(result))
    design = np.column_stack([np.ones(80), times, np.maximum(times - knot, 0)])
    slopes = 10 * np.cumsum(np.linalg.lstsq(design, values)[0][1:])
    assert knot in times
    assert [one.slope for one in result.segments] == pytest.approx(slopes)
    assert "per century" in result.headline


def test_stated_errors_weigh_the_fit_and_never_narrow_it_below_themselves():
    errors = np.where(YEARS < 30, 10, 0.1)
    result = trend(annual(0.1 * YEARS + errors * NOISE, errors=errors.tolist()), breaks=0)
    assert result.segments[0].slope == pytest.approx(1, abs=0.03)
    assert result.weights[0] < 0.01 * result.weights[-1]
    smooth = trend(annual(0.1 * YEARS + 0.01 * NOISE, errors=[1.0] * 80), breaks=0)
    exact = 2 * 1.959964 * 10 / np.sqrt(np.sum((YEARS - YEARS.mean()) ** 2))
    assert np.ptp(smooth.segments[0].interval) == pytest.approx(exact)


def test_a_season_is_estimated_with_the_trend_and_makes_no_breaks():
    months = np.arange(80) % 12
    values = np.where(YEARS // 6 == 5, np.nan, 10 * np.cos(months * np.pi / 6) + NOISE)
    result = trend(annual(values, start="2001-01"))
    kept = ~np.isnan(values)
    design = np.column_stack([YEARS / 120, months[:, None] == np.arange(12)])
    coefficients = np.linalg.lstsq(design[kept], values[kept])[0]
    assert result.breaks == []
    assert result.segments[0].slope == pytest.approx(coefficients[0])
    np.testing.assert_allclose(np.add(result.fitted, result.season), design @ coefficients)


@pytest.mark.parametrize("place", [0, 40, 77, 79])
@pytest.mark.parametrize("change", ["bend", "jump"])
def test_a_stray_is_named_and_kept_and_no_break_rests_on_it(place, change):
    values = 11 + 0.03 * YEARS + 0.4 * NOISE
    values[place] *= 10
    result = trend(annual(values), change=change)
    assert (result.outliers, result.breaks) == ([str(1901 + place)], [])
    assert result.segments[0].slope == pytest.approx(10 * np.polyfit(YEARS, values, 1)[0])
    mended = followed(result)
    assert (mended.outliers, mended.sample.observations) == ([], 79)
    assert mended.segments[0].slope == pytest.approx(0.3, abs=0.06)


def test_a_real_bend_keeps_its_date_beside_a_stray():
    values = 0.3 * np.maximum(YEARS - 30, 0) + NOISE
    clean = dates(trend(annual(values)))
    values[-2] = 500
    assert dates(trend(annual(values))) == clean != []


def test_no_break_rests_on_one_value_even_if_it_is_not_called_stray(monkeypatch):
    monkeypatch.setattr(
        "trendbreak.analyses.trend.compute.stray_values", lambda _: np.empty(0, int)
    )
    result = trend(annual(np.append(NOISE[:-1], 30)), trim=0)
    assert result.breaks == []
    assert any("one value of 1980" in text for text in result.warnings)


def test_threads_and_a_second_run_change_nothing():
    series = annual(np.where(YEARS % 7 == 3, np.nan, NOISE + 4 * (YEARS > 50)))
    with using_threads(1):
        first = trend(series, change="jump")
    with using_threads(2):
        assert trendbreak.run(first.spec) == first


def test_given_dates_must_leave_values_between_them():
    series = annual(np.where((YEARS > 30) & (YEARS < 50), np.nan, NOISE))
    assert dates(trend(series, dates=["1940"])) == ["1940"]
    with pytest.raises(trendbreak.InputError, match="fewer than 2 values from 1936 to 1945"):
        trend(series, dates=["1935", "1945"])


@st.composite
def awkward_series(draw):
    length = draw(st.integers(8, 60))
    generator = np.random.default_rng(draw(st.integers(0, 10**6)))
    t = np.arange(length)
    values = draw(
        st.sampled_from([NOISE[:length], 1.3**t, t % 2, t > 5, np.abs(t - 4), t % 12, t == 6])
    ) + draw(st.sampled_from([0, 1e-6, 1])) * generator.standard_normal(length)
    series = {"values": values.astype(float).tolist()}
    spacing = draw(st.sampled_from(["1901", "1901-01", "uneven", "ages"]))
    if spacing == "uneven":
        series["times"] = (2000 + np.cumsum(generator.exponential(0.2, length))).tolist()
    elif spacing == "ages":
        series["times"] = (1950 - np.geomspace(1e6, 1, length)).tolist()
    else:
        series["start"] = spacing
        for place in draw(st.sets(st.integers(0, length - 1), max_size=length // 2)):
            series["values"][place] = None
    if draw(st.booleans()):
        series["errors"] = generator.uniform(0, draw(st.sampled_from([0.1, 100])), length).tolist()
    return series


ANY_SETTINGS = st.fixed_dictionaries(
    {
        "draws": st.sampled_from([0, 1, 39]),
        "change": st.sampled_from(["bend", "jump", "both"]),
        "breaks": st.just("auto") | st.integers(0, 3),
    },
    optional={
        "trim": st.sampled_from([0, 0.2, 0.5]),
        "noise": st.sampled_from(["slow", "short"]),
        "seasonal": st.booleans(),
        "dates": st.sampled_from([None, ["1903"], ["2001"]]),
    },
)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=100)
@given(awkward_series(), ANY_SETTINGS)
def test_any_record_gives_a_sound_result_or_an_input_error(series, chosen):
    try:
        result = trend(series, **chosen)
    except trendbreak.InputError as error:
        field = error.field
    else:
        json.dumps(result.to_dict(), allow_nan=False)
        assert all(one.date in (one.confidence_set or [one.date]) for one in result.breaks)
        assert len(result.headline.split()) <= 40
        assert result.view().charts
        return
    assert field in {"series", *chosen}


def test_the_last_slope_is_dated_from_the_last_given_date_even_if_that_shows_no_change():
    result = trend(annual(NOISE + np.maximum(YEARS - 29, 0)), dates=["1930", "1960"])
    assert "in 1930. Since 1960 its trend" in result.headline
