"""The functions take what people have, and answer as the spec would."""

import datetime
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import trendbreak
from trendbreak import InputError
from trendbreak.sources.load import load_series
from trendbreak.specs.series import SeriesSpec

YEARS = np.arange(1950, 2010)
VALUES = 0.05 * np.maximum(YEARS - 1977, 0) + np.random.default_rng(0).normal(0, 0.01, len(YEARS))
STAMPS = pd.date_range("1950", periods=len(YEARS), freq="YS")
LAKE = pd.Series(VALUES, YEARS, name="Lake")


def bend(series, **settings):
    return trendbreak.trend(series, **{"breaks": 1, "draws": 0} | settings)


@pytest.mark.parametrize(
    ("series", "start"),
    [
        (LAKE, None),
        (LAKE.set_axis(STAMPS), None),
        (LAKE.to_frame(), None),
        (xr.DataArray(VALUES, {"time": STAMPS}, name="Lake"), None),
        (xr.Dataset({"Lake": ("year", VALUES)}, {"year": YEARS}), None),
        (VALUES, 1950),
        (pd.Index(VALUES), 1950.0),
        (VALUES.tolist(), "1950"),
        (VALUES[:, None], pd.Period("1950")),
        (pd.Series(VALUES), np.int64(1950)),
        (xr.DataArray(VALUES), 1950),
        ({"values": VALUES, "name": "Lake"}, 1950),
    ],
)
def test_a_series_keeps_its_time(series, start):
    result = bend(series, start=start)
    assert (result.sample.start, result.breaks[0].date, result.spec["version"]) == (
        "1950",
        "1977",
        2,
    )


def test_a_day_cannot_date_an_array():
    with pytest.raises(InputError, match="how far apart"):
        bend(VALUES, start=STAMPS[0])


def test_a_fields_own_timestamps_bound_its_sample():
    noise = np.random.default_rng(0).normal(size=(len(YEARS), 2, 2))
    field = xr.DataArray(noise, {"time": STAMPS, "lat": [0, 5], "lon": [0, 5]})
    sample = trendbreak.trend_map(field, start=STAMPS[5], end=field.time[-2], draws=100).sample
    assert (sample.start, sample.end) == ("1955", "2008")


def test_a_path_and_an_id(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("lake.csv", "lake", "nile"):
        LAKE.rename_axis("Year").to_csv(name)
    for path in ("lake.csv", "lake", tmp_path / "nile"):
        assert bend(path).breaks[0].date == "1977"
    assert bend("nile").spec["series"] == {"catalog": "nile"}
    with pytest.raises(InputError, match="Did you mean “nile”"):
        bend("nil")
    with pytest.raises(InputError, match=r"lakes\.csv"):
        bend("lakes.csv")


def test_masked_values_are_gaps():
    masked = np.ma.masked_equal(np.where(YEARS == 1960, -999, VALUES), -999)
    result = trendbreak.trend_ratio(masked, VALUES + 0.01 * YEARS, start=1950, noise="short")
    assert result.data[0].values[10] is None
    assert result.sample.observations == len(YEARS) - 1


@pytest.mark.parametrize(
    "date",
    [
        1977,
        np.int64(1977),
        datetime.date(1977, 7, 1),
        pd.Timestamp("1977-12-31 23:00", tz="America/Lima"),
        pd.Period("1977"),
        np.datetime64("1977-07-01T00:00:00.000000000"),
        xr.DataArray(STAMPS)[27],
        SimpleNamespace(year=1977, month=2, day=30, calendar="360_day"),
    ],
    ids=lambda date: type(date).__name__,
)
def test_a_date_may_be_a_timestamp(date):
    assert bend(LAKE, start=date).sample.start == "1977"
    for dates in (date, [date]):
        assert bend(LAKE, dates=dates).breaks[0].date == "1977"


def test_several_series_may_be_a_table_with_one_count_of_breaks():
    table = pd.DataFrame({"Lake": LAKE, "Shore": LAKE + np.sin(YEARS) / 50})
    for series, start in ((table, None), (table.to_numpy(), 1950), ([LAKE, table["Shore"]], None)):
        result = trendbreak.common_breaks(series, breaks=1, start=start, draws=0)
        assert result.restricted_dates == [["1977"], ["1977"]]
    with pytest.raises(InputError, match=r"2 columns.*table\['Lake'\]") as caught:
        bend(table)
    assert caught.value.field == "series"


def test_a_papers_setting_chooses_the_papers_noise_even_at_its_default():
    def noise(**settings):
        return trendbreak.trend_ratio("noaa-land", "noaa-ocean", start=1990, **settings).spec[
            "noise"
        ]

    assert (noise(), noise(kernel="daniell")) == ("slow", "short")
    assert noise(kernel="daniell", noise="slow") == "slow"


def test_a_sweep_takes_a_result_and_the_functions_own_values():
    vary = {"series": ["nile", LAKE], "start": STAMPS[[0, 2]]}
    table = trendbreak.sweep(bend("nile"), vary).to_frame()
    assert table["error"].isna().all()
    assert table["start"].dt.year.tolist() == [1950, 1952] * 2


def test_read_gives_dated_columns_that_keep_their_own_units(tmp_path):
    months = pd.period_range("2001-01", periods=40, freq="M")
    rows = [f"{month},{np.sin(at):.2f},{50 + at % 7}" for at, month in enumerate(months)]
    path = tmp_path / "station.csv"
    path.write_text("\n".join(["Month,Temperature (°C),Rain (mm)", *rows]), encoding="utf-8")
    table = trendbreak.read(path)
    assert table.index.equals(months.to_timestamp())
    rain = table.iloc[:, 1]
    assert rain.tolist() == [50 + at % 7 for at in range(40)]
    assert bend(rain, breaks=0).data[0].units == "mm"
    with pytest.warns(UserWarning, match="1 incomplete year"):
        assert trendbreak.read(path, frequency="annual").count().tolist() == [3, 3]
    with pytest.raises(InputError, match="Did you mean “frequency”"):
        trendbreak.read(path, frequenzy="annual")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "id", ["nile", "co2-mauna-loa", "us-real-interest", "simulated-millennium", "gisp2", "lr04"]
)
def test_a_frame_that_was_read_is_the_same_series_again(id):
    again, first = (
        load_series(SeriesSpec.model_validate(given))
        for given in (trendbreak.read(id).iloc[:, 0], {"catalog": id})
    )
    assert (again.name, again.units, again.age_origin) == (
        first.name,
        first.units,
        first.age_origin,
    )
    np.testing.assert_allclose([again.years, again.values], [first.years, first.values])


