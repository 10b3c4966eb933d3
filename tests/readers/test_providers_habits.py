"""Habits of real providers that once misled the readers, each on a small made-up file."""

import datetime
import json

import pytest

from analytics.errors import InputError
from trendbreak.sources.readers.table import Row
from trendbreak.sources.readers.tables.packing import Grid

MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]
DAYS = [datetime.date(2001, 1, 1) + datetime.timedelta(at) for at in range(59)]


def lines(*parts):
    return "".join(
        f"{line}\n" for part in parts for line in ([part] if isinstance(part, str) else part)
    )


def by_month(year, mark):
    return mark.join(f"{year % 7 + month / 10:.1f}" for month in range(12))


def test_year_after_the_months_is_their_mean(found):
    rows = (f" {year}  {by_month(year, '  ')}  {year % 7}.55" for year in range(1659, 1665))
    text = lines("MONTHLY MEAN TEMPERATURE", "", "       " + "  ".join([*MONTHS, "YEAR"]), rows)
    start, values = found(text)
    assert (start, len(values), values[:2]) == ("1659-01", 72, [0.0, 0.1])
    assert found(text, "YEAR") == ("1659", [0.55, 1.55, 2.55, 3.55, 4.55, 5.55])


def test_year_after_the_months_may_still_be_the_year(found):
    rows = (f"{by_month(3 * year, ',')},{year}" for year in range(1659, 1665))
    assert found(lines(",".join([*MONTHS, "Year"]), rows))[0] == "1659-01"


@pytest.mark.parametrize(
    "above",
    [
        "Latitude,Longitude,elevation (metres),Station",
        "# Reference: Jansen, E., Briffa, K.R., 2007",
        "# (C) 2020 The Weather Office",
        "# Station height (m): 15",
    ],
)
def test_words_about_the_site_or_the_authors_give_no_unit(reading, above):
    text = lines(above, "", "year,value", (f"{1990 + at},{at % 5}.5" for at in range(12)))
    assert reading(text).series().units == ""


@pytest.mark.parametrize(
    ("words", "unit"),
    [("humidity in 1 %", "%"), ("snow depth in 1 cm", "cm"), ("cloud cover in oktas", "oktas")],
)
def test_a_legend_in_whole_units(reading, words, unit):
    rows = (f"{day:%Y%m%d},{day.day % 2 * 4}" for day in DAYS)
    series = reading(lines(f"17-21 XX : {words}", "", "DATE,XX", rows)).series()
    assert (series.units, series.values[1]) == (unit, 2.0)


def test_snow_on_the_ground_is_no_daily_amount(reading):
    rows = (f"{day},{day.day}" for day in DAYS)
    assert reading(lines("Date,Snow on Grnd (cm)", rows)).series().units == "cm"


def test_a_code_before_the_time_is_not_the_time(reading):
    legend = [
        "HDR 1 altimeter type 0=dual-frequency  999=single frequency",
        "HDR 2 year+fraction of year",
        "HDR 3 number of weighted observations",
        "HDR* 4 sea level (mm)",
    ]
    rows = (
        f"{999 if at == 30 else 0} {1993.0115 + at * 0.02716:.4f} {4000 + at % 7} {at % 9}.25"
        for at in range(80)
    )
    series = reading(lines(legend, rows)).series()
    assert (series.name, series.units, str(series.start)) == ("sea level (mm)", "mm", "1993-01")


def test_initials_name_the_parts_of_a_date(reading):
    rows = (f"{d.year},{d.month},{d.day},{2001 + at / 365:.4f},0.{at}" for at, d in enumerate(DAYS))
    assert reading(lines("Y,M,D,time,ndvi", rows)).columns == ["ndvi"]


@pytest.mark.parametrize(
    ("names", "main"),
    [
        ("AWND,PRCP,SNOW,TMAX,TMIN", "TMAX"),
        ("CDSD,CLDD,PRCP,TAVG,TMAX", "TAVG"),
        ("SITE***,d18O", "d18O"),
        ("CO2_p05,CO2_best,CO2_p95", "CO2_best"),
        ("sim1,sim2,sim3", "Ensemble mean"),
    ],
)
def test_the_main_series(reading, names, main):
    width = names.count(",") + 1
    rows = (f"{1990 + at}" + f",{at * 7 % 5}.5" * width for at in range(12))
    assert reading(lines(f"year,{names}", rows)).series().name == main


def test_a_station_without_an_anemometer_leads_like_the_others(reading):
    rows = (f"{day:%Y%m%d};-999" + f";{day.day}.5" * 5 for day in DAYS)
    assert reading(lines("MESS_DATUM;FX;RSK;SDK;TMK;TXK;TNK", rows)).series().name == "TMK"


def test_a_gauges_codes_need_no_legend(reading):
    rows = (f"USGS\t0149\t{day}\t{'Ice' if day.day == 9 else 40}" for day in DAYS)
    head = "# Units: cfs", "agency_cd\tsite_no\tdatetime\tflow", "5s\t15s\t20d\t14n"
    read = reading(lines(head, rows))
    assert read.series("flow").values.tolist() == [40, 40]
    assert (read.series("flow").units, read.series("site_no").units) == ("ft³/s", "")


def test_rows_of_one_time_that_fill_different_columns_are_joined(found, refusal):
    text = "year,a,b\n2001,1.5,\n2002,2.5,\n2002,,7.5\n2003,3.5,8.5\n"
    assert found(text, "a") == ("2001", [1.5, 2.5, 3.5])
    assert found(text, "b") == ("2002", [7.5, 8.5])
    assert refusal(text.replace("2002,,", "2002,9.5,")).field == "average_repeats"


