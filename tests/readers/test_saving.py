"""Files as people save them, and missing values."""

import gzip
import io
import zipfile

import pytest

CLEAN = "Year,Température (°C)\n1990,0.25\n1991,-0.5\n1992,1234.5\n1993,2\n"
EXPECTED = ("1990", [0.25, -0.5, 1234.5, 2])
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(f"{name}.csv", text)
    return content.getvalue()


SAVED = {
    **{
        code: CLEAN.encode(code)
        for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "end-of-file mark": CLEAN + "\x1a",
    "decimal commas": SEMICOLONS,
    "thousands points": SEMICOLONS.replace("1234", "1.234"),
    "thousands spaces": SEMICOLONS.replace("1234", "1\u202f234"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "quoted decimal commas": '"' + SEMICOLONS.replace(";", '","').replace("\n", '"\n"')[:-1],
    "separator line": "sep=;\n" + SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "spaces and decimal commas": SEMICOLONS.replace(";", "  "),
    "Markdown": "```\n|" + CLEAN.replace(",", "|").replace("\n", "|\n|---|---|\n|")[:-1] + "```",
    "whole lines quoted": "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    "title rows": "Report 2024,\n,\nExported,2024-01-05\n\n" + CLEAN,
    "comments": "# a, b\n" + CLEAN.replace("1992", "# moved\n1992").replace("0.25", "0.25 # low"),
    "thousands of comments": "# a note\n" * 2000 + CLEAN,
    "footers": CLEAN + "Total,1236.25\n1990-1993,309\n\nSource: a survey, 2024\n,\n",
    "empty rows": CLEAN.replace("\n", "\n\n,\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "row numbers": "".join(f"{at or ''},{line}\n" for at, line in enumerate(CLEAN.splitlines())),
    "units row": CLEAN.replace("\n", "\nyr,degC\n", 1),
    "line break in a name": CLEAN.replace("Température (°C)", '"Température\n(°C)"'),
    "typographic minus": CLEAN.replace("-", "−"),
    "dash for minus": CLEAN.replace("-", "–").encode("cp1252"),
    "Fortran exponent": CLEAN.replace("0.25", "2.5D-01"),
    "flagged value": CLEAN.replace("0.25", "0.25*"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "zip": zipped(about="a,b\n", data=CLEAN),
}


@pytest.mark.parametrize("way", SAVED)
def test_reads_like_the_clean_file(reading, found, way):
    assert found(SAVED[way]) == EXPECTED
    assert reading(SAVED[way]).columns == ["Température (°C)"]
    assert reading(SAVED[way]).series().units == "°C"


def test_other_scripts(reading):
    text = "Год;Средняя температура воздуха\n1990;1,5\n1991;2,5\n"
    assert reading(text.encode("cp1251")).columns == ["Средняя температура воздуха"]
    assert reading("rok,średnia\n1990,1\n".encode("cp1250"), encoding="cp1250").columns == [
        "średnia"
    ]


def test_a_comma_before_three_digits_is_a_question(refusal, found):
    text = "year\tn\n1990\t1,234\n1991\t2,345\n"
    assert refusal(text).field == "decimal"
    assert found(text, decimal="point")[1] == [1234, 2345]
    assert found(text, decimal="comma")[1] == [1.234, 2.345]
    assert found(text + "1992\t0,5\n")[1] == [1.234, 2.345, 0.5]


def test_what_was_understood(reading):
    result = reading("Title\n" + SEMICOLONS + "1994;NA\n\nEnd\n")
    seen = result.understood
    assert (seen.separator, seen.decimal, seen.encoding) == ("semicolon", "comma", "utf-8")
    assert (seen.time_column, seen.time_kind, seen.span) == ("Year", "year", ("1990", "1993"))
    assert (seen.header_rows, seen.lines_skipped, seen.missing) == (1, 3, {"NA": 1})
    assert result.series().source == "file"


def test_corrections(reading, found):
    assert found("1980,9\n" + CLEAN, skip_lines=1, scale=0.1)[1][0] == 0.025
    assert reading(CLEAN, units="K").series().units == "K"
    assert reading(CLEAN, header_rows=0).columns == ["column 2"]
    assert reading("year,a\n,b\n1990,1\n1991,2\n", header_rows=2).columns == ["a b"]
    assert found("a,b\n1990,1970\n1991,1971\n", time_column="b") == ("1970", [1990, 1991])


def annual(values, top=""):
    return f"{top}year,T\n" + "".join(f"{1990 + at},{one}\n" for at, one in enumerate(values))


@pytest.mark.parametrize(
    "code",
    [
        "",
        "NaN",
        "n/a",
        "***",
        "#N/A",
        "#DIV/0!",
        ".",
        "—",
        "-999",
        "-99.99",
        "−99.9",
        "-9.999",
        "-9999.0",
        "999.9",
        "99.99",
        "-99",
        "1e20",
        "9.96921e36",
        "-32768",
        "-99.9000015",
        "-1e10",
    ],
)
def test_codes_become_missing_and_the_user_is_told(reading, found, code):
    text = annual([0.2, -0.4, code, 1.1, 0.7])
    assert found(text)[1] == [0.2, -0.4, None, 1.1, 0.7]
    assert sum(reading(text).understood.missing.values()) == 1
    assert any(note.startswith("Read as missing") for note in reading(text).notes)


@pytest.mark.parametrize(
    "values",
    [
        [-120.5, -99.9, -80.2, -60],
        [-99.99, -95.2, -90.1, -85],
        [-999, -1500, -400, 200],
        [1012, 1013, 999, 1011],
        [97.2, 98.4, 99.9, 99.99],
        [10, 20, 40, 99],
        [650, 720, 999, 810],
        [-9.99, -7.5, 2.1, 4],
        [-1, -1, -1, 0, 2, 1],
        [1e20, 2e20, 3e20, 4e20],
    ],
)
def test_a_real_value_that_looks_like_a_code_survives(found, values):
    assert found(annual(values))[1] == values


def test_a_doubtful_value_is_kept_with_a_caution(reading):
    series = reading(annual([-60, -99.9, -20, 5])).series()
    assert series.values[1] == -99.9
    assert "was kept" in series.notes[0]


def test_minus_one_is_a_code_among_counts(found):
    counts = list(range(20, 200, 15))
    assert found(annual([7, -1, -1, -1, *counts]))[1] == [7, None, None, None, *counts]


def test_declared_and_chosen_codes(found):
    values = [-120, -99, 5, 0]
    assert found(annual(values, "Missing: -99\n"))[1] == [-120, None, 5, 0]
    assert found(annual(values, "Missing values: 0\n"))[1] == values
    assert found(annual([1, 5, "gone", 2]), missing=[5, "gone"])[1] == [1, None, None, 2]
    assert found(annual([1, -999, 2]), detect_missing=False)[1] == [1, -999, 2]


@pytest.mark.parametrize(("code", "low", "high"), [(-999, -500, 500), (999.99, 320, 420)])
def test_one_code_among_many_widely_spread_values(found, code, low, high):
    values = list(range(low, high, (high - low) // 25))
    assert found(annual([low, code, *values]))[1] == [low, None, *values]


def test_an_unknown_code_is_never_a_reason_to_read_another_column(refusal):
    rows = "".join(f"{1990 + at},{'tbd' if at < 9 else at},1\n" for at in range(14))
    assert refusal("year,a,b\n" + rows).field == "missing"


def test_pandas_default_headings(found):
    assert found(",0\n1990,1.5\n1991,2.5\n") == ("1990", [1.5, 2.5])
