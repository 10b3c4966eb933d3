import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trendbreak
from analytics.draws import using_threads
from analytics.mean_variance import limits
from pages.mean_variance import INFLATION
from trendbreak import InputError
from trendbreak.analyses.mean_variance import limit_tables

REAL_INTEREST = {"catalog": "us-real-interest"}
NOISE = np.random.default_rng(0).standard_normal((3, 100))
SHIFTING = NOISE[0] * np.repeat([1, 3], [70, 30]) + np.repeat([0, 2], [30, 70])


def inline(values, **more):
    return {"values": np.asarray(values, dtype=float).tolist(), "start": "1", **more}


def run(series, m="auto", n="auto", **more):
    series = series if isinstance(series, dict) else inline(series)
    counts = {"coefficient_breaks": m, "variance_breaks": n}
    return trendbreak.run({"analysis": "mean_variance", "series": series, **counts, **more})


@pytest.fixture(scope="module")
def table_13():
    return run(REAL_INTEREST, max_coefficient_breaks=3, grid=True)


@pytest.mark.parametrize(
    ("criterion", "mean_dates", "variance_dates"),
    [
        (254.1737, [], []),
        (191.3604, [], ["1972Q3"]),
        (188.231, [], ["1972Q3", "1981Q2"]),
        (188.955, ["1980Q3"], []),
        (161.0125, ["1981Q2"], ["1972Q3"]),
        (153.2284, ["1972Q3", "1980Q3"], []),
        (129.8696, ["1972Q3", "1980Q3"], ["1972Q3"]),
        (128.6781, ["1972Q3", "1980Q3"], ["1972Q3", "1976Q2"]),
        (150.7667, ["1966Q4", "1972Q3", "1980Q3"], []),
    ],
)
def test_the_real_interest_rate_s_optima(criterion, mean_dates, variance_dates):
    result = run(REAL_INTEREST, len(mean_dates), len(variance_dates))
    assert (result.coefficient_dates, result.variance_dates) == (mean_dates, variance_dates)
    expected = -(criterion + 103 * (np.log(2 * np.pi) + 1)) / 2
    assert result.log_likelihood == pytest.approx(expected, abs=1e-4)
    assert result.exhaustive
    assert {(test.m, test.n) for test in result.tests if test.name != "cusq"} <= {
        (len(mean_dates), len(variance_dates))
    }


def test_table_13(table_13):
    statistics = {(test.name, test.m, test.n): test.statistic for test in table_13.tests}
    published = {
        ("sup_lr_1", 0, 1): 30.03,
        ("sup_lr_1", 0, 2): 15.96,
        ("sup_lr_2", 1, 2): 12.02,
        ("sup_lr_2", 2, 1): 16.20,
        ("udmax_lr_1", 0, 2): 30.03,
        ("udmax_lr_2", 2, 2): 16.20,
        ("sup_wald_3", 1, 0): 14.66,
        ("sup_wald_3", 2, 0): 25.75,
        ("udmax_wald_3", 3, 0): 25.75,
        ("seq_wald_9", 1, 0): 27.86,
        ("seq_wald_9", 2, 0): 7.63,
    }
    assert {key: statistics[key] for key in published} == pytest.approx(published, abs=0.01)
    assert len({test.name for test in table_13.tests}) == 16


def test_the_paper_s_own_wald_statistic_stands_beside_the_median(table_13):
    walds = {(test.m, test.n): test for test in table_13.tests if test.name == "sup_wald_3"}
    assert [walds[m, 1].unweighted for m in (2, 3)] == pytest.approx([25.75, 24.08], abs=0.02)
    assert walds[2, 0].weighted is None
    assert "25.75 unweighted" in table_13.view().tables[-1].note


def test_the_weighted_wald_statistic_is_equation_13():
    result = run(SHIFTING, 1, 1, bandwidth={"lags": 0})
    late = np.arange(100) >= int(result.coefficient_dates[0])
    weights = 1 / np.square(result.spread)
    means = [np.average(SHIFTING[part], weights=weights[part]) for part in (late, ~late)]
    errors = (SHIFTING - np.average(SHIFTING, weights=weights)) * weights**0.5
    shares = weights / np.where(late, weights[late].mean(), weights[~late].mean())
    pooled = np.sum(shares * errors**2) / 99  # White's estimate, one for both regimes
    spread = pooled * (1 / weights[late].sum() + 1 / weights[~late].sum())
    (test,) = (test for test in result.tests if test.name == "sup_wald_3")
    assert test.weighted == pytest.approx((means[0] - means[1]) ** 2 / spread * 0.98)


def test_auto_on_the_real_interest_rate(table_13):
    assert table_13.coefficient_dates == ["1972Q3", "1980Q3"]
    assert table_13.variance_dates == ["1972Q3"]
    assert [step.rejects for step in table_13.selection] == [True, True, False, True, False]
    assert "The mean went from 1.36 to −1.80, then 5.64%" in table_13.verdict
    assert all(one.date in one.confidence_set for one in table_13.breaks)
    assert [chart.key for chart in table_13.view().charts] == ["regimes", "variance", "grid"]
    assert "30.03" in table_13.view().charts[2].to_csv()
    assert table_13.figure().data


