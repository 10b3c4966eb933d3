import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import theilslopes

import trendbreak
from analytics.overview import classical
from analytics.overview.shapes import smaller_p_value
from analytics.trend.more_breaks import MoreBreaksTest
from tests.analyses.test_trend_records import NOISE, YEARS, annual, awkward_series
from trendbreak.specs.parse import parse_spec


def overview(series, **settings):
    return trendbreak.run({"analysis": "overview", "series": series, "draws": 199} | settings)


@pytest.mark.parametrize(
    ("signal", "shape", "dates"),
    [
        (0 * YEARS, "flat", []),
        (0.1 * YEARS, "line", []),
        (2 * np.maximum(YEARS - 49, 0), "bend", ["1950"]),
        (2 * np.clip(YEARS, 24, 49), "bend", ["1925", "1950"]),
        (0.05 * YEARS + 6 * (YEARS > 49), "jump", ["1950"]),
        (8.0 * (YEARS > 24) - 12 * (YEARS > 49), "jump", ["1925", "1950"]),
        (0.02 * YEARS**2, "curve", []),
    ],
)
def test_each_shape_is_named(signal, shape, dates):
    result = overview(annual(signal + NOISE))
    assert result.shape == shape
    slack = 1 if shape == "bend" else 0  # a bend is dated less sharply than a jump
    assert list(map(int, result.dates)) == pytest.approx(list(map(int, dates)), abs=slack)
    assert result.slope == pytest.approx(10 * np.polyfit(YEARS, signal + NOISE, 1)[0])
    assert "1901–1980" in result.headline


@pytest.mark.parametrize(
    ("name", "shapes"),
    [
        ("nile", {"jump"}),
        ("forcing-co2", {"curve"}),
        ("hadcrut5-global", {"bend", "curve"}),
    ],
)
def test_real_records_get_their_shapes(name, shapes):
    assert overview({"catalog": name}, draws=999).shape in shapes


def test_a_station_move_is_a_jump_about_its_trend(records):
    result = overview({"file": str(records / "small" / "station_move.csv")})
    assert (result.shape, result.dates) == ("jump", ["1974"])
    assert result.breaks[0].jump == pytest.approx(0.8, abs=0.1)


def test_a_stray_is_named_and_decides_no_shape():
    values = 11 + 0.03 * YEARS + 0.4 * NOISE
    values[-1] *= 10
    result = overview(annual(values))
    assert (result.shape, result.outliers) == ("line", ["1980"])
    assert result.slope == pytest.approx(10 * np.polyfit(YEARS, values, 1)[0])
    assert "stray value in 1980" in result.headline


def test_the_lines_on_the_trend_page_are_what_that_page_finds():
    result = overview({"catalog": "hadcrut5-global"})
    for page in result.other_pages:
        if parse_spec(page.spec).analysis == "trend":
            dates = [one.date for one in trendbreak.run(page.spec).breaks]
            assert re.findall(r"\d{4}", page.finding) == dates


def test_a_bend_well_beyond_the_detectable_is_found_and_one_well_short_of_it_is_not():
    size = overview(annual(NOISE)).detectable / 10
    shapes = [
        overview(annual(NOISE + k * size * np.maximum(YEARS - 39.5, 0))).shape for k in (0.2, 2)
    ]
    assert shapes[0] in ("flat", "line")
    assert shapes[1] in ("bend", "curve")


def test_the_triangle_has_each_windows_slope_and_agrees_with_the_whole_line():
    values = np.where(YEARS % 9 == 4, np.nan, NOISE + 0.05 * YEARS)
    found = overview(annual(values)).triangle
    for row, column in ((0, -1), (7, 30), (50, 66)):
        first, last = int(found.starts[row]) - 1901, int(found.ends[column]) - 1901
        kept = ~np.isnan(values) & (first <= YEARS) & (last >= YEARS)
        slope = 10 * np.polyfit(YEARS[kept], values[kept], 1)[0]
        assert found.slopes[row][column] == pytest.approx(slope, abs=1e-3)
    assert found.slopes[30][7] is None
    assert (found.significant[0][-1], found.significant[20][30]) == ("1", "0")


def test_the_classical_tests_equal_their_peers(oracle):
    for name, peer in json.loads((oracle / "classical.json").read_text())["series"].items():
        values = np.genfromtxt(oracle / name, delimiter=",", names=True)["y"]
        found = overview(annual(values), draws=0).classical
        assert found.mann_kendall.statistic == peer["mann_kendall"]["S"]
        assert found.mann_kendall.p_value == pytest.approx(peer["mann_kendall"]["p_erfc"], 1e-9)
        sen = [10 * peer["sen"][key] for key in ("slope", "low95", "high95")]
        assert [found.sen.slope, *found.sen.interval] == pytest.approx(sen)
        assert found.pettitt.date == str(1900 + peer["pettitt"]["position"])
        assert found.pettitt.p_value == pytest.approx(min(peer["pettitt"]["p_approx"], 1), 1e-9)
        assert found.snht.date == str(1900 + peer["snht"]["position"])
        assert found.snht.statistic == pytest.approx(peer["snht"]["T"])


def test_sens_slope_of_a_long_record_is_that_of_all_its_pairs(monkeypatch):
    times, values = np.cumsum(np.abs(NOISE)), NOISE[::-1].round(1) + 0.01 * YEARS
    monkeypatch.setattr(classical, "_MOST_TO_PAIR", 0)
    peer = theilslopes(values, times)
    expected = peer.slope, peer.low_slope, peer.high_slope
    assert classical.sen_slope(times, values, 0.95) == pytest.approx(expected, rel=1e-7)


def test_the_smaller_p_value_pays_for_two_tests_only_if_they_differ():
    one, other = np.random.default_rng(0).random((2, 9999))

    def joint(second):
        return smaller_p_value(
            [MoreBreaksTest(0.97, 0, None, one), MoreBreaksTest(0, 0, None, second)]
        )

    assert joint(one) == pytest.approx(0.03, abs=0.005)
    assert joint(other) == pytest.approx(1 - 0.97**2, abs=0.01)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=40)
@given(awkward_series(), st.sampled_from([0, 39]), st.sampled_from(["slow", "short"]))
def test_any_record_gives_an_overview_or_an_input_error(series, draws, noise):
    try:
        result = overview(series, draws=draws, noise=noise)
    except trendbreak.InputError as error:
        field = error.field
    else:
        json.dumps(result.to_dict(), allow_nan=False)
        assert len(result.headline.split()) <= 40
        assert result.view().charts
        return
    assert field == "series"
