import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import trendbreak
from analytics.draws import using_threads
from analytics.trend.fit import hinge_design
from analytics.trend.search import best_dates
from trendbreak.results import Result

HADCRUT = {"catalog": "hadcrut5-global"}
NOISE = np.random.default_rng(0).standard_normal(80)
KINKED = hinge_design(80, [30, 55]) @ [1, 0.1, 0.5, -0.9]
SCHEMES = ["autoregressive", "wild", "blocks"]


def annual(values, start="1901"):
    return {"values": list(values), "start": start}


def trend(series, **settings):
    return trendbreak.run({"analysis": "trend", "series": series, "draws": 99, **settings})


def dates(result):
    return [one.date for one in result.breaks]


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_bundled_hadcrut5_breaks_in_1912_1941_and_1971():
    result = trend(HADCRUT, breaks=3, trim=0.05, end="2024")
    assert dates(result) == ["1912", "1941", "1971"]
    assert result.exhaustive
    assert result.exhaustive_draws
    for one in result.breaks:
        assert one.date in one.confidence_set
        assert one.normal_interval[0] < one.date < one.normal_interval[1]
    last = result.segments[-1]
    assert (last.start, last.end) == ("1972", "2024")
    assert last.interval[0] < last.interval_known_dates[0] < last.slope < last.interval[1]
    assert Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


@pytest.mark.parametrize(
    ("expected", "ssr"),
    [
        ([1974], 2.768396),
        ([1904, 1984], 2.295415),
        ([1912, 1941, 1971], 1.798344),
        ([1862, 1877, 1910, 1941, 1971], 1.628965),
    ],
)
def test_the_providers_hadcrut5_gives_the_independent_values(providers, expected, ssr):
    values = np.loadtxt(providers / "hadcrut5_gl_annual.csv", delimiter=",", skiprows=1)[:175, 1]
    result = trend(annual(values, "1850"), breaks=len(expected), trim=0.05, draws=0)
    assert dates(result) == [str(year) for year in expected]
    assert result.ssr == pytest.approx(ssr, abs=5e-7)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_auto_is_not_blinded_by_the_breaks_that_its_null_leaves_out(scheme):
    result = trend(HADCRUT, scheme=scheme)
    assert dates(result) == ["1912", "1941", "1971"]
    assert [row.p_bootstrap <= 0.05 for row in result.selection[:4]] == [True, True, True, False]
    assert "no evidence of more breaks" in result.verdict


def test_auto_shows_bic_and_lwz_for_each_count():
    result = trend(annual(NOISE))
    assert "no evidence" in result.verdict
    assert [row.breaks for row in result.selection] == list(range(6))
    for row in result.selection:
        k = 2 + 2 * row.breaks
        assert row.bic == pytest.approx(np.log(row.ssr / 80) + k * np.log(80) / 80)
        assert row.lwz == pytest.approx(
            np.log(row.ssr / (80 - k)) + k * 0.299 * np.log(80) ** 2.1 / 80
        )


def test_without_draws_nothing_claims_a_test():
    result = trend(annual(KINKED + NOISE), draws=0)
    assert "not a test" in result.verdict
    assert "approximate 95% interval" in result.verdict
    assert [one.confidence_set for one in result.breaks] == [None, None]
    assert all(row.p_bootstrap is None for row in result.selection)
    assert all(one.normal_interval for one in result.breaks)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_results_depend_on_the_seed_and_not_on_the_threads(scheme):
    def on(threads, seed=0):
        with using_threads(threads):
            return trend(annual(KINKED + NOISE), scheme=scheme, draws=120, seed=seed)

    assert on(1) == on(3)
    assert on(1).segments != on(1, seed=1).segments


@pytest.mark.parametrize(("scale", "offset"), [(1e-12, 0), (3e20, 1e21), (1, 1e9)])
def test_results_do_not_depend_on_units_offset_or_starting_year(scale, offset):
    plain = trend(annual(KINKED + NOISE, "1"))
    moved = trend(annual(scale * (KINKED + NOISE) + offset, "-499"))
    for one, other in zip(plain.breaks, moved.breaks, strict=True):
        assert [str(int(date) - 500) for date in one.confidence_set] == other.confidence_set
    for one, other in zip(plain.segments, moved.segments, strict=True):
        np.testing.assert_allclose(np.divide(other.interval, scale), one.interval, 1e-5)


