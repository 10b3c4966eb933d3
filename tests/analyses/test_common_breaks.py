import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trendbreak
from analytics.draws import using_threads
from analytics.trend.fit import hinge_design
from tests.analytics.common_breaks import literal
from trendbreak import InputError
from trendbreak.results import Result

TIME = np.arange(1.0, 61)


def broken(dates, change=0.5, seed=0):
    noise = np.random.default_rng(seed).normal(size=(len(dates), 60))
    return noise + [change * np.maximum(TIME - date, 0) for date in dates]


def run(rows, first="1901", **chosen):
    series = [{"values": list(map(float, row)), "start": first} for row in rows]
    return trendbreak.run({"analysis": "common_breaks", "series": series, "draws": 0} | chosen)


def lag(periods, first=(0, 0), second=(1, 0)):
    return {"kind": "lag", "first": first, "second": second, "periods": periods}


def date(when, of=(0, 0)):
    return {"kind": "date", "of": of, "date": when}


def linear(weights, value):
    return {"kind": "linear", "weights": weights, "value": value}


def test_distant_breaks_are_rejected_and_their_true_lag_is_not():
    rows = broken([20, 40], change=3)
    apart = run(rows, draws=99, lag_set=True, date_sets=True)
    assert apart.tests.lr.p_bootstrap == 0.01
    assert "there is evidence against" in apart.verdict
    assert 20 in apart.lag.confidence_set
    assert len(apart.lag.confidence_set) < 10
    assert "1920" in apart.breaks[0].confidence_set
    assert "1940" in apart.breaks[1].confidence_set
    assert [chart.key for chart in apart.view().charts] == ["fits", "surface", "lag", "bootstrap"]
    assert Result.from_dict(json.loads(json.dumps(apart.to_dict(), allow_nan=False))) == apart
    assert "no evidence against" in run(rows, draws=99, hypothesis=[lag(20)]).verdict


def test_a_wide_set_of_lags_tempers_the_verdict():
    assert "means little" in run(broken([30, 30], 0.03), draws=99, lag_set=True).verdict
    assert "caused" in run(broken([30, 30], 2), draws=99, lag_set=True).verdict


@pytest.mark.parametrize("periods", [-3, 2, 8])
def test_the_lag_set_agrees_with_the_test(periods):
    result = run(broken([28, 30], 0.3), draws=39, lag_set=True, hypothesis=[lag(periods)])
    assert (periods in result.lag.confidence_set) == (result.tests.lr.p_bootstrap > 0.05)


def test_the_ends_of_the_lag_set_are_where_the_test_begins_to_reject():
    rows = broken([20, 40])
    first, *_, last = run(rows, draws=39, lag_set=True).lag.confidence_set
    ends = (first - 1, first, last, last + 1)
    p_values = [run(rows, draws=39, hypothesis=[lag(end)]).tests.lr.p_bootstrap for end in ends]
    assert [p > 0.05 for p in p_values] == [False, True, True, False]


def test_the_surface_and_the_lags_are_profiles_of_the_literal_likelihood():
    rows = literal.random_system(3, 20, (2, 1))
    result = run(
        rows,
        "1",
        breaks=[2, 1],
        trim=0.2,
        hypothesis=[lag(0)],
        draws=19,
        lag_set=True,
        date_sets=True,
    )
    table = literal.criteria(rows, (2, 1), 4)
    ratios = {dates: 20 * (value - min(table.values())) for dates, value in table.items()}
    for second, row in zip(result.surface.second_dates, result.surface.ratios, strict=True):
        for first, ratio in zip(result.surface.first_dates, row, strict=True):
            best = min(r for k, r in ratios.items() if (k[0], k[2]) == (int(first), int(second)))
            assert ratio == pytest.approx(best, abs=1e-4)
    for periods, ratio in zip(result.lag.lags, result.lag.ratios, strict=True):
        best = min(r for k, r in ratios.items() if k[2] - k[0] == periods)
        assert ratio == pytest.approx(best, abs=1e-6)