def test_inflation_s_variance_dates():
    result = run(INFLATION, 0, 3, ar=4, start="1960Q2", end="2018Q4")
    assert result.variance_dates == ["1971Q3", "1983Q2", "2006Q3"]


def test_the_paper_s_own_inflation_series(providers):
    values = np.loadtxt(providers / "pyz_inflation.csv", delimiter=",")[:, 2]
    series = inline(values, start="1960Q2")
    assert run(series, 0, 3, ar=4).variance_dates == ["1971Q3", "1983Q2", "2006Q3"]
    assert run(series, 1, 0, ar=4).coefficient_dates == ["1973Q2"]


def test_strucchange_s_dates_and_sums_of_squares(oracle):
    for case in json.loads((oracle / "strucchange_breakpoints.json").read_text())["cases"]:
        data = np.genfromtxt(oracle / case["input"], delimiter=",", names=True)
        regressors = [inline(data["x"])] if case["formula"] == "y ~ x" else []
        model = {"trend": case["formula"] == "y ~ t", "regressors": regressors, "draws": 0}
        for fit in case["fits"]:
            result = run(data["y"], fit["m"], 0, **model)
            assert list(map(int, result.coefficient_dates)) == fit["breaks"]
            assert result.ssr == pytest.approx(case["rss_m0_to_m5"][fit["m"]], rel=1e-9)


def test_partial_change_fits_are_as_good_as_mbreaks(oracle):
    (case,) = (c for c in json.loads((oracle / "mbreaks.json").read_text())["cases"] if c["fixed"])
    data = np.genfromtxt(oracle / case["input"], delimiter=",", names=True)
    for m, ssr in enumerate(case["ssr_m1_to_m5"], start=1):
        result = run(data["y"], m, 0, regressors=[inline(data["x"])], fixed=["regressors"])
        assert result.exhaustive
        assert result.ssr <= ssr * (1 + 1e-9)


@settings(max_examples=10)
@given(
    scale=st.sampled_from([-1e-12, 0.3, 1e20]), offset=st.floats(-1e7, 1e7), ar=st.integers(0, 1)
)
def test_units_and_offset_change_nothing(scale, offset, ar):
    plain, moved = run(SHIFTING, ar=ar), run(scale * (SHIFTING + offset), ar=ar)
    assert moved.breaks == plain.breaks != []
    assert moved.variances == pytest.approx(np.multiply(plain.variances, scale**2), rel=1e-6)
    assert [test.statistic for test in moved.tests] == pytest.approx(
        [test.statistic for test in plain.tests], rel=1e-5
    )


def test_every_way_to_name_a_fixed_regressor():
    regressors = [inline(NOISE[1], name="Sun"), inline(NOISE[2])]
    for name in (0, "regressors.0", "Sun"):
        first = run(SHIFTING, 1, 1, regressors=regressors, fixed=[name]).coefficient_regimes[0]
        assert [one.name for one in first.coefficients if one.fixed] == ["Sun"]


def test_a_trend_gets_the_bootstrap_whatever_the_threads():
    quick = run(SHIFTING, 1, 1, trend=True, fixed=["trend"], draws=0)
    assert {test.p_value for test in quick.tests} == {None}
    assert "evidence" not in quick.verdict
    with using_threads(1):
        alone = run(SHIFTING, 1, 1, trend=True, fixed=["trend"], draws=39)
    assert alone == run(SHIFTING, 1, 1, trend=True, fixed=["trend"], draws=39)
    assert all(test.p_value == test.p_bootstrap and not test.p_asymptotic for test in alone.tests)
    assert "evidence that the error variance changed (p = 0.025 ±" in alone.verdict
    assert any("bootstrap" in warning for warning in alone.warnings)


def test_a_trending_regressor_is_recognised():
    rising = inline(np.arange(100) + NOISE[1], name="Forcing")
    assert run(SHIFTING, 0, 1, regressors=[rising], draws=0).bootstrap_reason == "“Forcing” trends"


def test_an_assumed_break_is_not_called_evidence():
    verdict = run(NOISE[0], 1, 1).verdict
    assert verdict.count("There is no evidence") == 2
    assert "went from" not in verdict


def test_a_limit_on_the_count_that_binds_is_reported():
    result = run(NOISE[0] + np.repeat([0, 4, 8, 12], 25), n=0)
    assert len(result.coefficient_dates) == 2
    assert any("more breaks in the mean than the 2 allowed" in one for one in result.warnings)


