"""Workbooks and NetCDF."""

import datetime
import io
import zipfile

import h5netcdf
import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import netcdf_file

from analytics.errors import InputError

VALUES = [step * 7 % 11 / 4 for step in range(24)]
ANNUAL = [["Year", "T"], *([1990 + at, value] for at, value in enumerate(VALUES))]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def netcdf(variables, classic=False):
    """`variables` maps a name to its dimensions, values and attributes."""
    content = io.BytesIO()
    sizes = {
        name: size
        for dimensions, values, _ in variables.values()
        for name, size in zip(dimensions, np.shape(values), strict=True)
    }
    if classic:
        file = netcdf_file(content, "w")
        for name, size in sizes.items():
            file.createDimension(name, size)
        for name, (dimensions, values, attributes) in variables.items():
            variable = file.createVariable(name, "d", dimensions)
            variable[:] = values
            for key, value in attributes.items():
                setattr(variable, key, value)
        file.flush()
        return content.getvalue()
    with h5netcdf.File(content, "w") as file:
        file.dimensions = sizes
        for name, (dimensions, values, attributes) in variables.items():
            file.create_variable(name, dimensions, data=np.asarray(values)).attrs.update(attributes)
    return content.getvalue()


def monthly(counts, units="days since 1850-01-01", calendar="standard", **variables):
    time = (("time",), counts, {"units": units, "calendar": calendar, "bounds": "time_bnds"})
    return {"time": time, "tas": (("time",), VALUES, {"units": "K"})} | variables


MIDDLES = 15 + 30.4 * np.arange(24)


def test_the_first_sheet_of_data_is_read_and_the_others_are_named(reading, found):
    content = workbook(
        Notes=[["Made in 2024"], ["1. Values"]],
        Land=[["A title"], [], *ANNUAL, ["Mean", 1.2]],
        Sea=[[1800, 5], [1801, "#N/A"], [1802, 6]],
    )
    assert found(content) == ("1990", VALUES)
    assert reading(content).understood.tables == ("Land", "Sea")
    assert found(content, table="Sea") == ("1800", [5, None, 6])


def test_dates_in_cells_beside_dates_too_early_for_a_spreadsheet(found):
    rows = [["1899-11-01", 1], ["1899-12-01", 2]]
    rows += [[datetime.date(1900, month, 1), month + 2] for month in range(1, 5)]
    assert found(workbook(data=rows)) == ("1899-11", [1, 2, 3, 4, 5, 6])


def test_typed_numbers_are_never_thousands(found):
    assert found(workbook(data=[[1990, 1.234, "0,5"], [1991, 2.345, "0,7"]]))[1] == [1.234, 2.345]


def test_a_csv_in_one_column_of_a_sheet(found):
    assert found(workbook(data=[[f"{a},{b}"] for a, b in ANNUAL])) == ("1990", VALUES)


def test_a_refusal_names_the_sheets_own_row(refusal):
    rows = [[], [], *([None, *row] for row in [*ANNUAL, [1990, 1]])]
    assert str(refusal(workbook(data=rows))).startswith("Row 28: duplicate period 1990")


def test_a_workbook_that_unpacks_hugely(configure, refusal):
    content = io.BytesIO(workbook(data=ANNUAL))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 2_000_000)
    configure(max_unpacked_mb=1)
    assert "Unpacked, the file is larger than the limit of 1 MB" in str(refusal(content.getvalue()))


def test_a_sheet_with_one_far_cell(refusal):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["ZZ100000"] = 1, 2
    content = io.BytesIO()
    book.save(content)
    assert "100,000 rows by 702 columns" in str(refusal(content.getvalue()))


def open_document(rows):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="a">{rows}</table:table>')
    return content.getvalue()


def test_open_document_sheets(found, refusal):
    cell = '<table:table-cell office:value-type="float" office:value="{}"{}/>'
    row = "<table:table-row{}>{}</table:table-row>"
    rows = (row.format("", cell.format(a, "") + cell.format(b, "")) for a, b in ANNUAL[1:])
    assert found(open_document("".join(rows))) == ("1990", VALUES)
    wide = cell.format(1, ' table:number-columns-repeated="100"')
    huge = row.format(' table:number-rows-repeated="100000"', wide)
    assert "limit" in str(refusal(open_document(huge)))


