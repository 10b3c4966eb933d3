"""What the text around a table says of each column, or of each label."""

import html
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, takewhile

from trendbreak.sources.readers.table import Table
from trendbreak.sources.readers.tables.headers import distinct

# Comment marks, and a column's place in a line of fixed width, as in “24-28 TG : …”.
_LEAD = re.compile(r'[\s#%!*"]*(?:\d+ ?- ?\d+ +(?=[^\W\d]))?')
_ENTRIES = (
    re.compile(r"(?P<key>[^:=]{1,40}?)\s*(?:[:=]+|\.\.\.| - )\s*(?P<text>.+)"),
    re.compile(r"(?P<key>[^\s,;]{1,40})(?:\s{2,}|[\t,;]\s*)(?P<text>.+)"),
    re.compile(r"(?P<key>[A-Z][A-Z\d_]{1,39}|\w+_\w+) (?P<text>.+)"),
)
_NUMBERED = re.compile(
    r"(?:col(?:umn|\.)? ?(\d+|(?<= )(?-i:[A-Z]))\s*[:=.)\s-]|HDR\*? +(\d+) )\s*(.+)", re.I
)
_UNITS = re.compile(r"(\w+):units\s*[:=]\s*(.+)")
_SPACES = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009\u3000", " "))
_LONGEST_NAME = 60
_HEADINGS_COMPARED = 4


class Legend:
    """A line such as “TG = mean temperature in 0.1 °C” is an entry, with any indented below it."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.lines = [html.unescape(line).translate(_SPACES) for line in lines]
        self._entries: dict[str, tuple[str, range]] = {}
        units = {}
        for at, line in enumerate(self.lines):
            start = _indent(line)
            if stated := _UNITS.fullmatch(line[start:]):
                units[stated[1].casefold()] = f"({stated[2].strip()})", range(at, at + 1)
            for key, text, offset in _readings(line[start:]):
                more = self._continuation(at, start + offset)
                entry = " ".join([text, *more]).strip(' ,;\t"'), range(at, at + 1 + len(more))
                self._entries[key.casefold()] = entry  # the nearest to the table holds
        self._entries |= units

    def about(self, *names: str) -> str:
        return self._entry(names)[0]

    def lines_about(self, *names: str) -> range:
        return self._entry(names)[1]

    def _entry(self, names: Sequence[str]) -> tuple[str, range]:
        known = (self._entries.get(name.casefold()) for name in names)
        return next(filter(None, known), ("", range(0)))

    def _continuation(self, at: int, offset: int) -> list[str]:
        below = takewhile(lambda line: _indent(line) == offset, self.lines[at + 1 : at + 3])
        return [line[offset:] for line in below]


def with_legend(table: Table) -> Table:
    """The table with each column's description, and the other lines as those about it all."""
    prose = table.prose[: -table.header_rows or None] if table.units else table.prose
    legend = Legend([line for line in prose if not _is_header(line, table)])
    keys = [(name, f"column {at + 1}") for at, name in enumerate(table.headings)]
    taken = {line for names in keys for line in legend.lines_about(*names)}
    about = tuple(legend.about(*names) for names in keys)
    if all(about) and not any(table.headings):
        table = replace(table, headings=tuple(distinct(list(map(_shortened, about)))))
    remarks = tuple(line for at, line in enumerate(legend.lines) if at not in taken)
    return replace(table, legend=about, remarks=remarks)


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else text[:_LONGEST_NAME].rsplit(" ", 1)[0] + "…"


def _indent(line: str) -> int:
    lead = _LEAD.match(line)
    return lead.end() if lead else 0


def _readings(line: str) -> list[tuple[str, str, int]]:
    """Each key that the line may explain, with its text and where that starts."""
    found = [
        (match["key"], match["text"], match.start("text"))
        for entry in reversed(_ENTRIES)
        if (match := entry.fullmatch(line))
    ]
    if numbered := _NUMBERED.fullmatch(line):
        place = numbered[1] or numbered[2]
        place = ord(place) - ord("A") + 1 if place.isalpha() else place
        found.append((f"column {place}", numbered[3], numbered.start(3)))
    # USGS heads a column “7745_00060_00003”, and lists those numbers before its description.
    if coded := re.match(r"((?:-?\d+\s+){2,5})(.+)", line):
        keys = accumulate(coded[1].split(), lambda key, part: f"{key}_{part}")
        found += [(key, coded[2], coded.start(2)) for key in list(keys)[1:]]
    return found


def _is_header(line: str, table: Table) -> bool:
    names = [name for name in table.headings if name]
    if len(names) < 2 or not all(name in line for name in names[:_HEADINGS_COMPARED]):
        return False
    return len(re.findall(r"\w", line)) <= sum(map(len, names)) + 10
