"""Made-up values in the layouts of real providers."""

import datetime
from typing import NamedTuple

DAYS = [datetime.date(2001, 1, 1) + datetime.timedelta(days) for days in range(90)]
MONTHS = [datetime.date(2001 + at // 12, at % 12 + 1, 1) for at in range(36)]
YEARS = [datetime.date(year, 1, 1) for year in range(1981, 2011)]
NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"


class Known(NamedTuple):
    """A file, and its main series: name, units, first period, first value, number of values."""

    text: str
    name: str
    units: str
    start: str
    first: float
    count: int


def value(at):
    """The first is 3.5, and so is the mean of the first 31."""
    return round(3.5 + ((7 * at + 15) % 31 - 15) / 10, 1)


def rows(pattern, dates):
    """`d` is the date, `v` the value, `t` its tenths, `c` has a decimal comma and `n` counts."""
    return "".join(
        pattern.format(
            d=date, v=(v := value(at)), t=round(10 * v), c=f"{v}".replace(".", ","), n=at + 1
        )
        + "\n"
        for at, date in enumerate(dates)
    )


def by_month(pattern, cell, years=3):
    return "".join(
        pattern.format(
            y=2001 + year,
            m="".join(
                cell.format(v=value(at), t=round(10 * value(at)), h=round(100 * value(at)))
                for at in range(12 * year, 12 * year + 12)
            ),
        )
        + "\n"
        for year in range(years)
    )


def aged(pattern):
    return "".join(
        pattern.format(
            a=(age := 7000 - 200 * at + (at * at) % 7 * 9),
            k=age / 1000,
            v=value(at),
            z=600 - 17 * at,
        )
        + "\n"
        for at in range(30)[::-1]
    )


def daily(text, name, units=""):
    return Known(text, name, units, "2001-01", 3.5, 3)


def monthly(text, name, units=""):
    return Known(text, name, units, "2001-01", 3.5, 36)


def annual(text, name, units=""):
    return Known(text, name, units, "1981", 3.5, 30)


def core(text, name, units=""):
    return Known(text, name, units, "-5050", 3.5, 30)


def keyed(spelling, dates, cell=value):
    return {date.strftime(spelling): cell(at) for at, date in enumerate(dates)}