@pytest.mark.parametrize("means", [(0, 5, 0, 5), (0, 10, 5, 10), (0, 4, 8, 12), (0, 5, 0, 5, 0)])
def test_large_shifts_do_not_hide_each_other(means):
    values = NOISE[0] + np.repeat(means, 100 // len(means))
    dates = [str(100 // len(means) * j) for j in range(1, len(means))]
    assert run(values, max_coefficient_breaks=5).coefficient_dates == dates
    assert any("is far better" in warning for warning in run(values, 1, 0).warnings)


def test_large_changes_in_variance_do_not_hide_each_other():
    values = np.random.default_rng(1).standard_normal(100) * np.repeat([1, 5, 1, 5], 25)
    dates = run(values, max_variance_breaks=4).variance_dates
    assert list(map(int, dates)) == pytest.approx([25, 50, 75], abs=3)
    assert any("3 breaks in the variance is far better" in one for one in run(values).warnings)


def test_a_verdict_carries_its_own_doubts():
    assert "But" not in run(SHIFTING).verdict
    assert "may only reflect" in run(NOISE[0] + np.repeat([0, 5, 0, 5], 25), 1, 1).verdict
    assert "rejects too often" in run(NOISE[0, :30] * np.repeat([1, 9], 15), 0, 1).verdict
    warming = run({"catalog": "hadcrut5-global"}, n=0, trend=True, draws=9)
    assert "can miss a real change" in warming.verdict


def test_a_seasonal_cycle_is_reported():
    for amplitude in (0, 5):
        values = NOISE[0] + amplitude * np.sin(np.arange(100) * np.pi / 6)
        warnings = run(inline(values, start="1990-01"), 1, 1).warnings
        assert any("seasonal cycle" in one for one in warnings) == bool(amplitude)


def test_an_unusual_trimming_is_simulated_once(monkeypatch):
    monkeypatch.setattr(limits, "REPLICATIONS", 250)
    first = run(SHIFTING, 1, 0, trim=0.31)
    limit_tables.limit_draws.cache_clear()
    monkeypatch.setattr(limit_tables, "simulate_limit", None)
    assert run(SHIFTING, 1, 0, trim=0.31) == first
    assert first.tests[0].p_value >= 1 / 251
    limit_tables.limit_draws.cache_clear()


FLAT = np.concatenate([NOISE[0, :40], np.full(20, 0.5), NOISE[0, 60:]])
TWICE = [inline(NOISE[1]), inline(2 * NOISE[1] + 1, name="Copy")]
LATE = [inline(NOISE[1] * (np.arange(100) > 60), name="Late")]


@pytest.mark.parametrize(
    ("values", "more", "field", "message"),
    [
        (SHIFTING, {"m": 6}, "coefficient_breaks", "6 breaks need 105 observations"),
        (SHIFTING, {"n": 4, "trim": 0.25}, "variance_breaks", "at most 3"),
        (SHIFTING, {"regressors": TWICE}, "regressors", "collinear.*“Copy”"),
        (SHIFTING, {"regressors": LATE, "m": 1, "n": 0}, "regressors", "collinear from 1 to"),
        (FLAT, {}, "series", "identical values from 41 to 60.*zero variance"),
        (np.repeat([0, 1], 50), {"m": 1, "n": 0}, "series", "zero variance"),
        (np.arange(100), {"trend": True}, "series", "fitted exactly"),
        (np.tile([1, -1], 50), {"m": 0, "n": 1}, "series", "same size"),
        (SHIFTING, {"fixed": ["constant"], "m": 1}, "fixed", "Every coefficient is fixed"),
        (SHIFTING + 1e9, {"ar": 1, "fixed": ["constant"]}, "fixed", "Let the constant change"),
        (SHIFTING, {"fixed": ["trnd"]}, "fixed", "trend"),
        (SHIFTING, {"ar": 12}, "fixed", "at most 10"),
        (SHIFTING[:12], {"ar": 4}, "ar", "at least 16 observations"),
    ],
)
def test_bad_input_is_explained(values, more, field, message):
    with pytest.raises(InputError, match=message) as caught:
        run(values, **more)
    assert caught.value.field == field


def test_a_flat_stretch_does_not_stop_a_search_for_the_mean_alone():
    assert len(run(FLAT, 2, 0).coefficient_dates) == 2


@settings(max_examples=60)
@given(
    length=st.integers(3, 40),
    coarseness=st.sampled_from([1e-3, 1, 3]),
    counts=st.tuples(*[st.sampled_from(["auto", 0, 1, 3])] * 2),
    more=st.fixed_dictionaries(
        {
            "ar": st.integers(0, 2),
            "trend": st.booleans(),
            "grid": st.booleans(),
            "trim": st.sampled_from([0.05, 0.15, 0.25]),
            "fixed": st.lists(st.sampled_from(["constant", "ar", "trend"]), max_size=2),
            "kernel": st.sampled_from(["quadratic_spectral", "tukey_hanning"]),
            "bandwidth": st.sampled_from(["andrews", {"lags": 0}, {"b": 1}]),
            "draws": st.sampled_from([0, 2]),
        }
    ),
)
def test_any_spec_gives_a_result_or_an_input_error(length, coarseness, counts, more):
    try:
        result = run(np.round(NOISE[1, :length] / coarseness), *counts, **more)
    except InputError:
        return
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["verdict"]
    assert all(variance > 0 for variance in result.variances)
    assert all(chart.to_csv() for chart in result.view().charts)
