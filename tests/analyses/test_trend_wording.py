"""The trend's and the overview's words are true to the series, in the cases that mislead."""

import numpy as np
import pytest

from tests.analyses.test_overview import overview
from tests.analyses.test_trend_records import NOISE, YEARS, annual, dates, followed, trend

BEND, JUMP = 0.3 * np.maximum(YEARS - 49, 0), 6.0 * (YEARS > 49)
CYCLE = 10 * np.sin(np.arange(120) * np.pi / 6)


def with_stray(values, place):
    return annual(values + 100 * (place == YEARS))


def said(result):
    return " ".join([result.headline, result.verdict, *result.warnings])


@pytest.mark.parametrize(
    ("series", "shape"),
    [
        (annual(BEND), "bend"),
        (annual(JUMP), "jump"),
        (annual(CYCLE, start="2001-01"), "flat"),
        (with_stray(0.1 * YEARS, 40), "line"),
    ],
)
def test_an_exact_fit_has_no_rounding_no_noise_and_no_test_in_its_words(series, shape):
    result = overview(series)
    assert (result.shape, result.p_change) == (shape, None)
    for text in (said(result), said(trend(series, change="jump" if shape == "jump" else "bend"))):
        assert not any(words in text for words in ("e−1", "this noise", "could be tried"))


def test_a_stray_does_not_enter_the_headlines_jump_or_cast_doubt_on_it():
    result = trend(with_stray(NOISE + JUMP, 0), change="jump")
    clean = trend(annual((NOISE + JUMP)[1:], start="1902"), change="jump")
    assert f"up by {clean.breaks[0].jump:.1f} after 1950" in result.headline
    assert "uncertain" not in said(result)


@pytest.mark.parametrize("settings", [{"breaks": 1}, {"dates": ["1950"]}])
def test_a_headline_names_a_stray_that_is_in_the_fit(settings):
    assert "swayed by the stray value of 1980" in trend(with_stray(NOISE, 79), **settings).headline


def test_jumps_assumed_in_noise_are_not_said_to_be_bends():
    noise = np.random.default_rng(1).standard_normal(80)
    assert trend(annual(noise), change="jump", breaks=2).headline.startswith("If ")
    assert "change its slope" in trend(annual(noise + BEND), change="jump", breaks=2).headline


def test_a_jump_with_a_bend_is_not_left_as_two_bends():
    series = annual(NOISE + JUMP + BEND)
    result = trend(series)
    assert "jump after 1950" in result.headline
    assert dates(followed(result)) == ["1950"]
    assert "jump after 1950" in overview(series).headline


@pytest.mark.parametrize("analysis", [trend, overview])
def test_seasons_too_short_to_measure_are_not_passed_off_as_a_change(analysis):
    result = analysis(annual(np.roll(CYCLE, 3)[:13] + 0.1 * NOISE[:13], start="2001-01"))
    assert "may be only the seasons" in result.headline


@pytest.mark.parametrize("analysis", [trend, overview])
@pytest.mark.parametrize("error", [1, 50])
def test_errors_far_above_the_scatter_are_pointed_out(analysis, error):
    result = analysis(annual(NOISE + BEND, errors=[error] * 80))
    assert ("several times the values' scatter" in said(result)) == (error == 50)


def test_a_line_is_not_called_steady_where_a_change_fits_better(records):
    result = overview({"file": str(records / "ghcnd.dly")}, draws=99)
    assert "jump after 1987-04" in result.headline
    assert "steadily" not in result.headline


def test_a_first_look_claims_no_evidence_either_way():
    assert "evidence" not in overview(annual(NOISE + 0.1 * YEARS), draws=0).headline


def test_the_overview_says_that_a_date_is_at_a_gap():
    values = np.where((YEARS > 44) & (YEARS < 56), np.nan, NOISE + JUMP)
    assert "at a gap in the record, 1946–1956" in said(overview(annual(values)))


@pytest.mark.parametrize("change", ["bend", "jump"])
@pytest.mark.parametrize("year", [1904, 1976])
def test_a_plain_jump_inside_the_trimming_is_named_and_can_be_followed(change, year):
    series = annual(NOISE + 8 * (year - 1901 < YEARS))
    result = trend(series, change=change)
    assert f"jump to a new level after {year}" in result.headline
    assert dates(followed(result)) == [str(year)]
    assert f"jump after {year}" in overview(series).headline


@pytest.mark.parametrize("name", ["hadcrut5-global", "gistemp-global", "forcing-co2"])
def test_recent_warmth_is_no_jump_at_the_end(name):
    assert "jump" not in trend({"catalog": name}, start="1970", draws=0).headline


def test_a_date_at_a_long_step_between_irregular_times_says_so():
    times = 1000 + 10 * YEARS + 150 * (YEARS > 49)
    result = trend({"values": NOISE + JUMP, "times": times}, change="jump")
    assert result.breaks[0].gap == ("1490", "1650")
    assert "plausibly 1490–1650" in result.headline
    assert "at a gap in the record" in said(result)


def test_a_stray_in_a_fit_with_a_given_count_is_not_taken_for_a_jump():
    assert "jump" not in said(trend(with_stray(NOISE + BEND, 5), breaks=3))


def test_bends_that_are_exact_but_for_a_stray_need_no_rule_of_thumb():
    result = trend(with_stray(BEND, 20))
    assert "follows a joined trend exactly, with a break in 1950" in result.verdict