def test_a_short_dated_table_beats_a_list_of_notes(found):
    notes = [{"title": "filter", "value": str(at)} for at in range(6)]
    data = [{"date": f"200{at}", "value": at + 0.5} for at in range(2)]
    assert found(json.dumps({"notes": notes, "data": data})) == ("2000", [0.5, 1.5])


def test_a_cores_pieces_share_their_unit(reading):
    def decade(core, year, *rings):
        return f"{core:8}{year}" + "".join(f"{ring:6}" for ring in rings)

    text = lines(
        decade("AB1", 1900, *[500] * 10),
        decade("AB1", 1910, *[500] * 10),
        decade("AB2", 1900, *[50] * 10),
        decade("AB2", 1910, 50, 999),
        decade("AB1", 1950, *[600] * 10),
        decade("AB1", 1960, 600, -9999),
    )
    series = reading(text).series("AB1")
    assert (series.values[0], series.units) == (0.5, "mm")


def test_the_released_grid_still_checks_its_rows():
    def packed(*rows):
        grid = Grid(False, "line")
        for line, text in enumerate(rows, 1):
            grid.add(Row(line, text.split(","), text))
        grid.finish()
        return grid

    even, ragged = packed("1,2,3", "2,3,4"), packed("1,2,3", "2,3", "3,4,5")
    even.require_even_rows(2)
    assert (even.ends_short, ragged.ends_short) == (False, True)
    with pytest.raises(InputError, match="Line 2 has 2 columns"):
        ragged.require_even_rows(3)


def test_twelfths_are_months_beside_another_records_times(found):
    monthly = [(1992 + at / 12, f"{at},") for at in range(36)]
    other = [(1993.04 + at / 12, f",{at}") for at in range(24)]
    rows = (f"{time:.4f},{cells}" for time, cells in sorted(monthly + other))
    assert found(lines("year,a,b", rows), "a") == ("1992-01", list(range(36)))


@pytest.mark.parametrize(
    ("heading", "count", "rows"), [("year", 24, 72), ("year", 36, 72), ("time (end)", 12, 18)]
)
def test_ends_of_periods(found, heading, count, rows):
    months = [at * 12 // count for at in range(rows)]
    text = lines(
        f"{heading},v", (f"{1990 + (at + 1) / count:.4f},{m}" for at, m in enumerate(months))
    )
    assert found(text) == ("1990-01", sorted(set(months)))


@pytest.mark.parametrize("mark", ["P", " p", "E", " (e)", " (provisional)", " est."])
def test_a_value_marked_provisional_is_data(reading, mark):
    rows = (f"{2001 + at},{at}.5{mark * (at > 3)}" for at in range(6))
    series = reading(lines("year,tmax", rows)).series()
    assert series.values[-3:].tolist() == [3.5, 4.5, 5.5]
    assert "provisional or estimated was used (2 values)" in series.notes[0]


@pytest.mark.parametrize(
    ("name", "low", "second"), [("NDVI", 0.4, None), ("NDVI", -0.25, -0.3), ("anomaly", 0.4, -0.3)]
)
def test_the_fill_of_a_vegetation_index(found, name, low, second):
    text = f"year,{name}\n2001,0.5\n2002,-0.3\n2003,{low}\n2004,0.6\n"
    assert found(text)[1] == [0.5, second, low, 0.6]


def test_gusts_in_question_do_not_lead(reading):
    rows = (f"{2001 + at},{'<31' if at % 4 else 40 + at},{at}.5" for at in range(12))
    assert reading(lines("year,Max Gust,Mean Temp", rows)).series().name == "Mean Temp"


@pytest.mark.parametrize(("mark", "end"), [(",", ","), (" ", "")])
def test_months_that_were_moved_over_the_years(found, mark, end):
    rows = (mark.join([str(year), by_month(year, mark), "9.55"]) for year in range(1659, 1665))
    title = mark.join(["1974", "ON", "PARKER"]) + end * 11
    text = lines(title, mark.join([*MONTHS, "YEAR"]) + end, rows)
    start, values = found(text)
    assert (start, values[:2], found(text, "YEAR")[1][0]) == ("1659-01", [0.0, 0.1], 9.55)


def test_an_estimate_keeps_its_point_among_decimal_commas(found):
    assert found("year;tmax\n2001;16,5\n2002;17.2*\n2003;15,1\n")[1] == [16.5, 17.2, 15.1]


def test_a_paleo_template(reading):
    variables = {
        "Core": "core,,,,,,,,C",
        "Section": "section,,,,,,,,N",
        "mcd": "composite depth,,,meter,,,,,N",
        "age": "age,,,year Common Era,,,,,N",
        "sst": "sea surface temperature,,,degree Celsius,Jun-Aug,,,,N",
    }
    legend = (f"## {name}\t{words}" for name, words in variables.items())
    rows = (f"{at // 9}H\t{at % 3}\t{at}.1\t{1990 - at}\t2{at % 4}.5" for at in range(20))
    series = reading(lines(legend, "\t".join(variables), rows)).series()
    assert (series.name, series.units, str(series.start)) == ("sst", "°C", "1971")


def test_an_unfinished_year_lacks_its_annual_figure(found):
    rows = (f"{year},{by_month(year, ',')},9.55" for year in range(1659, 1665))
    text = lines(",".join(["", *MONTHS, "YEAR"]), rows, "1665,1.5,2.5" + "," * 11)
    assert found(text)[1][-2:] == [1.5, 2.5]


def test_a_remark_that_was_split_and_clings_to_its_number(found):
    text = "year,tmax,sun,,\n2001,1.5,7.5,,\n2002,2.5,8.5Change,of,site\n2003,3.5,9.5,,\n"
    assert found(text, "sun")[1] == [7.5, 8.5, 9.5]
