"""Station exports and spreadsheets, as their makers lay them out."""

import calendar

import pytest

from trendbreak.sources.readers import read

VALUES = [round(0.37 * (7 * row % 11) - 1, 2) for row in range(24)]
MONTHS = [(2000 + row // 12, row % 12 + 1, value) for row, value in enumerate(VALUES)]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Bureau station number,Year,Month,Tmax", "066062,{y},{m},{v}"),
        ("Longitude (x),Latitude (y),Date/Time,Temp", "-79.4,43.67,{y}-{m:02},{v}"),
        ("NUM_POSTE;ALTI;AAAAMM;RR", "75114001;75;{y}{m:02};{v}"),
        ("MESS_DATUM_BEGINN;MESS_DATUM_ENDE;QN_4;MO_TT", "{y}{m:02}01;{y}{m:02}28;{m};{v}"),
        ("Från;Till;Månad;Temp", "{y}-{m:02}-01 00:00:01;{y}-{m:02}-28 23:59:59;{y}-{m:02};{v}"),
        ("Month\tTemp", "{y}-{m:02}\t{v:+} °C"),
    ],
)
def test_the_measurement_is_the_main_series(found, header, row):
    rows = [row.format(y=year, m=month, v=value) for year, month, value in MONTHS]
    assert found("\n".join([header, *rows, ""])) == ("2000-01", VALUES)


@pytest.mark.parametrize("spelling", ["{0}/{2:02}", "{0}-{2:02}", "{0}-{1}", "{0}–{1}"])
@pytest.mark.parametrize("heading", ["Winter", "Season", "Year"])
def test_a_winter_is_dated_by_the_year_in_which_it_ends(reading, found, spelling, heading):
    labels = [spelling.format(year - 1, year, year % 100) for year in range(1995, 2019)]
    rows = [f"{label},{value}" for label, value in zip(labels, VALUES, strict=True)]
    text = "\n".join([f"{heading},Snow", *rows, ""])
    assert found(text) == ("1995", VALUES)
    assert "dated by the second" in reading(text).series().notes[0]


@pytest.mark.parametrize("label", ["Annual", "Year", "M13"])
def test_annual_rows_among_the_months_are_left_out(reading, found, label):
    text = "Year,Month,T\n" + "".join(
        f"{year},{calendar.month_abbr[month]},{value}\n" + f"{year},{label},0.5\n" * (month == 12)
        for year, month, value in MONTHS
    )
    assert found(text) == ("2000-01", VALUES)
    assert any(label in note for note in reading(text).notes)


@pytest.mark.parametrize("separator", [",", "\t", ";"])
def test_hundreds_show_that_a_comma_marks_thousands(found, separator):
    text = 'Year|Rain\n1990|870\n1991|"1,040"\n1992|990\n'.replace("|", separator)
    assert found(text)[1] == [870, 1040, 990]


def test_a_point_before_three_digits_among_hundreds_is_a_question(refusal, found):
    text = "Jahr;Regen\n1990;870\n1991;1.040\n1992;990\n"
    assert refusal(text).field == "decimal"
    assert found(text, decimal="comma")[1] == [870, 1040, 990]
    assert found(text, decimal="point")[1] == [870, 1.04, 990]
    assert found(text.replace("1.040", "910.5"))[1] == [870, 910.5, 990]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("S.No,Year,T", "{n},{y},{v}"),
        (",Year,T", "1{n:02},{y},{v}"),
        ("Decade,Year,T", "{decade},{y},{v}"),
        ("", "1234 {y} {v}"),
    ],
)
def test_numbers_before_the_year_are_not_the_series(found, header, row):
    rows = [
        row.format(n=n + 1, y=1990 + n, v=value, decade=1990 + n // 10 * 10)
        for n, value in enumerate(VALUES)
    ]
    assert found("\n".join([header, *rows, ""])) == ("1990", VALUES)


@pytest.mark.parametrize("mark", [",", ".", " ", "’"])
def test_years_with_a_thousands_mark_are_years(mark):
    years = ["998", "999", *(f"1{mark}00{digit}" for digit in range(4))]
    text = "Time\tv\n" + "".join(f"{year}\t{place}\n" for place, year in enumerate(years))
    series = read(text.encode()).series()
    assert (str(series.start), str(series.end), series.values[-1]) == ("998", "1003", 5)


def test_a_confidence_limit_is_not_the_main_series():
    text = "year,Upper confidence limit,Lower troposphere\n2000,3,1\n2001,5,2\n2002,4,1.5\n"
    assert read(text.encode()).columns[0] == "Lower troposphere"
