"""A table of text cells, which every format is turned into before it is interpreted."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from analytics.errors import InputError
from trendbreak.specs.reading import Separator

TEXT = np.dtypes.StringDType()
Texts = np.ndarray[Any, Any]
Whole = NDArray[np.int64]


class Row(NamedTuple):
    """One line of a file, or one row of a sheet. A comment has text and no cells."""

    line: int
    cells: list[str]
    text: str


@dataclass(frozen=True, eq=False)
class Table:
    """Rows of data. A heading is empty where the file gives none; `prose` is the text above.

    That text is sorted into a `legend`, with a description for each column, and other `remarks`.
    `former_headings` are what earlier versions called the columns. `members` are the columns that
    the format itself marks as an ensemble's.
    """

    cells: Texts
    lines: Whole
    headings: tuple[str, ...]
    units: tuple[str, ...] = ()
    prose: tuple[str, ...] = ()
    footer: tuple[str, ...] = ()
    header_rows: int = 0
    separator: Separator | None = None
    place: str = "line"
    typed: bool = False
    across: bool = False
    legend: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    former_headings: tuple[str, ...] = ()
    members: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return len(self.headings)

    def column(self, index: int) -> Texts:
        return self.cells[:, index]

    def name(self, index: int) -> str:
        return self.headings[index] or f"column {index + 1}"

    def about(self, index: int) -> str:
        return self.legend[index] if self.legend else ""

    def line(self, row: int | np.integer[Any]) -> int | None:
        return int(self.lines[row]) if self.place in ("line", "row") else None

    def where(self, row: int | np.integer[Any]) -> str:
        return f"{self.place} {self.lines[row]}"

    def refusal(
        self, row: int | np.integer[Any], reason: str, option: str | None = None, mend: Any = None
    ) -> InputError:
        """`mend` is the value of the option that lets the file be read."""
        change = None if mend is None else {f"read.{option}": mend}
        message = f"{self.where(row).capitalize()}: {reason}"
        return InputError(message, option, change=change, line=self.line(row))

    def only(self, rows: Any) -> "Table":
        return replace(self, cells=self.cells[rows], lines=self.lines[rows])

    def position(self, wanted: str, option: str) -> int:
        """The column that an option names, by heading or by position from 1."""
        names = [self.name(index) for index in range(self.width)]
        for former in (self.former_headings, [f"column {at + 1}" for at in range(self.width)]):
            if wanted not in names and wanted in former:
                return former.index(wanted)
        return position_among(names, wanted, "column", option)


@dataclass(frozen=True)
class ReadRefusal:
    """An error's words and data, without its traceback, which would hold the whole table.

    `everywhere`: the fault is in much of a column, and not in a cell or two.
    """

    message: str
    field: str | None = None
    change: dict[str, Any] | None = None
    line: int | None = None
    everywhere: bool = False

    @classmethod
    def of(cls, error: InputError) -> "ReadRefusal":
        return cls(str(error), error.field, error.change, error.line)

    def error(self) -> InputError:
        return InputError(self.message, self.field, change=self.change, line=self.line)


@dataclass
class Notes:
    """What the user is told. A caution also travels with the series into every result."""

    told: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    def tell(self, note: str) -> None:
        self.told.append(note)

    def caution(self, note: str) -> None:
        self.told.append(note)
        self.cautions.append(note)


def at_line(place: str, line: int, rest: str, option: str | None = None) -> InputError:
    """A refusal that opens with its line or row, which `rest` follows directly."""
    return InputError(f"{place.capitalize()} {line}{rest}", option, line=line)


def position_among(names: Sequence[str], wanted: str, noun: str, option: str) -> int:
    folded = [name.casefold() for name in names]
    if wanted in names:
        return names.index(wanted)
    if wanted.strip().casefold() in folded:
        return folded.index(wanted.strip().casefold())
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise InputError(f"The file has no {noun} {quoted(wanted)}. It has {listed(names)}.", option)


def quoted(text: object) -> str:
    words = " ".join(str(text)[:200].split())
    return f"“{words}”" if len(words) <= 60 else f"“{words[:59]}…”"


def listed(names: Sequence[str], most: int = 6) -> str:
    shown = ", ".join(map(quoted, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def counted(count: int | np.integer[Any], noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def coded(cells: Texts) -> Whole:
    """A number for each distinct cell, in the order in which they first appear."""
    codes: dict[str, int] = {}
    numbers = (codes.setdefault(cell, len(codes)) for cell in cells.tolist())
    return np.fromiter(numbers, np.int64, len(cells))


def spread(cells: Texts, most: int = 60) -> list[str]:
    """The filled cells among a few that are spread over a column."""
    return [cell for cell in cells[:: max(1, len(cells) // most)].tolist() if cell]
