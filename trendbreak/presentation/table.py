"""A table that shows the digits that mean something and downloads with all of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from trendbreak.presentation import words
from trendbreak.presentation.csv_text import csv_text

_MOST_ADDED_DECIMALS = 3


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
        columns = [_shown_column(column) for column in zip(*self.rows, strict=True)]
        return [list(row) for row in zip(*columns, strict=True)]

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


def _shown_column(cells: Sequence[Cell]) -> list[str]:
    """Numbers get the same decimals, unless they differ so much that they cannot be of a kind."""
    own = [_decimals(cell) for cell in cells]
    known = [decimals for decimals in own if decimals is not None]
    if not known or max(known) - min(known) > _MOST_ADDED_DECIMALS:
        return [_shown(cell) for cell in cells]
    return [
        _written(cell, max(known))
        if isinstance(cell, Number) and decimals is not None
        else _shown(cell)
        for cell, decimals in zip(cells, own, strict=True)
    ]


def _decimals(cell: Cell) -> int | None:
    """None unless the cell's text is its measured value, or interval, and nothing more."""
    if not isinstance(cell, Number) or isinstance(cell.value, int):
        return None
    decimals = len(cell.text.partition(" ")[0].partition(".")[2])
    return decimals if _written(cell, decimals) == cell.text else None


def _written(cell: Number, decimals: int) -> str:
    sign = "+" * cell.text.startswith("+")
    ends = cell.value if isinstance(cell.value, tuple) else [cell.value]
    return " to ".join(f"{end:{sign}z,.{decimals}f}" for end in ends).replace("-", "−")


def _shown(cell: Cell) -> str:
    if cell is None:
        return "–"
    return cell.text if isinstance(cell, Number | Link) else str(cell)