@pytest.mark.parametrize("classic", [True, False])
def test_netcdf_series(reading, found, classic):
    packing = {"scale_factor": 0.5, "add_offset": 10.0, "missing_value": 7.0}
    content = netcdf(
        monthly(MIDDLES, packed=(("time",), [2.0, 7.0, *[4.0] * 22], packing)), classic
    )
    assert found(content) == ("1850-01", VALUES)
    assert reading(content).series().units == "K"
    assert found(content, "packed")[1][:3] == [11, None, 12]


@pytest.mark.parametrize(
    ("counts", "units", "calendar", "start"),
    [
        (MIDDLES * 24, "hours since 1900-1-1 00:00:0.0", "gregorian", "1900-01"),
        (MIDDLES + 365 * 850, "days since 0000-01-01", "noleap", "850-01"),
        (30 * np.arange(24) + 360 * 100, "days since 1850-01-01", "360_day", "1950-01"),
        (np.arange(24) + 0.5, "months since 1960-03-01", "360_day", "1960-03"),
        (np.arange(24), "years since 1750-01-01", "standard", "1750"),
        (365.25 * np.arange(24) + 180, "days since 1001-01-01", "proleptic_gregorian", "1001"),
        # NCEP's reanalysis counts from Julian year 1, and starts at hour 17,067,072.
        (17067072 + 24 * (MIDDLES - 15).round() + 48, "hours since 1-1-1", "standard", "1948-01"),
        (1850.5 + np.arange(24), "year", "", "1850"),
    ],
)
def test_netcdf_calendars(found, counts, units, calendar, start):
    assert found(netcdf(monthly(counts, units, calendar))) == (start, VALUES)


def test_a_mean_stamped_with_the_end_of_its_month(found):
    ends = 30.0 * np.arange(1, 25)
    bounds = (("time", "nb"), np.column_stack([ends - 30, ends]), {})
    assert found(netcdf(monthly(ends, calendar="360_day", time_bnds=bounds)))[0] == "1850-01"


def test_members_are_columns_and_a_grid_is_refused(reading, refusal):
    members = (("member", "time"), [VALUES, VALUES[::-1]], {})
    result = reading(netcdf(monthly(MIDDLES, tas=members)))
    assert result.series("tas 2").values.tolist() == VALUES[::-1]
    grid = (("time", "lat", "lon"), np.zeros((24, 3, 4)), {})
    assert "gridded: “tas” has 3 lat × 4 lon" in str(refusal(netcdf(monthly(MIDDLES, tas=grid))))
    point = (("time", "lat", "lon"), np.reshape(VALUES, (24, 1, 1)), {})
    assert reading(netcdf(monthly(MIDDLES, tas=point))).series().values.tolist() == VALUES


def test_netcdf_events(reading):
    lists = {"year": [1883.0, 1815.0, -43.0], "lat": [-6.0, -8.0, 53.0], "vssi": [9.3, 28.1, 38.6]}
    events = reading(netcdf({name: (("n",), v, {}) for name, v in lists.items()})).events
    assert [(one.year, one.size) for one in events] == [(1883, 9.3), (1815, 28.1), (-43, 38.6)]


WHOLE = [workbook(data=ANNUAL), netcdf(monthly(MIDDLES), classic=True), netcdf(monthly(MIDDLES))]


@pytest.mark.parametrize("content", WHOLE, ids=["xlsx", "classic", "hdf"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.95])
def test_a_cut_off_file_is_called_damaged(refusal, content, share):
    assert "damaged" in str(refusal(content[: int(share * len(content))]))


@given(st.sampled_from(WHOLE[:2]), st.floats(0, 1), st.binary(min_size=1, max_size=4))
def test_overwritten_bytes_give_a_reading_or_a_refusal(reading, content, share, noise):
    at = int(share * (len(content) - 4))
    try:
        outcome = reading(content[:at] + noise + content[at + len(noise) :]).notes[0]
    except InputError as error:
        outcome = str(error)
    assert outcome.endswith(".")
