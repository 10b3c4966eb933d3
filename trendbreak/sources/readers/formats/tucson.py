"""Tree rings in the Tucson layout: a decade a line, one core after another."""

import re
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.table import TEXT, Notes, Table, at_line, listed, quoted
from trendbreak.sources.readers.tables.headers import distinct
from trendbreak.sources.readers.tables.sheets import Candidate

_RINGS = r"(?P<rings>(?:[ \t,;]+-?\d{1,5}){1,11})(?:[ \t,;]+[^\s\d]\S*)?[\s,;]*"
_LINES = (
    re.compile(rf"(?P<core>.{{7}})(?P<year>-\d{{4}}){_RINGS}"),
    re.compile(rf"(?P<core>[^\t,;]{{8}})(?P<year>(?=[ \d-]{{3}}\d ) *-?\d+){_RINGS}"),
    re.compile(rf"\s*(?P<core>[^\s,;]{{1,20}})[ \t,;]+(?P<year>-?\d{{1,5}}){_RINGS}"),
)
# A chronology has an index and its number of cores for each year, and 9990 for none.
_CHRONOLOGY = re.compile(
    r"(?P<core>.{6})(?P<year>[ \d-]{3}\d)(?P<pairs>(?:[ \d]{3}\d[ \d]{2}\d){10})(?P<kind>.*)"
)
_UNIT_BY_END = {999: "0.01 mm", -9999: "0.001 mm"}
_HEADER_LINES = 3


class _Decade(NamedTuple):
    line: int
    core: str
    year: int
    rings: list[int]


@dataclass
class _Core:
    name: str
    year: int
    lines: list[int] = field(default_factory=list)
    rings: list[int] = field(default_factory=list)
    unit: str = ""


def tables_in_tucson(text: str) -> list[Candidate]:
    head = [line for line in text[:20_000].split("\n")[:200] if line.strip()]
    body = head[_HEADER_LINES:] if len(head) > 2 * _HEADER_LINES else head
    if sum(bool(_CHRONOLOGY.match(line)) for line in body) > 0.8 * len(body) and "9990" in text:
        decades = [int(found["year"]) for found in map(_CHRONOLOGY.match, body) if found]
        if len(decades) > 2 and np.median(np.diff(decades)) == 10:
            return [Candidate("", len(head), 0, partial(_chronologies, text))]
    found = [decade for line in body if (decade := _decade(0, line))]
    continued = sum(_follows(one, after) for one, after in pairwise(found))
    several = any(len(one.rings) > 2 or one.rings[-1] in _UNIT_BY_END for one in found)
    if (
        2 * len(found) > len(head) - _HEADER_LINES
        and 2 * continued >= len(found) - 1 > 0
        and several
    ):
        return [Candidate("", len(head), 0, partial(_ring_widths, text))]
    return []


def _decade(number: int, line: str) -> _Decade | None:
    found = next(filter(None, (layout.fullmatch(line[:200]) for layout in _LINES)), None)
    if found is None or line.startswith("#"):
        return None
    rings = [int(ring) for ring in re.findall(r"-?\d+", found["rings"])]
    return _Decade(number, found["core"].strip(), int(found["year"]), rings)


def _follows(one: _Decade, after: _Decade) -> bool:
    return (
        one.core == after.core and one.year + len(one.rings) == after.year and not after.year % 10
    )


