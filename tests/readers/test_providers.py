"""Real files against the check values of their index."""

import csv
import math

import numpy as np
import pytest

# Where the index's words for a series are not the name of its column.
COLUMNS = {
    "noaa_aggi.csv": "Total",
    "paleo_christiansen2012.txt": "Recon",
}
OPTIONS = {
    "pyz_real.csv": {"start": "1961Q1"},
    "ar6_gmst.xlsx": {"table": "Consolidated time series"},
}
REFUSED = {
    "uah_html_page_not_data.txt": "Line 1: the file is a web page",
}


def period(time, frequency):
    if frequency == "annual":
        return str(math.floor(float(time)))
    if frequency == "quarterly" and "Q" not in time:
        return f"{time[:4]}Q{int(time[5:7]) // 3 + 1}"
    return time


def ends_and_count(result, row):
    if row["frequency"] == "events":
        first, last = result.events[0], result.events[-1]
        return (str(first.year), str(last.year), len(result.events)), (first.size, last.size)
    column = row["series"] if row["series"] in result.columns else COLUMNS.get(row["file"])
    series = result.series(column)
    if row["frequency"] == "irregular":
        ages = (f"{series.age_origin - year:.2f}" for year in series.times[[-1, 0]])
        return (*ages, len(series)), series.values[[-1, 0]]
    assert series.frequency.adjective == row["frequency"], row["file"]
    count = int(np.isfinite(series.values).sum())
    return (str(series.start), str(series.end), count), series.values[[0, -1]]


def test_every_file_gives_its_check_values_or_the_right_refusal(providers, reading, refusal):
    rows = list(csv.DictReader((providers / "index.csv").read_text("utf-8").splitlines()))
    assert len(rows) >= 41
    for row in rows:
        name = row["file"]
        content = (providers / name).read_bytes()
        if name in REFUSED:
            assert str(refusal(content)).startswith(REFUSED[name])
            continue
        span, values = ends_and_count(reading(content, **OPTIONS.get(name, {})), row)
        times = (period(row[key], row["frequency"]) for key in ("first_time", "last_time"))
        assert span == (*times, int(row["n_valid"])), name
        expected = float(row["first_value"]), float(row["last_value"])
        assert tuple(values) == pytest.approx(expected, abs=1e-6), name


def test_text_and_csv_of_one_vintage_agree_in_every_month(providers, found):
    text = found((providers / "gistemp_glb.txt").read_bytes())
    assert text == found((providers / "gistemp_glb_2025.csv").read_bytes())


@pytest.mark.parametrize(
    "name", ["gistemp_glb.csv", "gistemp_glb.txt", "cru_hadcrut5_gl.txt", "psl_nao.data"]
)
def test_a_real_file_saved_again_reads_the_same(providers, found, name):
    text = (providers / name).read_text()
    assert found(text.replace("\n", "\r\n").encode("utf-16")) == found(text)
    assert found(text.replace(" -", " −").replace(",-", ",−")) == found(text)