@pytest.mark.parametrize(("start", "periods"), [("1901", 10), ("1901Q2", 40), ("1901-03", 120)])
def test_slopes_are_per_decade(start, periods):
    result = trend(annual(KINKED, start), breaks=2)
    slopes = [one.slope / periods for one in result.segments]
    assert slopes == pytest.approx([0.1, 0.6, -0.3])
    assert [one.slope_change / periods for one in result.breaks] == pytest.approx([0.5, -0.9])


def test_level_kernel_and_bandwidth_change_the_intervals():
    def widths(**settings):
        last = trend(HADCRUT, breaks=1, **settings).segments[-1]
        return np.ptp([last.interval, last.interval_known_dates], axis=1)

    assert (widths(level=0.8) < widths()).all()
    assert widths(bandwidth={"lags": 0})[1] < widths(bandwidth={"b": 0.05})[1]
    assert widths(kernel="bartlett")[1] != widths()[1]


def test_given_dates_are_fitted_and_tested_but_get_no_set():
    result = trend(annual(KINKED + NOISE), dates=[1955, "1930", "1915"])
    assert dates(result) == ["1915", "1930", "1955"]
    assert all(one.confidence_set is one.normal_interval is None for one in result.breaks)
    assert "in 1930 and 1955, and no evidence of one in 1915" in result.verdict
    assert warned(result, "given dates as known")


@pytest.mark.parametrize("breaks", [2, "auto"])
@pytest.mark.parametrize("offset", [0, 1e9])
def test_a_noise_free_series_gets_its_dates_and_a_note(breaks, offset):
    result = trend(annual(KINKED + offset), breaks=breaks)
    assert dates(result) == ["1930", "1955"]
    assert all(one.confidence_set is one.normal_interval is None for one in result.breaks)
    assert all(one.interval is None for one in result.segments)
    assert warned(result, "free of noise")


def test_a_straight_line_has_no_break_and_says_so_if_given_one():
    assert "exactly a straight line" in trend(annual(0.1 * np.arange(50))).verdict
    assert warned(trend(annual(0.1 * np.arange(50)), breaks=1), "does not change")


def test_an_interval_past_the_sample_is_clipped_and_flagged():
    result = trend(annual(np.resize([1.0, -1], 40)), breaks=1, trim=0.4, bandwidth={"lags": 0})
    (found,) = result.breaks
    assert found.normal_interval == ("1901", "1940")
    assert found.normal_interval_clipped
    assert warned(result, "clipped")


@pytest.mark.parametrize(
    ("values", "settings", "words"),
    [
        (KINKED + NOISE, {"breaks": 2, "trim": 0.33}, "edge of what the trimming allows"),
        (NOISE, {"breaks": 1}, "poorly dated"),
        (NOISE.cumsum(), {"breaks": 1}, "unit root"),
        (NOISE.cumsum(), {"breaks": 1, "scheme": "blocks"}, "blocks understate"),
        ((KINKED + NOISE)[:55], {"max_breaks": 1}, "Raise the most breaks"),
        ((KINKED + NOISE)[:55], {"trim": 0.4}, "Lower the trimming to try more"),
        (KINKED + NOISE, {"draws": 5}, "Use more draws"),
        (
            np.sin(0.75 * np.pi * np.arange(80)),
            {"breaks": 1, "kernel": "tukey_hanning", "bandwidth": {"lags": 3}},
            "negative",
        ),
    ],
)
def test_weak_spots_are_warned_of(values, settings, words):
    assert warned(trend(annual(values), **settings), words)
    assert not warned(trend(annual(KINKED + NOISE)), words)


def test_a_search_cut_short_is_marked(monkeypatch):
    monkeypatch.setattr(best_dates, "__defaults__", (0,))
    result = trend(HADCRUT, breaks=4, draws=0)
    assert not result.exhaustive
    assert "best fit found" in result.verdict
    assert warned(result, "not exhaustive")