def _ring_widths(text: str, notes: Notes) -> Table:
    decades = []
    for number, line in enumerate(text.split("\n"), 1):
        if decade := _decade(number, line):
            decades.append(decade)
        elif (
            decades
            and any(map(str.isdigit, line))
            and not re.match(r"#|.{6,8} [123] +[A-Za-z]", line)
        ):
            raise at_line("line", number, f": {quoted(line)} is not a decade of rings. Correct it.")
    cores: list[_Core] = []
    for at, decade in enumerate(decades):
        if not cores or cores[-1].unit or not _follows(decades[at - 1], decade):
            cores.append(_Core(decade.core, decade.year))
        core, rings = cores[-1], decade.rings
        # In thousandths, 999 is a width like any other, and the core goes on.
        goes_on = at + 1 < len(decades) and _follows(decade, decades[at + 1])
        if -9999 in rings:
            core.unit, rings = _UNIT_BY_END[-9999], rings[: rings.index(-9999)]
        elif 999 in rings and not goes_on:
            core.unit, rings = _UNIT_BY_END[999], rings[: _end_among(rings)]
        core.rings += rings
        core.lines += [decade.line] * len(rings)
    cores = _joined([core for core in cores if core.rings])
    _give_units(cores, notes)
    return _table(cores)


def _end_among(rings: list[int]) -> int:
    """Some programs fill the last decade with further marks or with zeros."""
    marks = [at for at, ring in enumerate(rings) if ring == 999]
    return next((at for at in marks if set(rings[at:]) <= {999, 0}), marks[-1])


def _joined(cores: list[_Core]) -> list[_Core]:
    """Pieces of one core become one series, with gaps between them."""
    joined: list[_Core] = []
    for core in cores:
        last = joined[-1] if joined else _Core("", 0)
        gap = core.year - last.year - len(last.rings)
        if last.name != core.name or gap < 0 or last.unit not in ("", core.unit):
            joined.append(core)
            continue
        last.rings += [-999] * gap + core.rings
        last.lines += core.lines[:1] * gap + core.lines
        last.unit = core.unit
    return joined


def _give_units(cores: list[_Core], notes: Notes) -> None:
    units = {core.unit for core in cores} - {""}
    by_name = {core.name: core.unit for core in cores if core.unit}
    for core in cores:  # a core's last piece may lie apart from its first
        core.unit = core.unit or by_name.get(core.name, "")
    if unended := [core for core in cores if not core.unit]:
        unit = units.pop() if len(units) == 1 else ""
        for core in unended:
            core.unit = unit
        outcome = "The other cores' unit was assumed." if unit else "The values are as stored."
        notes.caution(
            f"No mark ends {listed([core.name for core in unended])}, so the file may be cut off, "
            f"and does not give the unit. {outcome}"
        )


def _chronologies(text: str, notes: Notes) -> Table:
    indices: list[_Core] = []
    depths: list[_Core] = []
    for number, line in enumerate(text.split("\n"), 1):
        if not (found := _CHRONOLOGY.match(line)):
            continue
        year = int(found["year"]) // 10 * 10
        if not indices or year != indices[-1].year + len(indices[-1].rings):
            name = f"{found['core'].strip()} {found['kind'].strip()}".strip()
            indices.append(_Core(name, year, unit="0.001 index"))
            depths.append(_Core(f"{name} sample depth", year))
        for pair in re.findall(".{7}", found["pairs"]):
            for core, cell in ((indices[-1], pair[:4]), (depths[-1], pair[4:])):
                core.rings.append(-999 if pair[:4] == "9990" else int(cell.replace(" ", "")))
                core.lines.append(number)
    notes.tell("The file was read as a tree-ring chronology, whose index is stored in thousandths.")
    return _table([*indices, *depths])


def _table(cores: list[_Core]) -> Table:
    first = min(core.year for core in cores)
    years = np.arange(first, max(core.year + len(core.rings) for core in cores))
    require_table_size(len(years), len(cores) + 1)
    cells = np.empty((len(years), len(cores) + 1), dtype=TEXT)
    cells[:, 0], lines = years.astype(TEXT), np.zeros(len(years), dtype=np.int64)
    for at, core in enumerate(cores, 1):
        rows, rings = (
            slice(core.year - first, core.year - first + len(core.rings)),
            np.array(core.rings),
        )
        cells[rows, at] = np.where(rings < 0, "", rings.astype(TEXT))
        lines[rows] = core.lines
    headings = distinct(["year", *(core.name for core in cores)])
    return Table(cells, lines, tuple(headings), ("", *(core.unit for core in cores)), typed=True)
