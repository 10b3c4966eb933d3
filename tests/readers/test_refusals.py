"""What is refused, with the line and the reason."""

import gzip
import re

import pytest

from analytics.errors import InputError

ROWS = "".join(f"{year},0.{year % 89 + 10}\n" for year in range(1950, 1990))
TABLE = "year,T\n" + ROWS
MONTHS = "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("\n<!DOCTYPE html>\n<html>1990,1\n", "Line 2: the file is a web page"),
        ("<html><body>404</body></html>".encode("utf-16"), "web page"),
        ('{"data": {"1990": 1', "Line 1: the JSON is damaged"),
        ('{"error": "not found"}', "holds no table"),
        ("%PDF-1.7", "PDF"),
        ("version https://git-lfs.github.com/spec/v1\nsize 12\n", "Git LFS"),
        ("", "empty"),
        ("year,T\n", "no rows of data"),
        (TABLE + "\0\0\0", "Line 42: the file is damaged"),
        (TABLE.encode("utf-16")[:-1], "damaged"),
        (gzip.compress(TABLE.encode(), mtime=0)[:-20], "damaged"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0 and no more", "damaged"),
        (TABLE + "1960,0.3\n", "Line 42: duplicate period 1960: it is also on line 12"),
        (TABLE + "# mended\n1960,0.3\n1961,0.3\n", "Line 43: duplicate period 1960"),
        (TABLE + ROWS.replace(",0.", ",1."), "Line 42: duplicate period 1950"),
        ("d,T\n1990-01-01,1\n1990-02-01,2\n1990-02-20,3\n1990-03-01,4\n", "Line 4: duplicate"),
        ("year,T,status\n1990,1,a\n1991,2,a\n1992,3,a\n1993,4,a\n1993,5,b\n", "Line 6: duplicate"),
        (TABLE.replace("1960", "19600"), "Line 12: irregular spacing"),
        ("year,A,B\n" + ROWS, "Line 1: the header has 3 columns, and the rows from line 2 have 2"),
        ("year A B\n" + ROWS.replace(",", " "), "Line 1: the header has 3 columns"),
        (TABLE.replace(".", ","), "Line 1: the header has 2 columns"),
        ("1990,0,25\n1991,-0,5\n", "Line 2: commas seem to mark both"),
        (TABLE.replace("1960,", "1960,1,"), "Line 12 has 3 columns"),
        (TABLE + "199", "Line 42 has 1 column"),
        (MONTHS + "1990" + ",1.25" * 12 + "\n1991" + ",1.25" * 12 + "\n1992,1.2", "cut off"),
        ("1990 1995\n" + "".join(f"{y}" + " 1.5" * 12 + "\n" for y in (1990, 1991)), "cut off"),
        (TABLE.replace("1950", "l950"), "Line 2: “l950” is not a time"),
        (TABLE.replace("1960", "l960"), "Line 12: “l960” is not a time"),
        (TABLE.replace("1989", "l989"), "Line 41: “l989” is not a time"),
        (TABLE.replace("1960", ""), "Line 12: the time is empty"),
        (TABLE.replace("1960,", "1960,about "), "Line 12: “about 0.12” in “T” is not a number"),
        ("year,T\n1990,1\n1991,inf\n", "Line 3: “inf” in “T” is infinite"),
        ("year,T\n1990,1\n1991,1_000\n", "Line 3"),
        ("year;T\n1990;0,5\n1991;0.25\n1992;0,7\n", "Line 3: “0.25” in “T” is not a number with"),
        ("d,T\n1990-11,1\n1990-12,2\n1990-13,3\n", "Line 4: “1990-13” is not a date"),
        ("d,T\n1990-01-31,1\n1990-02-31,2\n", "Line 3: “1990-02-31” is not a date"),
        ("year,T\n1990,warm\n1991,cold\n", "no column of numbers"),
        ("year,T\n1990,NA\n1991,-999\n", "no values"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refused_with_the_reason(refusal, content, words):
    error = refusal(content)
    assert words in str(error)
    if line := re.match(r"Line (\d+)", str(error)):
        assert error.line == int(line[1])


def test_a_number_that_may_be_cut_off_is_pointed_out(reading):
    assert "cut off" in reading(TABLE[:-2]).series().notes[0]
    assert not reading(TABLE[:-1]).series().notes


@pytest.mark.parametrize("option", ["table", "time_column", "encoding"])
def test_an_option_that_names_nothing(refusal, option):
    assert refusal(TABLE, **{option: "nothing"}).field == option


def test_an_unknown_column_gets_a_suggestion(reading):
    with pytest.raises(InputError, match="Did you mean “Global”"):
        reading("year,Global\n1990,1\n").series("Globl")


def test_limits_are_settings_and_are_named(configure, refusal):
    configure(max_upload_mb=0.01, max_unpacked_mb=0.02)
    assert "TRENDBREAK_MAX_UPLOAD_MB" in str(refusal(TABLE + " " * 11_000))
    assert "Unpacked" in str(refusal(gzip.compress(b" " * 1_000_000)))
    assert "TRENDBREAK_MAX_UNPACKED_MB" in str(refusal("year,T\n1,1\n9999,2\n", fill_gaps=True))
    assert "TRENDBREAK_MAX_UNPACKED_MB" in str(refusal("1\n" * 1000))


def test_endless_lines_and_columns(refusal):
    assert "longer than the limit" in str(refusal("1," * 600_000))
    assert "20,000" in str(refusal(("1990" + ",1" * 20_001 + "\n") * 2))