def with_1910(value):
    return annual([*NOISE[:9], value, *NOISE[10:]])


@pytest.mark.parametrize(
    ("series", "settings", "message", "field"),
    [
        (with_1910(None), {}, "gap of 1 year .1910.*Version 2 fits", "series"),
        (with_1910(np.nan), {}, "gap of 1 year .1910", "series"),
        (with_1910(-np.inf), {}, "infinite in 1910.*Correct", "series"),
        (annual([2.5] * 30), {}, "constant.*Choose another", "series"),
        (annual(NOISE[:5]), {}, "at least 8 observations.*has 5.*longer", "series"),
        (annual(NOISE[:2]), {}, "at least 8 observations.*has 2.*longer", "series"),
        (annual(NOISE), {"breaks": 6, "trim": 0.15}, "at most 5, or lower the trim", "breaks"),
        (annual(NOISE), {"breaks": 9}, "8", "breaks"),
        (annual(NOISE), {"start": "1990"}, "outside the data.*1901 to 1980", "start"),
        (annual(NOISE), {"end": "1850"}, "outside the data.*1901 to 1980", "end"),
        (annual(NOISE), {"start": "1960", "end": "1950"}, "Swap", "start"),
        (annual(NOISE), {"dates": ["1990"]}, "outside the sample", "dates"),
        (annual(NOISE), {"dates": ["1980"]}, "from 1902 to 1979", "dates"),
        (annual(NOISE), {"dates": ["1950", "1950"]}, "twice", "dates"),
        (annual(NOISE), {"dates": ["1950-06"]}, "is a month", "dates"),
        (annual(NOISE), {"ar_order": 40}, "at most 26", "ar_order"),
        (annual(NOISE), {"scheme": "blocks", "block_length": 40}, "at most 26", "block_length"),
        ({"catalog": "hadcrut-global"}, {}, "hadcrut5-global", "series"),
        ({"upload": "0" * 64}, {}, "(?i)upload.*again", "series"),
    ],
)
def test_bad_input_names_the_cause_the_way_out_and_the_field(series, settings, message, field):
    with pytest.raises(trendbreak.InputError, match=message) as caught:
        trend(series, **settings)
    assert caught.value.field == field


AWKWARD_VALUES = st.one_of(
    st.lists(st.floats(-1e6, 1e6), min_size=8, max_size=40),
    st.lists(st.integers(0, 1), min_size=8, max_size=40),
    st.integers(8, 80).map(lambda length: 1.3 ** np.arange(length)),
    st.integers(8, 80).map(lambda length: np.resize([1.0, -1], length)),
    st.integers(8, 80).map(lambda length: KINKED[:length] + 1e-6 * NOISE[:length]),
)
ANY_SETTINGS = st.fixed_dictionaries(
    {"draws": st.sampled_from([0, 1, 19]), "breaks": st.just("auto") | st.integers(0, 8)},
    optional={
        "trim": st.sampled_from([0, 0.2, 0.5]),
        "level": st.sampled_from([0.5, 0.999999]),
        "dates": st.sampled_from([None, [], ["1902"], ["1904", "1905"]]),
        "max_breaks": st.sampled_from([0, 8]),
        "scheme": st.sampled_from(SCHEMES),
        "ar_order": st.sampled_from([0, 2, 5]),
        "block_length": st.sampled_from([1, 2]),
        "kernel": st.sampled_from(["daniell", "tukey_hanning"]),
        "bandwidth": st.sampled_from([{"lags": 0}, {"lags": 10**6}, {"b": 1}]),
    },
)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@given(AWKWARD_VALUES, ANY_SETTINGS)
def test_any_spec_gives_a_sound_result_or_an_input_error(values, settings):
    try:
        result = trend(annual(values), **settings)
    except trendbreak.InputError as error:
        field = error.field
    else:
        json.dumps(result.to_dict(), allow_nan=False)
        assert all(one.date in (one.confidence_set or [one.date]) for one in result.breaks)
        return
    assert field in {"series", *settings}
