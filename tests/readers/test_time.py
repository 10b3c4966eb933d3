"""Every spelling of time, and the averaging of days."""

import datetime

import pytest

VALUES = [step * 7 % 11 / 4 for step in range(30)]
MONTHS = [datetime.date(1990 + at // 12, at % 12 + 1, 1) for at in range(2, 32)]


def table(times, heading="time"):
    rows = "".join(f"{time};{value}\n" for time, value in zip(times, VALUES, strict=True))
    return f"{heading};T\n{rows}" if heading else rows


def last_day(date):
    return (date + datetime.timedelta(31)).replace(day=1) - datetime.timedelta(1)


MONTH_SPELLINGS = {
    pattern: lambda date, pattern=pattern: date.strftime(pattern)
    for pattern in (
        *("%Y-%m", "%Y/%m", "%YM%m", "%Y%m", "%Y.%m", "%m/%Y", "%m.%Y", "%b %Y", "%B-%Y", "%Y %b"),
        *("%Y-%m-%d", "%Y%m%d", "%Y-%m-15T12:00:00Z", "%Y-%m-%d 00:00:00+01:00", "%Y年%m月"),
        *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "15/%m/%Y", "%m/15/%Y 12:00 AM", "%d-%b-%Y"),
        *("%b %d, %Y", "%d%b%Y"),
    )
} | {
    "start as a decimal": lambda date: f"{date.year + (date.month - 1) / 12:.2f}",
    "middle as a decimal": lambda date: f"{date.year + (date.month - 0.5) / 12:.3f}",
    "first day as a decimal": lambda d: f"{d.year + (d.timetuple().tm_yday - 1) / 365:.4f}",
    "last day as a decimal": lambda d: (
        f"{d.year + (last_day(d).timetuple().tm_yday - 1) / 366:.4f}"
    ),
    "decimal comma": lambda date: f"{date.year + (date.month - 0.5) / 12:.3f}".replace(".", ","),
    "last day": last_day,
    "serial": lambda date: (date - datetime.date(1899, 12, 30)).days,
}


@pytest.mark.parametrize("heading", ["Date", ""])
@pytest.mark.parametrize("spelling", MONTH_SPELLINGS)
def test_months(found, spelling, heading):
    times = map(MONTH_SPELLINGS[spelling], MONTHS)
    assert found(table(times, heading)) == ("1990-03", VALUES)


@pytest.mark.parametrize(
    "spelling",
    [
        "{y}Q{q}",
        "{y}-q{q}",
        "{y} Q{q}",
        "Q{q} {y}",
        "{q}Q{y}",
        "{y}{q}",
        "{y}.{q}",
        "{t}",
        "{mid}",
        "{y}-{m:02}-01",
        "{y}-{last:02}",
        "01/{m:02}/{y}",
        "{m}/1/{y}",
    ],
)
def test_quarters(found, spelling):
    times = (
        spelling.format(
            y=y, q=q + 1, m=3 * q + 1, last=3 * q + 3, t=y + q / 4, mid=y + q / 4 + 0.125
        )
        for y, q in (divmod(at, 4) for at in range(4 * 1961 + 1, 4 * 1961 + 31))
    )
    assert found(table(times)) == ("1961Q2", VALUES)


@pytest.mark.parametrize("start", [1990, 1601, 850, 0, -12, -9500])
@pytest.mark.parametrize("spell", [str, float, lambda y: y + 0.5, lambda y: f"{y:05}-07-01"])
def test_years(found, start, spell):
    assert found(table(map(spell, range(start, start + 30)), "year")) == (str(start), VALUES)


@pytest.mark.parametrize(
    ("heading", "times", "start"),
    [
        ("age_calBP", range(29, -1, -1), "1921"),
        ("Years before present", range(1029, 999, -1), "921"),
        ("Year (BP)", range(29, -1, -1), "1921"),
        ("age (b2k)", range(29, -1, -1), "1971"),
        ("Age [ka BP]", [age / 1000 for age in range(1529, 1499, -1)], "421"),
        ("age_AD", range(1, 31), "1"),
        ("Year BC", range(100, 70, -1), "-99"),
        ("Year", [f"{n} BC" for n in range(10, 0, -1)] + [f"AD {n}" for n in range(1, 21)], "-9"),
        ("Year", [*range(1990, 2019), "2019*"], "1990"),
        ("Jahr", [f"{year / 1000:.3f}" for year in range(1990, 2020)], "1990"),
        ("Godina", range(1990, 2020), "1990"),
    ],
)
def test_ages_and_eras(found, heading, times, start):
    assert found(table(times, heading)) == (start, VALUES)


@pytest.mark.parametrize("top", ["age", "# ages are in years before 1950\nyear"])
def test_years_that_may_be_ages_are_a_question(refusal, found, top):
    text = table(range(30), top)
    assert refusal(text).field == "time_kind"
    assert found(text, time_kind="years_bp") == ("1921", VALUES[::-1])
    assert found(text, time_kind="year") == ("0", VALUES)


def test_newest_first(reading, found):
    text = table(MONTHS[::-1])
    assert found(text) == ("1990-03", VALUES[::-1])
    assert "newest to oldest" in " ".join(reading(text).notes)


def test_day_or_month_first_is_asked_when_both_fit(refusal, found):
    text = "date,T\n01/01/1990,1\n01/02/1990,2\n01/03/1990,3\n"
    assert refusal(text).field == "day_first"
    assert found(text, day_first=True) == ("1990-01", [1, 2, 3])


def test_two_digit_years_are_the_latest_past_ones_or_follow_the_start(refusal, found):
    text = "month,T\nNov-99,1\nDec-99,2\nJan-00,3\n"
    assert found(text) == ("1999-11", [1, 2, 3])
    assert found(text, start="1899-11") == ("1899-11", [1, 2, 3])
    assert "Make them agree" in str(refusal(text, start="1950-11"))


def test_year_and_quarter_columns_without_a_header(found):
    assert found("1960,3,0.5\n1960,4,0.6\n1961,1,0.7\n") == ("1960Q3", [0.5, 0.6, 0.7])
    assert found("1960,3,0.5\n1960,4,0.6\n1960,5,0.7\n") == ("1960-03", [0.5, 0.6, 0.7])


def test_one_month_of_each_year_is_annual(found):
    assert found("year,mo,ice\n1979,9,7.1\n1980,9,7.7\n1981,9,7.2\n") == ("1979", [7.1, 7.7, 7.2])


@pytest.mark.parametrize(
    "text", ["0.5\n-1.5\n2\n", "T\n0,5\n-1,5\n2\n", "n,T\n1,0.5\n2,-1.5\n3,2\n"]
)
def test_no_time_column(refusal, found, text):
    assert refusal(text).field == "start"
    assert found(text, start="1961Q2") == ("1961Q2", [0.5, -1.5, 2])
    assert found(text, start=1961, frequency="monthly")[0] == "1961-01"


def test_an_empty_line_among_undated_values_is_a_question(refusal, found):
    assert "Line 3" in str(refusal("1\n2\n\n4\n", start=1990))
    assert found("1\n2\n\n4\n", start=1990, fill_gaps=True)[1] == [1, 2, None, 4]
    assert found("1\n2\n\n4\n", start=1990, fill_gaps=False)[1] == [1, 2, 4]
    assert found("T\nNA\n2\nNA\n4\n", start=1990) == ("1991", [2, None, 4])


def test_a_start_never_relabels_a_dated_file(refusal):
    assert refusal(table(MONTHS), start="1950-01").field == "start"


DAYS = [datetime.date(1999, 1, 1) + datetime.timedelta(at) for at in range(740)]


@pytest.mark.parametrize(
    ("header", "spelling"),
    [
        ("date", "%Y-%m-%d"),
        ("date", "%d/%m/%Y"),
        ("date", "%m/%d/%Y"),
        ("YYYYMMDD", "%Y%m%d"),
        ("Year,Month,Day", "%Y,%m,%d"),
        ("YEAR,DOY", "%Y,%j"),
        ("", "%Y,%m,%d"),
    ],
)
def test_days_are_averaged_and_an_incomplete_month_is_dropped(found, header, spelling):
    text = f"{header},T\n" * bool(header) + "".join(f"{d:{spelling}},{d.day}.5\n" for d in DAYS)
    lengths = [last_day(day).day for day in DAYS[:731] if day.day == 1]
    assert found(text) == ("1999-01", pytest.approx([(n + 1) / 2 + 0.5 for n in lengths]))
    years = [[day.day + 0.5 for day in DAYS if day.year == year] for year in (1999, 2000)]
    means = [sum(year) / len(year) for year in years]
    assert found(text, frequency="annual") == ("1999", pytest.approx(means))


@pytest.mark.parametrize("days", [DAYS[::7], DAYS[::2], [d for d in DAYS if d.weekday() < 5]])
def test_weeks_and_working_days(reading, found, days):
    text = "date,T\n" + "".join(f"{day},{day.month}\n" for day in days)
    assert found(text) == ("1999-01", [*range(1, 13)] * 2)
    assert "averaged" in reading(text).series().notes[0]


def test_months_are_averaged_on_request_and_never_invented(found, refusal):
    assert found(table(MONTHS), frequency="annual") == ("1991", [sum(VALUES[10:22]) / 12])
    assert refusal(table(range(1990, 2020)), frequency="monthly").field == "frequency"


def test_an_absent_row_is_missing_and_never_closed_up(reading, found, refusal):
    text = table([*range(1990, 2000), *range(2001, 2021)])
    assert found(text)[1] == [*VALUES[:10], None, *VALUES[10:]]
    assert "2000" in reading(text).series().notes[0]
    assert "Line 12" in str(refusal(text, fill_gaps=False))
    assert found("year,T\n1990,1\n1993,2\n", fill_gaps=True) == ("1990", [1, None, None, 2])


@pytest.mark.parametrize("heading", ["rain", "month", "bag"])
def test_whole_numbers_under_another_name_are_not_years(refusal, heading):
    assert refusal(table(range(1, 31), heading)).field == "start"
    assert refusal(table([1000 + at * 347 % 900 for at in range(30)], heading)).field == "start"


def test_times_that_may_mean_something_else_get_a_caution(reading):
    assert "no century" in reading(table(range(60, 90), "year")).series().notes[0]
    evenings = (f"{last_day(month)}T23:00:00Z" for month in MONTHS)
    assert "time zone" in reading(table(evenings)).series().notes[0]
