"""Units, scales and errors belong to a column, and one column's fault leaves the others alone."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import trendbreak
from analytics.errors import InputError
from tests.readers.made_up.making import MONTHS, YEARS, rows, value
from tests.readers.made_up.remote import PROXIES, SATELLITES
from tests.readers.made_up.stations import STATIONS
from trendbreak.sources.load import load_series
from trendbreak.specs.series import SeriesSpec

VALUES = list(map(value, range(30)))
THREE = "year,T,rain,wind\n" + rows("{d.year},{v},8{t},1{n}.5", YEARS)


@pytest.mark.parametrize("file", [name for name in STATIONS if name.startswith("Met Office")])
def test_a_row_of_units_gives_each_column_its_own(reading, file):
    found = reading(STATIONS[file].text).by_column
    assert [found[name].units for name in ("tmin", "rain", "sun")] == ["°C", "mm", "hours"]


@pytest.mark.parametrize("mark", ["\t", ",", ";"])
def test_a_station_file_that_was_split_at_its_spaces_reads_the_same(reading, mark):
    text = STATIONS["Met Office, provisional at the end"].text
    saved, found = reading(re.sub(" +", mark, text)).by_column, reading(text).by_column
    for name, one in found.items():
        assert (saved[name].units, saved[name].values.tolist()) == (one.units, one.values.tolist())


def test_a_legend_gives_each_column_its_unit_scale_and_trace(reading):
    text = (
        "DD = Wind direction in degrees\nTG = Mean temperature in 0.1 &#176;C\n"
        "RH = Rain (in 0.1 mm) (-1 for <0.05 mm)\n# YYYYMM,DD,TG,RH\n"
    ) + rows("{d:%Y%m},2{t},{t},{n}", MONTHS).replace(",1\n", ",-1\n")
    found = [(name, one.units, one.values[0]) for name, one in reading(text).by_column.items()]
    assert found == [("TG", "°C", 3.5), ("DD", "degrees", 235), ("RH", "mm", 0)]


def test_a_code_that_was_scaled_with_its_column_is_a_code(found):
    assert (
        found(THREE.replace("1982,2.7", "1982,-3276.8").replace("1982,4.2", "1982,-3276.8"))[1][1]
        is None
    )


def test_a_released_name_still_finds_its_column(reading, found):
    text = SATELLITES["Mauna Loa"].text
    assert reading(text).series("column 5").name == "interpolated"
    assert found(text, time_column="column 3") == found(text)


def test_filling_gaps_does_not_garble_tree_rings(found):
    text = PROXIES["tree rings in thousandths"].text
    assert found(text, fill_gaps=True) == found(text)
    assert found(text)[1][:2] == [1.35, 0.999]


def test_999_ends_a_core_in_hundredths(reading):
    text = "A1      1908    92    64\nA1      1910    77   999\n"
    text += "B1      1909    50\nB1      1910   999\n"
    found = {name: reading(text).series(name).values.tolist() for name in reading(text).columns}
    assert found == {"A1": [0.92, 0.64, 0.77], "B1": [0.5]}


def test_values_that_failed_ghcn_checks_are_left_out_and_it_is_said(reading):
    text = STATIONS["GHCN-Daily"].text.replace("TMAX   35  X", "TMAX  999 IX", 1)
    series = reading(text).series()
    assert series.values[0] == pytest.approx(3.5)
    assert "1 value, the first on line 2" in series.notes[0]


def test_an_ensemble_leads_with_its_mean(reading):
    header = "Time,Fraction of area,Coverage uncertainty (1 sigma),Member 1,Member 2,Member 3\n"
    found = reading(header + rows("{d.year},0.{t},0.0{t},{v},0,0", YEARS))
    assert_allclose(found.series().values, np.divide(VALUES, 3))
    assert list(found.error_columns()) == ["Coverage uncertainty (1 sigma)"]


@pytest.mark.parametrize(
    ("names", "cells", "error"),
    [
        ("Standard error", "0.2", 0.2),
        ("Uncertainty (2σ)", "0.2", 0.1),
        ("95% uncertainty", "0.196", 0.1),
        ("Lower limit (2.5%),Upper limit (97.5%)", "-0.196,0.196", 0.1),
        ("p05,p95", "-0.1645,0.1645", 0.1),
    ],
)
def test_stated_uncertainty_is_offered_as_standard_errors(reading, tmp_path, names, cells, error):
    text = f"year,T,{names}\n" + rows("{d.year},{v}," + cells, YEARS)
    (offered,) = reading(text).error_columns()
    (path := tmp_path / "t.csv").write_text(text, "utf-8")
    assert load_series(SeriesSpec(file=path)).errors is None
    assert_allclose(
        load_series(SeriesSpec(file=path, error_column=offered)).errors, error, rtol=1e-3
    )


def test_neither_extremes_nor_the_errors_of_ages_are_offered(reading):
    assert not reading("year,tmean,tmin,tmax\n" + rows("{d.year},{v},0,{t}", YEARS)).error_columns()
    assert not reading("Age (yr BP),T,Age error\n10,1,5\n25,2,6\n90,4,8\n").error_columns()


def test_an_odd_cell_refuses_only_its_own_column(reading, found):
    text = THREE.replace(",13.5", ",<31")
    assert found(text)[1] == VALUES
    with pytest.raises(InputError, match="“<31” in “wind”") as caught:
        reading(text).series("wind")
    assert (caught.value.line, caught.value.change) == (4, {"read.missing": ["<31"]})
    assert found(text, "wind", missing=["<31"])[1][2] is None


@pytest.mark.parametrize("mark", [",", " "])
@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("1983,4.9,849", [4.9, 849, None]),
        ("1983,4.9,13.5", [4.9, None, None]),
        ("1983,4.9,849,13.5,moved", [4.9, 849, 13.5]),
        ("1983,4.9,849,13.5,7", [4.9, 849, 13.5]),
        ("1983,4,9,849,13.5", [None, None, None]),
    ],
)
def test_a_ragged_row_keeps_the_cells_that_fit(reading, found, mark, row, expected):
    text = THREE.replace("1983,4.9,849,13.5", row).replace(",", mark)
    assert [found(text, name)[1][2] for name in ("T", "rain", "wind")] == expected
    assert "ine 4" in reading(text).series().notes[0]


@pytest.mark.parametrize("mark", [",", " "])
def test_a_column_may_start_late(found, mark):
    text = "year,a,b\n" + "".join(
        f"{at},{at % 7}.5{',9.25' * (at > 30_000)}\n" for at in range(1, 30_004)
    )
    assert found(text.replace(",", mark), "b") == ("30001", [9.25] * 3)


def test_what_was_left_out_reaches_the_warnings(tmp_path):
    (path := tmp_path / "t.csv").write_text(THREE + "Mean,3.5,835,20.5\n")
    result = trendbreak.run(
        {"analysis": "trend", "series": {"file": path}, "breaks": 0, "draws": 99}
    )
    assert any("Line 32" in warning for warning in result.warnings)
