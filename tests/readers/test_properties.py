"""Round trips over ways of writing a table, and the promise that nothing else is ever raised."""

import csv
import io
import warnings

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.errors import InputError
from analytics.periods import Frequency, Period

NAMES = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
SPELLINGS = {
    Frequency.ANNUAL: [("Year", "{y}"), ("time", "{t}"), ("time", "{mid}"), ("Date", "{y}-12-31")],
    Frequency.QUARTERLY: [
        ("period", "{y}Q{p}"),
        ("Year|Quarter", "{y}|{p}"),
        ("time", "{t}"),
        ("Date", "{y}-{m:02}-01"),
    ],
    Frequency.MONTHLY: [
        ("Month", "{y}-{m:02}"),
        ("Date", "{y}{m:02}"),
        ("Year|Month", "{y}|{m}"),
        ("Month|Year", "{name}|{y}"),
        ("time", "{t:.3f}"),
        ("time", "{mid:.4f}"),
        ("Date", "01/{m:02}/{y}"),
        ("Date", "{m}/1/{y}"),
        ("Datum", "15.{m:02}.{y}"),
        ("Date", "28-{name}-{y}"),
    ],
}


def time_cells(spelling, period, decimal):
    month = period.first(Frequency.MONTHLY).part
    middle = period.time + 0.5 / period.frequency
    text = spelling.format(
        y=period.year, p=period.part, m=month, name=NAMES[month - 1], t=period.time, mid=middle
    )
    return (text.replace(".", decimal) if text.count(".") == 1 else text).split("|")


@st.composite
def saved_tables(draw):
    frequency = draw(st.sampled_from(Frequency))
    heading, spelling = draw(st.sampled_from(SPELLINGS[frequency]))
    start = Period(draw(st.integers(1000 * frequency, 2100 * frequency)), frequency)
    random = np.random.default_rng(draw(st.integers(0, 2**16)))
    shape = draw(st.integers(14, 40)), draw(st.integers(1, 3))
    values = random.normal(0, draw(st.sampled_from([0.3, 3])), shape).clip(-9, 9).round(2)
    values[1:-1][random.random(values[1:-1].shape) < 0.1] = np.nan
    separator, decimal = draw(st.sampled_from(",;\t| ")), draw(st.sampled_from(".,"))
    code = draw(st.sampled_from(["NaN", "***", "-999", "-99.99", "NA" if separator == " " else ""]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))
    minus = draw(st.sampled_from("-–" if encoding == "cp1252" else "-−"))

    def cell(value):
        return (code if np.isnan(value) else str(value)).replace(".", decimal).replace("-", minus)

    rows = [
        [*time_cells(spelling, start.shifted(at), decimal), *map(cell, row)]
        for at, row in enumerate(values)
    ][:: draw(st.sampled_from([1, -1]))]
    rows.insert(draw(st.integers(0, len(rows))), [])
    names = ["Süd", "Nord", "Océan"][: shape[1]]
    ending = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    text = io.StringIO(newline="")
    text.write(draw(st.sampled_from(["", "# made in 2024, by hand\n", "Table 1\n\n"])))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer = csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting)
    writer.writerows([[*heading.split("|"), *names], *rows])
    text.write(draw(st.sampled_from(["", "\nSource: a survey of 12 stations\n"])))
    return text.getvalue().encode(encoding), start, names, values


@settings(max_examples=250)
@given(saved_tables())
def test_round_trip(reading, saved):
    content, start, names, values = saved
    result = reading(content)
    assert result.columns == names
    for name, column in zip(names, values.T, strict=True):
        assert result.series(name).start == start
        np.testing.assert_array_equal(result.series(name).values, column)


PIECES = [
    *("1990", "1991", "1992", "1", "2", "12", "0", "-0.5", "1,5", "-999", "1e308", "nan", "inf"),
    *("1990-01", "1990-02-30", "01/02/03", "1990Q5", "199001", "19900101", "1990.5", "99999999"),
    *("year", "month", "day", "date", "age BP", "volcano", "Jan", "T", "é", "²", "#", '"', "***"),
    *(",", ",", ",", ";", "\t", " ", " ", "|", "\n", "\n", "\n", "\n"),
]
CELLS = st.sampled_from([piece for piece in PIECES if piece != "\n"] + [""])
GRIDS = st.integers(1, 4).flatmap(
    lambda width: st.lists(
        st.lists(CELLS, min_size=width, max_size=width).map(",".join), max_size=6
    )
)
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "layout": st.sampled_from(["long", "year_by_month", "periods_across", "events"]),
        "time_kind": st.sampled_from(["year", "yyyymm", "date", "spreadsheet_date", "none"]),
        "time_column": st.sampled_from(["1", "2", "0", "year"]),
        "header_rows": st.integers(0, 3),
        "frequency": st.sampled_from(["annual", "monthly"]),
        "start": st.sampled_from(["1990", "1990-02"]),
        "fill_gaps": st.booleans(),
    },
)


@st.composite
def damaged_tables(draw):
    content = draw(saved_tables())[0]
    at = draw(st.integers(0, len(content)))
    patch = draw(st.sampled_from(PIECES)).encode()
    return content[:at] + patch + content[at + draw(st.integers(0, 30)) :]


ANYTHING = st.one_of(
    st.binary(max_size=200),
    st.lists(st.sampled_from(PIECES), max_size=40).map("".join),
    GRIDS.map("\n".join),
    damaged_tables(),
)


@settings(max_examples=500)
@given(ANYTHING, st.just({}) | OPTIONS)
def test_any_bytes_give_a_reading_or_a_refusal(reading, content, options):
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        try:
            result = reading(content, **options)
        except InputError:
            return
    assert bool(result.events) != bool(result.columns)
    for name in result.columns:
        assert not np.isinf(result.series(name).values).any()
