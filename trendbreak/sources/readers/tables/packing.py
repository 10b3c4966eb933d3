"""Packs rows into one array, and makes sure that each cell lands in its own column."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from analytics.errors import InputError
from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.spellings import is_number
from trendbreak.sources.readers.table import TEXT, Row, Texts, Whole, counted
from trendbreak.sources.readers.vocabulary import is_missing

# Rows are packed in batches, since a Python string a cell would take four times the memory.
_CELLS_A_BATCH = 100_000
_YEAR_AND_MONTHS = 13


class PackedRows:
    """The table's width is that of most of its first rows. `spaced`: blanks part the cells."""

    def __init__(self, spaced: bool, place: str) -> None:
        self.spaced = spaced
        self.place = place
        self.width = 0
        self.flagged = False
        self._rows = 0
        self._waiting: list[Row] = []
        self._waiting_cells = 0
        self._batches: list[Texts] = []
        self._lines: list[Whole] = []
        self._ends: dict[int, int] = {}
        self._misfits: list[Row] = []
        self._last = Row(0, [""], "")

    def __len__(self) -> int:
        return self._rows

    def add(self, row: Row) -> None:
        self._rows += 1
        self._waiting.append(row)
        self._waiting_cells += len(row.cells) + 4
        if self._waiting_cells > _CELLS_A_BATCH:
            self._pack()

    def finish(self) -> tuple[Texts, Whole]:
        """The cells and the line of each row. It can be called once."""
        self._pack()
        lines = np.concatenate(self._lines)
        cells = np.empty((len(lines), self.width), dtype=TEXT)
        filled = 0
        while self._batches:
            batch = self._batches.pop(0)
            cells[filled : filled + len(batch)] = batch
            filled += len(batch)
        return cells, lines

    def require_even_rows(self, last_line: int) -> None:
        for row in self._misfits:
            unfinished_year = row.line == last_line and self.width >= _YEAR_AND_MONTHS
            if len(row.cells) < self.width and unfinished_year and row.cells[0].isdecimal():
                continue
            cause = "The file may be cut off" if row.line == last_line else "Correct that row"
            if len(row.cells) > self.width:
                cause = "Correct that row; a number with a decimal comma needs quotes or semicolons"
            raise InputError(
                f"{self.place.capitalize()} {row.line} has {counted(len(row.cells), 'column')}, "
                f"and the other rows have {self.width:,}. {cause}."
            )

    @property
    def ends_short(self) -> bool:
        return bool(self._misfits)

    def _pack(self) -> None:
        rows, self._waiting, self._waiting_cells = self._waiting, [], 0
        if not rows:
            return
        if not self.width:
            self._measure(rows)
        require_table_size(self._rows, self.width)
        even = [
            row.cells if len(row.cells) == self.width else self._fitted(row, before)
            for before, row in pairwise([self._last, *rows])
        ]
        self._last = rows[-1]
        self._batches.append(np.array(even, dtype=TEXT))
        self._lines.append(np.array([row.line for row in rows], dtype=np.int64))

    def _measure(self, rows: list[Row]) -> None:
        widths = Counter(len(row.cells) for row in rows)
        self.width = widths.most_common(1)[0][0]
        if not self.spaced:
            return
        widest = max(rows, key=lambda row: len(row.cells))
        if widths[len(widest.cells)] > 1 and is_number(widest.cells[-1]):
            self.width = len(widest.cells)
        model = next(row for row in rows if len(row.cells) == self.width)
        if "  " in model.text.strip() and len(ends := _ends(model)) == self.width:
            self._ends = {end: column for column, end in enumerate(ends)}

    def _fitted(self, row: Row, before: Row) -> list[str]:
        cells, extra = row.cells[: self.width], row.cells[self.width :]
        if extra and not any(extra):
            return cells
        if extra and self.spaced and not any(map(is_number, extra)):
            # A mark after the last number, such as * for a provisional value.
            if all(is_number(cell) or is_missing(cell) for cell in cells[-2:]):
                self.flagged = True
                return cells
        elif not extra and (placed := self._by_position(row)):
            return placed
        elif len(cells) == _YEAR_AND_MONTHS == self.width - 1 and cells[0] == before.cells[0]:
            # A year's second line, such as CRU's coverage, has no annual figure.
            return [*cells, ""]
        if len(self._misfits) < 2:
            self._misfits.append(row)
        return cells + [""] * (self.width - len(cells))

    def _by_position(self, row: Row) -> list[str] | None:
        """In right-aligned columns, a blank field is a missing value."""
        ends = _ends(row) if self._ends else []
        if len(ends) != len(row.cells) or not all(end in self._ends for end in ends):
            return None
        placed = [""] * self.width
        for end, cell in zip(ends, row.cells, strict=True):
            placed[self._ends[end]] = cell
        return placed


Grid = PackedRows  # its released name


def _ends(row: Row) -> list[int]:
    return [word.end() for word in re.finditer(r"\S+", row.text)]
