import csv
import io
import json

import pytest

import trendbreak
from trendbreak.documents.report import html_report, python_lines
from trendbreak.presentation import words
from trendbreak.presentation.marks import axis_title
from trendbreak.presentation.methods import methods_text
from trendbreak.presentation.table import Table, estimate_cell, interval_cell, number_cell
from trendbreak.results import SeriesData
from trendbreak.sources import catalog

NAME = '=cmd</script><a href="x">{{7*7}}'
SERIES = {"catalog": "hadcrut5-global", "name": NAME, "units": "<b>K"}


@pytest.fixture(scope="module")
def result():
    return trendbreak.run({"analysis": "trend", "series": SERIES, "breaks": 2, "draws": 39})


def test_names_stay_text_in_figures_reports_and_spreadsheets(result):
    view = result.view()
    for markup in (json.dumps([chart.to_json() for chart in view.charts]), html_report(result)):
        assert "cmd</script>" not in markup
        assert "<b>K" not in markup
    assert "{{7*7}}" in html_report(result)
    cells = [cell for row in csv.reader(io.StringIO(view.charts[0].to_csv())) for cell in row]
    assert any(NAME in cell for cell in cells)
    assert not any(cell.startswith("=") for cell in cells)


def test_the_python_lines_reproduce_the_result(result):
    names = {}
    exec(python_lines(result.spec), names)
    assert names["result"] == result
    assert "Source: Met Office" in names["figure"].to_json()


def test_a_table_shows_few_digits_and_downloads_all():
    table = Table(
        "t", "T", ["x", "range"], [[number_cell(-1 / 3), interval_cell((0.1234, 0.5678))]]
    )
    assert table.shown_rows == [["−0.333", "0.12 to 0.57"]]
    assert table.to_csv().splitlines() == ["x,range (from),range (to)", f"{-1 / 3},0.1234,0.5678"]


def test_words():
    assert words.date_set(["1903", "1904", "1905", "1962"]) == "1903–1905 and 1962"
    assert words.date_set(["1999-12", "2000-01"]) == "1999-12 to 2000-01"
    assert words.p_equals(0.001, 999) == "p = 0.001 ± 0.001"
    assert words.p_equals(1e-9) == "p < 0.001"
    assert words.estimate(-0.0001, (-0.5, 0.5)) == "0.0"


def test_the_methods_paragraph_has_the_data_the_settings_and_the_references():
    series = {"catalog": "gistemp-global-monthly", "steps": [{"step": "annual_mean"}]}
    spec = {"analysis": "trend", "series": series, "breaks": 1, "trim": 0.15, "start": "1900"}
    result = trendbreak.run(spec | {"draws": 39, "seed": 7, "level": 0.9})
    text = methods_text(result, result.view())
    for fact in ("annual mean", "from 1900 to", "trimming: 15%", "39 draws (seed 7)", "90% level"):
        assert fact in text.paragraph
    assert "_" not in text.paragraph
    method, data = text.references
    assert method.startswith("Kim, D.")
    assert data == catalog.entry("gistemp-global-monthly").citation


def test_a_columns_numbers_have_the_same_decimals():
    rows = [
        [estimate_cell(0.2134, (0.1, 0.3), signed=True), interval_cell((-1.26, 9.0)), 1500.0],
        [estimate_cell(-0.0312, (-0.04, -0.02)), interval_cell((0.11, 0.31)), 0.00012],
    ]
    rows = [[*row[:2], number_cell(row[2])] for row in rows] + [[None, "none", 3]]
    assert Table("key", "", ["a", "b", "c"], rows).shown_rows == [
        ["+0.213", "−1.26 to 9.00", "1,500"],
        ["−0.031", "0.11 to 0.31", "0.000120"],
        ["–", "none", "3"],
    ]


def test_an_axis_names_its_units_once():
    names = ["Temperature", "Temperature (C)", "Temperature (°C)"]
    data = [SeriesData(name=name, units="°C", logged=False, values=[]) for name in names]
    assert {axis_title(one) for one in data} == {"Temperature (°C)"}
