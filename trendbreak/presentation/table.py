"""A table that shows the digits that mean something and downloads with all of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from trendbreak.presentation import words
from trendbreak.presentation.csv_text import csv_text


@dataclass(frozen=True)
class Number:
    """What a cell shows, and the exact value or interval behind it."""

    text: str
    value: float | tuple[float, float]


@dataclass(frozen=True)
class Link:
    """Text that, on a page, opens another analysis."""

    text: str
    spec: dict[str, Any]


Cell = str | int | Number | Link | None


def number_cell(value: float | None, digits: int = 3) -> Cell:
    return None if value is None else Number(words.number(value, digits), value)


def estimate_cell(value: float, bounds: Sequence[float] | None, *, signed: bool = False) -> Cell:
    return Number(words.estimate(value, bounds, signed=signed), value)


def interval_cell(bounds: Sequence[float] | None) -> Cell:
    return None if bounds is None else Number(words.interval(bounds), (bounds[0], bounds[1]))


def p_cell(value: float | None, draws: int | None = None) -> Cell:
    return None if value is None else Number(words.p_value(value, draws), value)


@dataclass(frozen=True)
class Table:
    """`key` names the download, so it holds only letters, digits and hyphens."""

    key: str
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""

    @property
    def shown_rows(self) -> list[list[str]]:
        return [[_shown(cell) for cell in row] for row in self.rows]

    @property
    def numeric(self) -> list[bool]:
        """Which columns hold numbers, to be aligned right."""
        return [
            any(isinstance(row[index], Number | int) for row in self.rows)
            for index in range(len(self.columns))
        ]

    def to_csv(self) -> str:
        columns = (column for index in range(len(self.columns)) for column in self._exact(index))
        return csv_text(zip(*columns, strict=True))

    def _exact(self, index: int) -> Iterator[list[object]]:
        """A column under its heading; a column of intervals becomes two."""
        cells = [row[index] for row in self.rows]
        values = [_value(cell) for cell in cells]
        if not any(isinstance(value, tuple) for value in values):
            yield [self.columns[index], *values]
            return
        for side, word in enumerate(("from", "to")):
            ends = [value[side] if isinstance(value, tuple) else value for value in values]
            yield [f"{self.columns[index]} ({word})", *ends]


def _value(cell: Cell) -> object:
    if isinstance(cell, Link):
        return cell.text
    return cell.value if isinstance(cell, Number) else cell


def _shown(cell: Cell) -> str:
    if cell is None:
        return "–"
    return cell.text if isinstance(cell, Number | Link) else str(cell)
