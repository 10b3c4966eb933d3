"""pandas and xarray input follows the rules for files."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

from analytics.errors import InputError
from trendbreak.sources.load import load_series
from trendbreak.specs.mistakes import validated
from trendbreak.specs.series import SeriesSpec

DAYS = pd.date_range("2001-01-01", "2002-12-31")
SCATTERED = DAYS[np.sort(np.random.default_rng(0).choice(len(DAYS), 25, replace=False))]


def load(given):
    """By way of JSON, as a result's spec is run again."""
    spec = validated(SeriesSpec, given).model_dump(mode="json")
    return load_series(validated(SeriesSpec, spec))


def wave(index, **labels):
    return pd.Series(np.sin(np.arange(len(index))), index, **labels)


@pytest.mark.parametrize(
    "index",
    [
        DAYS,
        DAYS[::16],
        DAYS.delete(range(40, 58)),
        SCATTERED,
        pd.date_range("1990-01-01", periods=20, freq="6MS"),
        pd.Index(range(100, 2000, 100)),
        pd.Index(1982 + np.arange(48) / 24),
        pd.Index([0.5, 1.7, 4.2, 9.9, 12.25], name="Age (ka BP)"),
    ],
)
def test_a_series_reads_as_its_csv_does(reading, index):
    series = wave(index, name="T").rename_axis(index.name or "time")
    ours, files = load(series), reading(series.to_csv()).series()
    assert (ours.start, ours.age_origin) == (files.start, files.age_origin)
    assert_array_equal(ours.years, files.years)
    assert_array_equal(ours.values, files.values)
    assert ours.notes == files.notes


def test_days_are_averaged_or_summed_as_pandas_would():
    rain = wave(DAYS, name="rain")
    rain.attrs["units"] = "mm"
    means, sums = load(rain), load({"values": rain, "read": {"aggregate": "sum"}})
    assert_allclose(means.values, rain.resample("MS").mean())
    assert_allclose(sums.values, rain.resample("MS").sum())
    assert (means.units, sums.units) == ("mm/day", "mm")
    assert "averaged to months" in means.notes[0]


def test_a_local_clock_may_repeat_and_skip():
    hours = wave(pd.date_range("2001-03-01", "2001-10-31 23:00", freq="h", tz="Europe/Berlin"))
    assert_allclose(load(hours).values, hours.resample("MS").mean())


@pytest.mark.parametrize("name", ["year", "Q", "id", "T in 0.1 °C", "standard error"])
def test_no_name_changes_the_numbers(name):
    series = load(pd.Series([1990, 1991, -999, 1993], range(1990, 1994), name=name))
    assert (series.name, series.values.tolist()) == (name, [1990, 1991, -999, 1993])


def test_errors_follow_their_values():
    values = pd.Series([3.0, 1.0, 2.0], [1993, 1990, 1991])
    for errors in ([0.3, 0.1, 0.2], values.sort_index() / 10):
        assert_array_equal(
            load({"values": values, "errors": errors}).errors, [0.1, 0.2, np.nan, 0.3]
        )


def test_decades_that_are_to_be_interpolated_stay_annual():
    decades = pd.Series([0.0, 10, 20], [1900, 1910, 1920])
    steps = [{"step": "interpolate", "max_gap": 9}]
    assert_allclose(load({"values": decades, "steps": steps}).values, range(21))


@pytest.mark.parametrize(("calendar", "days"), [("360_day", 30), ("noleap", 28), ("standard", 29)])
def test_a_data_array_has_its_name_units_and_calendar(calendar, days):
    time = xr.date_range("2000-01-01", periods=70, calendar=calendar, use_cftime=True)
    counts = ("time", np.arange(70), {"units": "days since 2000-01-01", "calendar": calendar})
    for coordinate in (time, counts):
        array = xr.DataArray(
            np.arange(70.0), {"time": coordinate}, "time", "tas", {"units": "degC"}
        )
        series = load(array.expand_dims(height=[2]))
        assert (series.name, series.units, str(series.start)) == ("tas", "degC", "2000-01")
        assert series.values[1] == (30 if days == 30 else 31) + (days - 1) / 2


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (xr.DataArray(np.ones((3, 2)), dims=("time", "lat")), "time, lat"),
        (xr.DataArray(np.ones(3)), "no time coordinate"),
        (pd.DataFrame({"a": [1], "b": [2]}), "2 columns"),
        (pd.Series([1, 2, 3], [1990, 1991, 1991]), "duplicate period 1991"),
        (pd.Series([1, 2], ["a", "b"]), "“a” is not a time"),
        (pd.Series([np.nan, np.nan], [1990, 1991]), "no values"),
    ],
)
def test_what_cannot_be_a_series_names_the_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        load(given)