def test_one_hypothesis_gives_one_answer_however_it_is_stated():
    rows = broken([25, 33])
    common = {"kind": "common", "breaks": [[1, 0], [0, 0]]}
    for same in ([common], [lag(0), common], [linear([-0.3, 0.3], 0)]):
        assert run(rows, hypothesis=same).tests == run(rows).tests
    assert (
        run(rows, hypothesis=[linear([-1, 1], 0.1)]).tests == run(rows, hypothesis=[lag(6)]).tests
    )
    given = run(rows, hypothesis=[date("1930"), lag(-4)])
    assert (given.restricted_dates, given.degrees_of_freedom) == ([["1930"], ["1926"]], 2)
    rounded = run(rows, hypothesis=[linear([1, 0], 0.525)])
    assert rounded.restricted_dates[0] == ["1931"]
    assert "rounded" in rounded.warnings[0]


@settings(max_examples=15)
@given(st.integers(0, 1000), st.sampled_from([(1, 1), (1, 0, 1), (2, 2)]), st.floats(-6, 6))
def test_units_trends_and_order_change_nothing(seed, breaks, exponent):
    rows = literal.random_system(seed, 30, breaks)
    other = rows[::-1].copy()
    other[0] = -(10**exponent) * (other[0] + 1000 + 3 * np.arange(30))
    plain, changed = (run(values, breaks=list(breaks)) for values in (rows, other))
    assert plain.tests.lr.statistic >= 0
    assert changed.dates[::-1] == plain.dates
    for (_, one), (_, twin) in zip(plain.tests, changed.tests, strict=True):
        assert twin.statistic == pytest.approx(one.statistic, rel=1e-5, abs=1e-6)


def test_draws_depend_on_the_seed_and_not_on_the_threads():
    rows = broken([28, 32], 0.2)
    with using_threads(1):
        serial = run(rows, draws=250)
    assert run(rows, draws=250) == serial
    assert run(rows, draws=250, seed=1).bootstrap != serial.bootstrap
    assert run(rows, draws=9, ar_order=3).bootstrap.ar_order == 3


def test_ten_series_are_searched_locally_and_the_result_says_so():
    result = run(broken([30] * 10, 3), draws=5)
    assert result.restricted_dates == [["1930"]] * 10
    assert not result.exhaustive
    assert "not exhaustive" in result.warnings[0]


def test_a_bootstrap_too_large_to_finish_is_refused_with_the_draws_that_fit():
    rows = np.random.default_rng(0).normal(size=(10, 200))
    for analysis in ("common_breaks", "extra_break"):
        with pytest.raises(InputError, match=r"limit of 600\. Use at most \d+ draws") as raised:
            run(rows, analysis=analysis, breaks=[8] * 10, trim=0.05, draws=999)
        assert raised.value.field == "draws"


def test_the_lags_set_tempers_only_a_hypothesis_about_the_lag():
    rows = broken([30, 30], 0.03)
    one, both = (
        run(rows, draws=39, lag_set=True, hypothesis=hypothesis).verdict
        for hypothesis in ([date("1930")], [date("1930"), date("1930", (1, 0))])
    )
    assert "does not prove" in one
    assert "means little" not in one
    assert "means little" in both


@pytest.mark.parametrize(
    ("change", "chosen", "warning"),
    [
        (0, {}, "small beside the noise"),
        (1, {"bandwidth": {"b": 1}}, "So wide a bandwidth"),
        (1, {"lag_set": True}, "need bootstrap draws"),
    ],
)
def test_weak_spots_are_warned_of(change, chosen, warning):
    assert warning in " ".join(run(broken([25, 35], change), **chosen).warnings)
    assert not run(broken([25, 35], 1)).warnings


@pytest.mark.parametrize("analysis", ["common_breaks", "extra_break"])
def test_a_seasonal_cycle_is_warned_of(analysis):
    rows = broken([25, 35])
    rows[1] += 8 * np.sin(np.pi * TIME / 6)
    warnings = run(rows, "1990-01", analysis=analysis, breaks=[1, 1]).warnings
    assert [one[:10] for one in warnings if "seasonal cycle" in one] == ["“Series 2”"]


def test_the_least_p_value_of_99_draws_is_no_close_call():
    result = run(broken([20, 40], change=3), draws=99)
    assert (result.tests.lr.p_bootstrap, result.warnings) == (0.01, [])


