"""Sums, extremes and exclusion, and every step on gaps, irregular times and stated errors."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from analytics.errors import InputError
from trendbreak.sources.load import load_series, parse_series
from trendbreak.specs.series import SeriesSpec

DAYS = pd.date_range("1999-03-01", "2003-12-31")
RAIN = pd.Series(np.random.default_rng(0).gamma(0.5, 4, len(DAYS)), DAYS)
MEANS = RAIN.resample("MS").mean()
MONTHLY = {"values": MEANS.tolist(), "start": "1999-03", "units": "mm per day"}
DAILY = {"values": RAIN.tolist(), "times": DAYS.strftime("%Y-%m-%d").tolist(), "units": "mm"}
CORE = {"values": [1, 2, 4, 8], "times": [-80.5, -31, -30.5, 7.25], "errors": [0.3, 0.4, 0.3, 0.4]}


def after(series, step, **settings):
    return load_series(parse_series(series | {"steps": [{"step": step, **settings}]}))


@pytest.mark.parametrize("series", [MONTHLY, MONTHLY | {"units": "mm d-1"}, DAILY])
def test_sums_are_true_totals_of_whole_years_and_seasons(series):
    years = after(series, "annual_sum")
    assert_allclose(years.values, RAIN["2000":].resample("YS").sum())
    assert (years.units, str(years.start)) == ("mm", "2000")
    assert "dropped: 1999" in years.notes[-1]
    winters = [RAIN[f"{year - 1}-12" : f"{year}-02"].sum() for year in range(2000, 2004)]
    assert_allclose(after(series, "seasonal_sum", season="DJF").values, winters)


def test_an_incomplete_year_never_looks_dry():
    monsoon = [0, 0, 0, 0, 0, 100, 300, 100, 0, 0, 0, 0] * 3
    monsoon[18] = None
    series = {"values": monsoon, "start": "2000-01"}
    assert_allclose(after(series, "annual_sum").values, [500, np.nan, 500])
    assert_allclose(after(series, "annual_sum", max_missing=1).values, [500, 500, 500])
    skipped = {key: DAILY[key][:800] + DAILY[key][801:] for key in ("values", "times")}
    assert after(skipped, "annual_sum").present.tolist() == [True, False, True, True]
    with pytest.raises(InputError, match="no schedule"):
        after(CORE, "annual_sum")


@pytest.mark.parametrize("statistic", ["max", "min", "mean"])
def test_annual_figures_match_pandas(statistic):
    for series, values in ((MONTHLY, MEANS), (DAILY, RAIN)):
        expected = values["2000":].resample("YS").agg(statistic)
        assert_allclose(after(series, f"annual_{statistic}").values, expected)


def test_irregular_times_are_gathered_into_months_and_blocks():
    assert_allclose(after(DAILY, "monthly_mean").values, MEANS)
    blocks = after(CORE, "block_mean", years=25)
    assert_allclose(blocks.values, [1, np.nan, 3, 8])
    assert_allclose(blocks.times, [-75, -50, -25, 0])
    assert_allclose(blocks.errors, [0.3, np.nan, 0.25, 0.4])


def test_exclusion_leaves_gaps_and_says_so():
    series = after(MONTHLY, "exclude", periods=["2000", "2002-05"])
    assert np.flatnonzero(~series.present).tolist() == [*range(10, 22), 38]
    assert "13 values were excluded" in series.notes[0]
    assert after(CORE, "exclude", periods=["-31", 7.25]).values.tolist() == [1, 4]
    for series, period, cause in ((MONTHLY, "1990", "outside"), (CORE, "-50", "nearest is")):
        with pytest.raises(InputError, match=cause):
            after(series, "exclude", periods=[period])


@pytest.mark.parametrize(
    ("step", "settings", "values", "errors"),
    [
        ("scale", {"factor": -2}, [-2, -4, -8, -16], [0.6, 0.8, 0.6, 0.8]),
        ("log", {}, np.log([1, 2, 4, 8]), [0.3, 0.2, 0.075, 0.05]),
        ("difference", {}, [1, 2, 4], [0.5] * 3),
        ("anomaly", {"start": "-40", "end": "0"}, [-2, -1, 1, 5], CORE["errors"]),
        ("window", {"start": "-31"}, [2, 4, 8], [0.4, 0.3, 0.4]),
    ],
)
def test_errors_and_times_follow_a_step(step, settings, values, errors):
    series = after(CORE, step, **settings)
    assert_allclose([series.values, series.errors], [values, errors])
    assert series.times.tolist() == CORE["times"][-len(values) :]


def test_a_combination_has_errors_only_if_every_part_has():
    both = load_series(parse_series({"mean_of": [CORE, CORE]}))
    assert_allclose(both.errors, np.array(CORE["errors"]) / 2**0.5)
    one = load_series(parse_series({"sum_of": [CORE, CORE | {"errors": None}]}))
    assert one.errors is None
    assert "no stated errors" in one.notes[0]


def test_the_cycle_is_removed_where_no_year_is_whole():
    values = [None if t % 7 == 3 else t + 5 * np.sin(t * np.pi / 6) for t in range(120)]
    series = after({"values": values, "start": "2000-01"}, "deseasonalize")
    assert_allclose(series.values[series.present], np.flatnonzero(series.present), atol=1e-6)


@pytest.mark.parametrize("schedule", ["MS", "ME", "SMS", "QS"])
def test_a_schedule_shows_which_years_are_whole(schedule):
    days = pd.date_range("2000-01-01", "2003-12-31", freq=schedule).strftime("%Y-%m-%d").tolist()
    for kept, years in ((days, 4), (days[1:-1], 2)):
        sums = after({"values": [1] * len(kept), "times": kept}, "annual_sum")
        assert sums.values.tolist() == [len(days) / 4] * years


@pytest.mark.parametrize("name", ["Flow", "Rain (mm)"])
@pytest.mark.parametrize("how", ["sum", "max", "min"])
def test_sums_and_extremes_of_daily_rows_are_of_the_days(name, how, tmp_path):
    days = pd.date_range("2001", "2003-12-31", name="date")
    daily = pd.Series(np.random.default_rng(0).gamma(1, 2, len(days)).round(2), days, name=name)
    daily.to_csv(tmp_path / "daily.csv")
    monthly = daily.resample("MS").mean().rename("Level")
    steps = [{"step": "scale", "factor": 1}, {"step": f"annual_{how}"}]
    for source, rows in (
        ({"file": tmp_path / "daily.csv"}, daily),
        ({"values": daily}, daily),
        ({"values": monthly}, monthly),
        ({"values": daily.rename("Level"), "read": {"aggregate": "mean"}}, monthly),
    ):
        found = load_series(SeriesSpec.model_validate(source | {"steps": steps}))
        assert found.values == pytest.approx(rows.groupby(rows.index.year).agg(how).to_numpy())


def test_a_total_is_no_longer_said_to_be_a_mean_per_day(tmp_path):
    RAIN.rename("rain (mm)").rename_axis("date").to_csv(file := tmp_path / "rain.csv")
    means, totals = (
        load_series(SeriesSpec(file=str(file), steps=[{"step": step}]))
        for step in ("annual_mean", "annual_sum")
    )
    assert "mean amount per day" in " ".join(means.notes)
    assert "mean amount" not in " ".join(totals.notes)
