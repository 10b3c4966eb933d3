"""Rows at any spacing: schedules, irregular times, ages and repeats."""

import datetime

import numpy as np
import pytest


def days(offsets, name="v", value=lambda offset: offset):
    first = datetime.date(2001, 1, 1)
    return f"date,{name}\n" + "".join(
        f"{first + datetime.timedelta(at)},{value(at)}\n" for at in offsets
    )


def test_one_value_of_sixteen_days_makes_a_month(found):
    start, values = found(days(range(0, 365, 16)))
    assert (start, len(values), values[0], values[9]) == ("2001-01", 12, 8, 288)


def test_every_second_day_makes_a_month_and_the_first_ten_do_not(found):
    offsets = [*range(0, 31, 2), *range(31, 41), *range(59, 120)]
    assert found(days(offsets))[1] == [15, None, 74, 104.5]


def test_half_months_fall_in_their_months(found):
    text = "date,v\n" + "".join(f"{1982 + at / 24:.4f},{at // 2}\n" for at in range(36))
    assert found(text) == ("1982-01", list(range(18)))


def test_each_satellite_keeps_its_own_cycles(reading):
    cycles = [(at * 10, f"{at},") for at in range(40)] + [
        (303 + at * 10, f",{at}") for at in range(40)
    ]
    text = "year,A,B\n" + "".join(
        f"{2001.01 + day / 365:.4f},{cells}\n" for day, cells in sorted(cycles)
    )
    spans = [(str(one.start), one.observations) for one in map(reading(text).series, "AB")]
    assert spans == [("2001-01", 13), ("2001-11", 13)]


def test_rain_is_a_mean_per_day_or_a_total(reading):
    text = days(range(31), "Rain (mm)", lambda at: 2)
    mean, total = reading(text).series(), reading(text, aggregate="sum").series()
    assert (mean.values[0], mean.units, total.values[0], total.units) == (2, "mm/day", 62, "mm")


def test_a_total_needs_every_day(found):
    text = days([at for at in range(90) if at != 40], "Rain", lambda at: 1)
    assert found(text, aggregate="sum")[1] == [31, None, 31]


def test_rows_with_no_schedule_stay_irregular_unless_a_frequency_is_asked_for(reading, found):
    text = days([60, 78, 85, 129, 504, 516, 569, 800, 950])
    assert reading(text).series().times[0] == pytest.approx(2001 + 60 / 365, abs=1e-4)
    assert len(reading(text).series()) == 9
    assert found(text, frequency="annual") == ("2001", [88, pytest.approx(1589 / 3), 875])


def test_half_years_are_irregular_or_annual_means(reading, found):
    text = "date,v\n" + "".join(f"{1995 + at // 2}-0{1 + at % 2 * 6}-01,{at}\n" for at in range(8))
    assert reading(text).series().times.tolist() == [1995 + at / 2 for at in range(8)]
    assert found(text, frequency="annual") == ("1995", [0.5, 2.5, 4.5, 6.5])


def test_ages_that_repeat_are_averaged_and_it_is_said(reading):
    series = reading("Age (ka BP),T\n0.1,1\n0.25,2\n0.25,4\n0.7,5\n1.9,6\n").series()
    assert (series.times.tolist(), series.age_origin) == ([50, 1250, 1700, 1850], 1950)
    assert series.values.tolist() == [6, 5, 3, 1]
    assert "were averaged" in series.notes[0]


def test_an_exact_copy_of_a_row_is_dropped_with_a_note(reading):
    series = reading(days([*range(31), 30, *range(31, 59)])).series()
    assert series.values.tolist() == [15, 44.5]
    assert "Line 33 repeats an earlier row" in series.notes[0]


def test_a_repeat_with_another_value_is_a_question_with_its_answer(refusal, found):
    text = "year,v\n1990,1\n1991,2\n1991,4\n1992,5\n"
    assert (refusal(text).line, refusal(text).change) == (4, {"read.average_repeats": True})
    assert found(text, average_repeats=True)[1] == [1, 3, 5]


def test_a_local_clock_repeats_an_hour(reading):
    hours = np.arange("2001-10-01T00", "2001-11-01T00", dtype="datetime64[h]")
    rows = [f"{hour}:00,1\n" for hour in hours]
    rows.insert(650, rows[650].replace(",1", ",746"))
    assert reading("time,v\n" + "".join(rows)).series().values.tolist() == [2]


@pytest.mark.parametrize("mark", [",", ".", " "])
def test_ages_with_a_thousands_mark(reading, mark):
    text = f"Age (yr BP);T\n700;1\n900;2\n1{mark}100;3\n12{mark}300;4\n"
    assert reading(text).series().times.tolist() == [-10_350, 850, 1050, 1250]
    in_thousands = reading("Age (ka BP);T\n1;1\n1.100;2\n12.300;3\n").series()
    assert in_thousands.times.tolist() == [-10_350, 850, 950]


@pytest.mark.parametrize(
    ("header", "row", "first"),
    [
        ("year,month,dekad", lambda at: f"{2001 + at // 36},{at // 3 % 12 + 1},{at % 3 + 1}", 1),
        ("year,dekad", lambda at: f"{2001 + at // 36},{at % 36 + 1}", 1),
        ("year,half", lambda at: f"{2001 + at // 24},{at % 24 + 1}", 0.5),
        ("year,week", lambda at: f"{2001 + at // 52},{at % 52 + 1}", 1.5),
        ("time", lambda at: f"{2001 + (at + 1) / 12:.4f}", 0),
    ],
)
def test_numbered_parts_and_months_ends_fall_in_their_months(found, header, row, first):
    start, values = found(f"{header},v\n" + "".join(f"{row(at)},{at}\n" for at in range(72)))
    assert (start, values[0]) == ("2001-01", first)


@pytest.mark.parametrize(
    ("labels", "times"),
    [
        ("1850s 1860s 1870s", [1854, 1864, 1874]),
        ("1851-1860 1861-1870 1871-1880", [1855, 1865, 1875]),
        ("1990-H1 1990-H2 1991-H1", [1990, 1990.5, 1991]),
    ],
)
def test_decades_and_half_years_by_their_labels(reading, labels, times):
    text = "period,v\n" + "".join(f"{label},{at}.5\n" for at, label in enumerate(labels.split()))
    assert reading(text).series().times.tolist() == times
