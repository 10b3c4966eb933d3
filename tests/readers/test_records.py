"""Real station, satellite and proxy files against the right results of their index."""

import csv

import numpy as np
import pytest

# For a file and a column, None being the main one: name, units, span, number of values, and values.
RIGHT = {
    ("heathrowdata.txt", None): ("tmax", "°C", "1948-01", "2021-01", 877, {}),
    ("heathrowdata.txt", "rain"): ("rain", "mm", "1948-01", "2021-01", 877, {}),
    ("ecad_tg_11.txt", None): ("TG", "°C", "1876-01", "2022-10", 1762, {"2022-10": 12.88}),
    ("knmi_etmgeg_249.txt", None): ("TG", "°C", "1999-04", "2026-06", 327, {"1999-04": 9.27}),
    ("eccc_monthly.csv", None): (
        "Mean Temp (°C)",
        "°C",
        "1840-03",
        "2003-06",
        1960,
        {"1900-01": -3.4},
    ),
    ("ghcnd.dly", None): ("TAVG", "°C", "1977-07", "2022-09", 360, {"1977-07": 15.97}),
    ("cag_1880-2016.json", None): ("value", "°C", "1880", "2016", 137, {}),
    ("usgs_peaks.rdb", None): (
        "peak_va",
        "ft³/s",
        "2000",
        "2019",
        20,
        {"2000": 3640, "2019": 7220},
    ),
    ("nasa_power_monthly.csv", "T2M"): ("T2M", "", "2011-01", "2025-12", 180, {}),
    ("gee_modis.csv", None): ("NDVI", "", "2000-02", "2026-03", 314, {"2000-02": 1807.279}),
    ("rbeast_yellowstone.csv", None): (
        "ndvi",
        "",
        "1981-07",
        "2013-09",
        387,
        {"1982-01": 1405, "1982-02": 1640},
    ),
    ("psmsl_61.rlrdata", None): ("column 2", "", "1885-02", "2023-03", 1601, {}),
    ("noaa_slr.csv", "Jason-1"): ("Jason-1", "", "2002-01", "2013-06", 136, {"2012-04": np.nan}),
    ("wgms_491.csv", None): ("ANNUAL_BALANCE", "", "1953", "2020", 68, {"1953": -540}),
    ("law2006.txt", "CO2spl"): ("CO2spl", "ppm", "1", "2004", 2004, {"1": 276.7}),
    ("gisp2_alley.txt", None): ("Temperature (C)", "°C", "-48031", "1854.8591", 1632 - 46, {}),
    ("lr04.txt", None): ("Benthic d18O (per mil)", "‰", "-5318050", "1950", 2115, {"1950": 3.23}),
    ("ca533.rwl", None): ("CAM011", "mm", "1530", "1983", 454, {"1530": 1.04}),
    ("hadcrut5_ensemble_annual.csv", None): (
        "Ensemble mean",
        "",
        "1850",
        "2024",
        175,
        {"1850": -0.418, "2024": 1.178},
    ),
}


@pytest.fixture(scope="module")
def records(providers):
    return providers.parent / "records"


@pytest.mark.parametrize(("file", "column"), RIGHT)
def test_the_right_result(records, reading, file, column):
    *facts, values = RIGHT[file, column]
    one = reading((records / file).read_bytes()).series(column)
    assert [one.name, one.units, one.date(1), one.date(len(one)), one.observations] == facts
    found = {date: one.values[one.position(date) - 1] for date in values}
    assert found == pytest.approx(values, abs=0.005, nan_ok=True)


def test_every_small_file_is_read(records, reading):
    index = csv.DictReader((records / "small" / "index.csv").read_text("utf-8").splitlines())
    counts = [
        reading((records / "small" / row["file"]).read_bytes()).series().observations
        for row in index
    ]
    assert len(counts) >= 29
    assert min(counts) > 0
