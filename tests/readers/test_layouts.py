"""Each provider's kind of layout, on small made-up files."""

import pytest

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
SEASONS = ["DJF", "JFM", "FMA", "MAM", "AMJ", "MJJ", "JJA", "JAS", "ASO", "SON", "OND", "NDJ"]
VALUES = [(step * 37 % 101 - 50) / 100 for step in range(36)]
YEARS = {1950 + year: VALUES[12 * year : 12 * year + 12] for year in range(3)}


def by_month(line):
    return "".join(line(year, values) + "\n" for year, values in YEARS.items())


def by_row(line):
    return "".join(line(1950 + at // 12, at % 12 + 1, v) + "\n" for at, v in enumerate(VALUES))


def fixed(values, width=7):
    return "".join(f"{value:{width}.2f}" for value in values)


def hundredths(year, values):
    return f"{year} " + "".join(f"{round(100 * v):5}" for v in values) + f"   12 ***  {year}"


GISS_HEADER = "Year   " + "  ".join(MONTHS) + "    J-D D-N  Year\n"
MONTHLY = {
    "titled CSV": f"Global Means\nYear,{','.join(MONTHS)},J-D\n"
    + by_month(lambda y, v: f"{y},{','.join(map(str, v))},***"),
    "hundredths with repeated headers": "  Index in 0.01 degrees Celsius\n\n     AnnMean\n"
    + by_month(lambda y, v: "\n" + GISS_HEADER + hundredths(y, v))
    + GISS_HEADER
    + "\nExample  --  Table Value :  40\n",
    "hundredths pasted without the title": GISS_HEADER + by_month(hundredths),
    "two lines a year": by_month(
        lambda y, v: f" {y}{fixed(v)}{sum(v) / 12:7.3f}\n {y}" + "     53" * 12
    ),
    "two lines a year, spaces collapsed": by_month(
        lambda y, v: " ".join(f"{y}{fixed(v)} {sum(v) / 12:.3f}".split()) + f"\n{y}" + " 53" * 12
    ),
    "range of years and a code below": " 1950 1953\n"
    + by_month(lambda y, v: f" {y}{fixed(v)}")
    + f" 1953{fixed([-9.9] * 12)}\n -9.9\n An index\n 2 notes follow\n",
    "numbers run together": by_month(lambda y, v: f"{y}{fixed(v, 6)}") + "1953" + "-999.9" * 12,
    "months without a name for the year": f"      {'  '.join(MONTHS)}\n"
    + by_month(lambda y, v: f"{y}{fixed(v)}"),
    "numbered months": f"year,{','.join(map(str, range(1, 13)))}\n"
    + by_month(lambda y, v: f"{y},{','.join(map(str, v))}"),
    "German months": "Jahr;Jan;Feb;Mär;Apr;Mai;Jun;Jul;Aug;Sep;Okt;Nov;Dez\n"
    + by_month(lambda y, v: f"{y};{';'.join(map(str, v))}".replace(".", ",")),
    "months in reverse": f"{','.join(MONTHS[::-1])},Year\n"
    + by_month(lambda y, v: f"{','.join(map(str, v[::-1]))},{y}"),
    "seasons across": f"Year {' '.join(SEASONS)}\n" + by_month(lambda y, v: f"{y}{fixed(v)}"),
    "seasons down": " SEAS  YR   ANOM\n" + by_row(lambda y, m, v: f"  {SEASONS[m - 1]} {y}  {v}"),
    "months down and years across": "Month,1950,1951,1952\n"
    + "".join(f"{name},{','.join(map(str, VALUES[at::12]))}\n" for at, name in enumerate(MONTHS)),
    "header in a comment": "% Year, Month, Anomaly, Unc.\n"
    + by_row(lambda y, m, v: f"  {y}  {m:2}  {v}  NaN"),
    "name with spaces, and a rule": "Channel = TLT\nyear  mon  TLT Anomaly (K)\n---------\n"
    + by_row(lambda y, m, v: f"{y}  {m:2}  {v}"),
    "decimal date beside year and month": by_row(
        lambda y, m, v: f"{y};{m:02};{y + (m - 0.5) / 12:.3f};{v:6.2f}; -1.0;1"
    ),
    "marks after the last number": by_row(lambda y, m, v: f"{y} {m} {v} 7" + " *" * (y > 1951)),
    "trend row and notes below": " Year Mo Globe\n"
    + by_row(lambda y, m, v: f" {y} {m} {v}")
    + " Year Mo Globe\n\n Trend 0.13\n\n NOTE: Version 6.0 as of April 2015\n",
    "commas and padding": "year, mo,    data-type, region, extent\n"
    + by_row(lambda y, m, v: f"{y}, {m:2},      Goddard,      N,  {v}"),
    "title with a comma": "Global Anomalies, January\nUnits: Degrees Celsius\nDate,Value\n"
    + by_row(lambda y, m, v: f"{y}{m:02},{v}"),
    "station columns first": '"STATION","NAME","LATITUDE","DATE","TAVG"\n'
    + by_row(lambda y, m, v: f'"US1","NEW YORK, NY","40.7","{y}-{m:02}","{v}"'),
    "year only beside January": "Year,Month,T\n"
    + by_row(lambda y, m, v: f"{y if m == 1 else ''},{MONTHS[m - 1]},{v}"),
    "header of three rows": "Yr, Mn, Date, CO2\n , , , fit\n , , Excel, [ppm]\n"
    + by_row(lambda y, m, v: f"{y}, {m:02}, {(y - 1900) * 365 + 30 * m}, {v}"),
    "date of two words": "Date T\n" + by_row(lambda y, m, v: f"{MONTHS[m - 1]} {y} {v}"),
}


@pytest.mark.parametrize("layout", MONTHLY)
def test_monthly_layouts(found, layout):
    assert found(MONTHLY[layout]) == ("1950-01", VALUES)


def test_other_columns_of_a_year_by_month_table_are_annual_series(reading, found):
    text = MONTHLY["hundredths with repeated headers"]
    understood = reading(text).understood
    assert (understood.layout, understood.scale, understood.units) == ("year_by_month", 0.01, "°C")
    assert reading(text).columns == ["Monthly", "J-D"]
    assert found(text, "J-D") == ("1950", [0.12] * 3)


def test_values_already_divided_are_not_divided_again(found):
    assert found("Index in 0.01 degrees\nYear,T\n1990,0.4\n1991,0.5\n") == ("1990", [0.4, 0.5])


def test_a_legend_scales_only_its_own_column(found):
    text = "# TG : temperature (in 0.1 degrees Celsius)\n# year,TG,days\n1990,105,3\n1991,98,4\n"
    assert found(text, "TG")[1] == [10.5, 9.8]
    assert found(text, "days")[1] == [3, 4]


def test_blank_fields_of_an_unfinished_year_stay_in_their_columns(found):
    text = f"year {' '.join(MONTHS)} win\n" + by_month(lambda y, v: f"{y}{fixed([*v, 4])}")
    text += f"1953{fixed([1, 2])}{' ' * 70}{fixed([5])}\n"
    assert found(text) == ("1950-01", [*VALUES, 1, 2])
    assert found(text, "win") == ("1950", [4, 4, 4, 5])


def test_twelve_named_series_are_not_months(reading):
    rows = by_month(lambda y, v: f"{y},{','.join(map(str, v))}")
    names = list("abcdefghijkl")
    assert reading(f"year,{','.join(names)}\n{rows}").columns == names
    assert "January to December" in " ".join(reading(rows).notes)
    assert len(reading(rows, layout="long").columns) == 12


def test_thirteen_unnamed_columns_without_an_annual_mean_are_a_question(refusal, found):
    text = by_month(lambda y, v: f"{y}{fixed([*v, 7])}")
    assert refusal(text).field == "layout"
    assert found(text, layout="year_by_month") == ("1950-01", VALUES)


def test_a_row_that_spans_two_years_is_refused(refusal):
    header = ",".join(MONTHS[9:] + MONTHS[:9])
    text = f"Year,{header}\n" + by_month(lambda y, v: f"{y},{','.join(map(str, v))}")
    assert "two calendar years" in str(refusal(text))


def test_quarters_across(found):
    assert found("     Qtr1 Qtr2 Qtr3 Qtr4\n1960 1 2 3 4\n1961 5 6 7 8\n") == (
        "1960Q1",
        [1, 2, 3, 4, 5, 6, 7, 8],
    )


def test_stacked_tables_are_kept_apart(reading, found):
    text = "".join(
        f"% From {title}\n% Year, Month, Anomaly\n"
        + by_row(lambda y, m, v, k=k: f"{y} {m} {v + k}")
        for k, title in enumerate(["air", "water"])
    )
    assert reading(text).understood.tables == ("From air", "From water")
    assert "From water" in reading(text).notes[-1]
    assert found(text) == ("1950-01", VALUES)
    assert found(text, table="From water") == found(text, table=2)
    assert found(text, table=2)[1] == [value + 1 for value in VALUES]


def test_prose_and_a_list_of_sites_above_the_data(found):
    text = (
        "2000 year reconstruction of the summers\n\n#  Name  Lat  Type\n"
        + "".join(f"{at}  Big Lake  6{at}.5  Tree ring width\n" for at in range(1, 5))
        + "\nDATA:\n  1   2\nYearAD Recon\n"
        + "".join(f"{year} {value}\n" for year, value in enumerate(VALUES))
    )
    assert found(text) == ("0", VALUES)


def test_made_up_years_are_dropped_only_if_the_file_explains_them(found):
    text = "".join(f"{1980 + at} {value}\n" for at, value in enumerate(VALUES)) + "2040 1\n2100 2\n"
    assert found(text + "# the last two values are conventions\n") == ("1980", VALUES)
    assert [one for one in found(text)[1] if one is not None] == [*VALUES, 1, 2]


def test_repeated_names(reading):
    rows = "\n1990 1 2 3 4 5 6\n1991 2 3 4 5 6 7\n"
    assert reading("Year NH Land Sea SH Land Sea" + rows).columns[3:] == ["SH", "SH Land", "SH Sea"]
    assert reading("Year a a b a c d" + rows).columns[:4] == ["a", "a (2)", "b", "a (3)"]


def test_rows_of_several_series_are_split_by_their_label(reading, found, refusal):
    text = "Entity,Code,Year,T\nChad,TCD,1991,5\nChad,TCD,1992,6\n"
    text += "World,,1990,1\nWorld,,1991,2\nWorld,,1992,3\n"
    assert reading(text).columns == ["World", "Chad"]
    assert found(text) == ("1990", [1, 2, 3])
    assert found(text, "Chad") == ("1991", [5, 6])
    assert "duplicate period" in str(refusal(text + "Chad,TCD,1992,7\n"))


def test_years_across(reading, found):
    text = (
        '"Data Source","Indicators",\n\n"Last Updated Date","2024-06-28",\n\n'
        '"Country Name","Country Code","Indicator","1960","1961","1962",\n'
        '"Aruba","ABW","CO2","","1.5","2.5",\n"Korea, Rep.","KOR","CO2","4","5","6",\n'
    )
    assert reading(text).understood.layout == "periods_across"
    assert found(text, "Aruba") == ("1961", [1.5, 2.5])
    assert found(text, "Korea, Rep.") == ("1960", [4, 5, 6])


def test_columns_named_by_year_do_not_turn_the_table(found):
    text = "Year,2020,2021,2022\n1990,1,2,3\n1991,4,5,6\n"
    assert found(text, "2021") == ("1990", [2, 5])


def test_tables_side_by_side_keep_their_own_years(reading, found):
    text = "Year,A,,Year,B\n1990,1,,1980,5\n1991,2,,1981,6\n1992,3,,1982,7\n"
    assert reading(text).columns == ["A"]
    assert found(text, time_column=4) == ("1980", [5, 6, 7])


@pytest.mark.parametrize("name", ["mm", "Q", "data", "age", "doy", "day", "Month", "5-year mean"])
def test_a_measurement_may_be_named_like_time(found, name):
    assert found(f"year,{name}\n1990,3\n1991,1\n1992,4\n1993,2\n") == ("1990", [3, 1, 4, 2])


@pytest.mark.parametrize(
    ("text", "events"),
    [
        (
            "Year,Volcano,VEI\n1815,Tambora,7\n1883,Krakatau,\n",
            [(1815, 7, "Tambora"), (1883, None, "Krakatau")],
        ),
        ("1815\n1883\n1991\n", [(1815, None, ""), (1883, None, ""), (1991, None, "")]),
        (
            "eruption,date,lat,size\nLaki,1783-06-08,64,21\nAgung,1963-03-17,-8,2\n",
            [(1783, 21, "Laki"), (1963, 2, "Agung")],
        ),
        (
            "year,month,volcano\n-43,,Okmok\n1902,5,Pelée\n1902,0,Santa María\n",
            [(-43, None, "Okmok"), (1902, None, "Pelée"), (1902, None, "Santa María")],
        ),
    ],
)
def test_event_lists(reading, text, events):
    assert [(one.year, one.size, one.name) for one in reading(text).events] == events


def test_scattered_years_are_events_only_on_a_sign_or_on_request(reading):
    ranked = [1453, 1601, 1258, 1783, 1641, 1109, 1698]
    assert len(reading("Year;c\n" + "".join(f"{year};-1.5\n" for year in ranked)).events) == 7
    text = "year,a,b\n1815,28,1\n1883,9,2\n1991,8,3\n"
    assert reading(text).series().times.tolist() == [1815, 1883, 1991]
    assert reading(text, layout="events", size_column="b").events[2].size == 3
    assert not reading("year,volcanic eruptions\n1990,0\n1991,-3\n1992,-1\n").events