A, B, C = broken([20, 30, 40])


@pytest.mark.parametrize(
    ("rows", "chosen", "message", "field"),
    [
        ([A], {}, "at least 2 series", "series"),
        ([A, A], {}, "same series twice", "series.1"),
        ([A, 3 - 2 * A + TIME, B], {}, "same series twice", "series.1"),
        ([A, B, (A + B) / 2, C], {}, "mean or sum .* collinear", "series.2"),
        ([A, A + np.maximum(TIME - 30, 0)], {}, "collinear", "series.1"),
        ([A, 2 * TIME], {}, "slope change is zero.*singular", "series.1"),
        ([A, hinge_design(60, [30])[:, 2]], {"breaks": [2, 2]}, "changes is zero", "series.1"),
        ([A, hinge_design(60, [30])[:, 2]], {}, "joined trend exactly", "series.1"),
        ([A, B], {"breaks": [1]}, "one count for each series", "breaks"),
        ([A, B], {"breaks": [0, 0]}, "no date to test", "breaks"),
        ([A, B], {"breaks": [1, 2]}, "equally many", "breaks"),
        ([A, B], {"breaks": [1, 5], "trim": 0.2}, "at most 4", "breaks.1"),
        ([A[:8], B[:8]], {}, "at least 10 observations", "start"),
        ([A, B], {"hypothesis": [lag(0), lag(3)]}, "contradict", "hypothesis.1"),
        ([A, B], {"hypothesis": [lag(49)]}, "under the trimming", "hypothesis"),
        ([A, B], {"hypothesis": [lag(10**30)]}, "under the trimming", "hypothesis"),
        ([A, B], {"hypothesis": [date("1903")]}, "under the trimming", "hypothesis"),
        ([A, B], {"hypothesis": [lag(1), linear([1, 1], 1)]}, "no whole dates", "hypothesis"),
        ([A, B], {"hypothesis": [date("1850")]}, "1850", "hypothesis.0.date"),
        ([A, B], {"hypothesis": [date("1930", (1, 1))]}, "has 1 break", "hypothesis.0"),
        ([A, B], {"hypothesis": [linear([0, 0], 0)]}, "not all 0", "hypothesis.0.weights"),
        ([A, B], {"pair": [[0, 0], [0, 0]]}, "named twice", "pair"),
    ],
)
def test_bad_input_names_its_cause(rows, chosen, message, field):
    with pytest.raises(InputError, match=message) as raised:
        run(rows, **chosen)
    assert raised.value.field == field


def test_series_that_do_not_overlap_are_refused():
    series = [{"values": list(A), "start": "1800"}, {"values": list(B), "start": "1900"}]
    with pytest.raises(InputError, match="do not overlap"):
        run([], series=series)


@pytest.mark.parametrize(
    ("filtered", "total", "dates", "ratio"),
    [
        (False, False, ["1941", "1963"], 13.84),
        (False, True, ["1941", "1966"], 11.74),
        (True, False, ["1967", "1963"], 0.98),
        (True, True, ["1967", "1966"], 0.03),
    ],
)
def test_the_papers_data_give_the_independent_values(providers, filtered, total, dates, ratio):
    table = np.loadtxt(providers / "giss_forcing_2009.csv", delimiter=",", skiprows=1)
    forcing = np.delete(table, [0, 7], axis=1).sum(axis=1) if total else table[:, 1]
    modes = [{"file": str(providers / name)} for name in ("psl_amon_us_long.data", "cru_nao.dat")]
    steps = [
        {"step": "window", "start": "1880", "end": "2014"},
        {"step": "filter", "modes": modes, "lags": [0, 2]},
    ]
    temperature = {
        "file": str(providers / "hadcrut4_gl_annual.txt"),
        "steps": steps[: 1 + filtered],
    }
    series = [temperature, {"values": forcing.tolist(), "start": "1880"}]
    result = run([], series=series, trim=0.06, start="1900", end="1992")
    assert [own[0] for own in result.dates] == dates
    assert result.tests.lr.statistic == pytest.approx(ratio, abs=0.005)