def test_the_catalogue_lists_series_and_fields():
    assert trendbreak.catalog().loc["nile", "state"] == "bundled"
    fields = trendbreak.catalog("fields")
    assert fields.loc[["a1b-north-america", "noaa-field"], "state"].tolist() == [
        "bundled",
        "to download",
    ]


def test_a_table_from_read_keeps_its_errors():
    given = (trendbreak.read("sea-level"), "sea-level")
    table, named = (trendbreak.trend(one, breaks=0, draws=0) for one in given)
    assert table.data[0].errors == pytest.approx(named.data[0].errors)
    assert table.segments[0].slope == pytest.approx(named.segments[0].slope)


def test_a_wide_table_is_refused_with_its_first_series_as_the_example():
    table = pd.DataFrame({"year": [1, 2], "month": [1, 1], "rain": [3, 4], "flag": [0, 0]})
    with pytest.raises(trendbreak.InputError, match=r"table\['rain'\]"):
        trendbreak.trend(table)


def test_values_by_year_and_by_year_and_month_keep_their_dates():
    values = np.random.default_rng(0).normal(size=36)
    months = pd.Series(values, pd.date_range("1990-01", periods=36, freq="MS"))
    grouped = months.groupby([months.index.year, months.index.month]).mean()
    assert trendbreak.trend(grouped, breaks=0, draws=0).sample.end == "1992-12"
    assert trendbreak.trend(dict(enumerate(values, 1950)), breaks=0, draws=0).sample.end == "1985"
    with pytest.raises(trendbreak.InputError, match="cannot be read as time"):
        trendbreak.trend(months.groupby([months.index.year, months.index.quarter]).mean())


def test_irregular_days_come_back_as_days(tmp_path):
    steps = np.random.default_rng(0).integers(20, 200, 40).cumsum()
    days = pd.Timestamp("2001-03-02") + pd.to_timedelta(steps, "D")
    pd.Series(np.sin(steps), days.rename("date"), name="ndvi").to_csv(tmp_path / "days.csv")
    assert trendbreak.read(tmp_path / "days.csv").index.tolist() == days.tolist()


def test_the_name_of_a_family_suggests_its_main_series():
    with pytest.raises(trendbreak.InputError, match="hadcrut5-global"):
        trendbreak.trend("HadCRUT5")
