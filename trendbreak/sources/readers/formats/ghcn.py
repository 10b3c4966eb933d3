"""NOAA's GHCN station files. Their units are in the archive's readme, and not in the files."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.table import TEXT, Notes, Table, at_line, counted, quoted
from trendbreak.sources.readers.tables.sheets import Candidate
from trendbreak.sources.readers.times.calendars import month_lengths

_STATION = r"(?P<station>[A-Z]{2}[A-Z0-9_-]{9})"
_DAILY = re.compile(
    rf"{_STATION}(?P<period>\d{{4}}[01]\d)(?P<element>[A-Z0-9]{{4}})(?=[ \d-]{{4}}\d)"
)
_MONTHLY = re.compile(rf"{_STATION}(?P<period>\d{{4}})(?P<element>TAVG|TMAX|TMIN)(?=[ \d-]{{4}}\d)")
_BY_DAY = re.compile(
    rf"{_STATION},(?P<period>\d{{8}}),(?P<element>[A-Z0-9]{{4}}),(?P<value>-?\d+),"
    r"[^,]?,(?P<failed>[^,]?),"
)
_PADDED = re.compile(r'," +-?\d+","[^"]*,[^"]*"')
_UNITS = {
    "0.1 °C": r"TAVG|TMAX|TMIN|TOBS|TAXN|MDT[NX]|M[NX]PN|S[NX]\d\d|ADPT|AWBT",
    "0.1 mm": r"PRCP|EVAP|MDEV|MDPR|THIC|WES[DF]",
    "mm": r"SNOW|SNWD",
    "0.1 m/s": r"AWND|WSF.",
    "0.1 hPa": r"ASLP|ASTP",
    "degrees": r"AWDR|WDF.",
    "%": r"AC[MS][CH]|PSUN|RH(?:AV|MN|MX)",
    "cm": r"FRG[BT]|FRTH|GAHT",
    "km": r"WDMV|MDWM",
    "minutes": r"TSUN",
}
_LEADING = ("TAVG", "TMAX", "TMIN", "PRCP", "SNOW", "SNWD")
_MISSING = "-9999"
_FIELD = 8

# A line's number, a station, a packed date, an element, its value, and whether it failed a check.
_Value = tuple[int, str, int, str, str, bool]


def tables_in_ghcn(text: str) -> list[Candidate]:
    head = [line for line in text[:3000].split("\n") if line.strip()][:2]
    for layout in (_DAILY, _MONTHLY, _BY_DAY):
        if head and layout.match(head[-1]):
            lines = text.count("\n")
            return [Candidate("", lines, 0, partial(_table, text, layout))]
    return []


def with_archive_units(text: str, found: Candidate) -> Candidate:
    """The archive's CSV pads its numbers, and keeps the tenths. Other exports convert them."""
    if not re.match(r'"STATION","DATE",.*_ATTRIBUTES"', text[:3000]) or not _PADDED.search(
        text[:20_000]
    ):
        return found

    def build(notes: Notes) -> Table:
        table = found.build(notes)
        return replace(table, units=tuple(map(_unit, table.headings)))

    return replace(found, build=build)


def _table(text: str, layout: re.Pattern[str], notes: Notes) -> Table:
    rows: dict[tuple[str, int], int] = {}
    lines: list[int] = []
    columns: dict[str, dict[int, str]] = {}
    failures = []
    for line, station, date, element, value, failed in _values(text, layout):
        row = rows.setdefault((station, date), len(rows))
        lines += [line] * (row == len(lines))
        columns.setdefault(element, {})[row] = "" if failed else value
        failures += [line] * failed
    if not rows:
        raise at_line("line", 1, ": the table has no values: every one is missing.")
    if failures:
        notes.caution(
            f"Left out for failing NOAA's quality checks: {counted(len(failures), 'value')}, the "
            f"first on line {failures[0]}."
        )
    elements = _in_order(columns)
    require_table_size(len(rows), len(elements) + 2)
    cells = np.empty((len(rows), len(elements) + 2), dtype=TEXT)
    cells[:, :2] = np.array([(str(date), station) for station, date in rows], dtype=TEXT)
    for at, element in enumerate(elements, 2):
        cells[list(columns[element]), at] = list(columns[element].values())
    units = ["0.01 °C" if layout is _MONTHLY else _unit(element) for element in elements]
    headings = "date", "station", *elements
    table = Table(cells, np.array(lines), headings, ("", "", *units), typed=True)
    return table.only(np.array([rows[key] for key in sorted(rows)]))


def _values(text: str, layout: re.Pattern[str]) -> Iterator[_Value]:
    for number, line in enumerate(text.split("\n"), 1):
        found = layout.match(line)
        if found is None:
            if line.strip() and number > 1:
                raise at_line("line", number, f": {quoted(line)} is not a GHCN record. Delete it.")
            continue
        station, period, element = found["station"], int(found["period"]), found["element"]
        if layout is _BY_DAY:
            yield number, station, period, element, found["value"], bool(found["failed"].strip())
            continue
        count = 12 if layout is _MONTHLY else _days_in(period)
        if len(line.rstrip()) < found.end() + _FIELD * (count - 1) + 5:
            raise at_line("line", number, " ends early. The file may be cut off.")
        for part in range(count):
            field = line[found.end() + _FIELD * part :][:_FIELD]
            if (value := field[:5].strip()) != _MISSING:
                yield (
                    number,
                    station,
                    100 * period + part + 1,
                    element,
                    value,
                    bool(field[6:7].strip()),
                )


def _days_in(yyyymm: int) -> int:
    return int(month_lengths(np.array(yyyymm // 100 * 12 + yyyymm % 100 - 1)))


def _in_order(columns: dict[str, dict[int, str]]) -> list[str]:
    """Temperature leads, unless it covers less than half as many days as the next element."""
    leading = [element for element in _LEADING if element in columns]
    longest = max((len(columns[element]) for element in leading[:4]), default=0)
    leading.sort(key=lambda element: 2 * len(columns[element]) < longest)
    return [*leading, *sorted(set(columns) - set(leading))]


def _unit(element: str) -> str:
    return next((unit for unit, names in _UNITS.items() if re.fullmatch(names, element)), "")
