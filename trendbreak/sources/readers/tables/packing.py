"""Packs rows into one array, and makes sure that each cell lands in its own column."""

from collections import Counter
from itertools import pairwise

import numpy as np

from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.spellings import is_number, is_value
from trendbreak.sources.readers.table import TEXT, Row, Texts, Whole, at_line, counted
from trendbreak.sources.readers.tables.alignment import spans

# Rows are packed in batches, since a Python string a cell would take four times the memory.
_CELLS_A_BATCH = 100_000
_YEAR_AND_MONTHS = 13


class PackedRows:
    """The table is as wide as most rows, or as those that have a column which starts late.

    `spaced`: blanks part the cells. `named` is the length of the header. `remarks` counts the rows
    with words after their last column, of which `first_remark` has the line and the words.
    """

    def __init__(self, spaced: bool, place: str, named: int = 0) -> None:
        self.spaced = spaced
        self.place = place
        self.width = 0
        self.remarks = 0
        self.first_remark = 0, ""
        self._named = named
        self._rows = 0
        self._waiting: list[Row] = []
        self._waiting_cells = 0
        self._batches: list[Texts] = []
        self._lines: list[Whole] = []
        self._lengths: list[Whole] = []
        self._ends: dict[int, int] = {}
        self._last = Row(0, [""], "")

    def __len__(self) -> int:
        return self._rows

    @property
    def flagged(self) -> bool:
        return self.remarks > 0

    @property
    def lengths(self) -> Whole:
        """How many cells each row had: the table's width, wherever their columns are certain."""
        return np.concatenate(self._lengths)

    @property
    def ends_short(self) -> bool:
        """Whether any row is ragged. Only programs written for the first release ask this."""
        return any((lengths != self.width).any() for lengths in self._lengths)

    def require_even_rows(self, last_line: int) -> None:
        """The first release's strict check. The readers now settle ragged rows instead."""
        for lines, lengths in zip(self._lines, self._lengths, strict=True):
            unfinished_year = (lines == last_line) & (lengths < self.width)
            ragged = (lengths != self.width) & ~(unfinished_year & (self.width >= _YEAR_AND_MONTHS))
            for row in np.flatnonzero(ragged)[:1]:
                others = f"and the other rows have {self.width:,}"
                rest = f" has {counted(lengths[row], 'column')}, {others}. Correct that row."
                raise at_line(self.place, int(lines[row]), rest)

    def add(self, row: Row) -> None:
        self._rows += 1
        self._waiting.append(row)
        self._waiting_cells += len(row.cells) + 4
        if self._waiting_cells > _CELLS_A_BATCH:
            self.pack()

    def add_alike(self, cells: Texts, last: Row) -> None:
        """Rows of the table's width, on the lines that end with the `last`."""
        self._rows += len(cells)
        require_table_size(self._rows, self.width)
        cells = np.asfortranarray(cells)  # as the whole will be, which halves the time to join them
        self._keep(cells, last.line + np.arange(1 - len(cells), 1), np.full(len(cells), self.width))
        self._last = last

    def finish(self) -> tuple[Texts, Whole]:
        """The cells and the line of each row. It can be called once."""
        self.pack()
        lines = np.concatenate(self._lines)
        cells = np.empty((len(lines), self.width), dtype=TEXT, order="F")
        filled = 0
        while self._batches:
            batch = self._batches.pop(0)
            cells[filled : filled + len(batch), : batch.shape[1]] = batch
            filled += len(batch)
        return cells, lines

    def pack(self) -> None:
        rows, self._waiting, self._waiting_cells = self._waiting, [], 0
        if not rows:
            return
        self._measure(rows)
        require_table_size(self._rows, self.width)
        placed = [
            row.cells if len(row.cells) == self.width else self._placed(row, before)
            for before, row in pairwise([self._last, *rows])
        ]
        self._last = rows[-1]
        lengths = np.fromiter(map(len, placed), np.int64, len(rows))
        for at in np.flatnonzero(lengths != self.width):
            placed[at] = (placed[at] + [""] * self.width)[: self.width]
        self._keep(np.array(placed, dtype=TEXT), np.array([row.line for row in rows]), lengths)

    def _keep(self, cells: Texts, lines: Whole, lengths: Whole) -> None:
        self._batches.append(cells)
        self._lines.append(lines.astype(np.int64))
        self._lengths.append(lengths)

    def _measure(self, rows: list[Row]) -> None:
        widths = Counter(len(row.cells) for row in rows)
        examples = {len(row.cells): row for row in rows}
        width = self.width or widths.most_common(1)[0][0]
        if self.spaced and not self.width:
            # Most rows may be marked provisional.
            usual = examples[width].cells
            plain = (size for size in sorted(widths) if 1 < size < width and widths[size] > 1)
            width = next((size for size in plain if _ends_in_a_remark(usual, size)), width)
        for size in sorted(size for size in widths if size > width):
            common = widths[size] > (1 if self.spaced else max(1, len(rows) // 10))
            named = not self.spaced and size <= self._named
            if named or (common and all(map(is_value, examples[size].cells[width:]))):
                width = size
        if self.spaced and width != self.width:
            model = next(row for row in rows if len(row.cells) == width)
            ends = [end for _, end in spans(model.text)]
            aligned = "  " in model.text.strip() and len(ends) == width
            self._ends = {end: column for column, end in enumerate(ends)} if aligned else {}
        self.width = width

    def _placed(self, row: Row, before: Row) -> list[str]:
        """The cells by column where that is certain, and else as they come."""
        cells, extra = row.cells[: self.width], row.cells[self.width :]
        if extra and not any(extra):
            return cells
        if extra and (_ends_in_a_remark(row.cells, self.width) or self._is_note(row)):
            self.first_remark = self.first_remark if self.remarks else (row.line, " ".join(extra))
            self.remarks += 1
            return cells
        if not extra and (placed := self._by_position(row)):
            return placed
        if len(cells) == _YEAR_AND_MONTHS == self.width - 1 and cells[0] == before.cells[0]:
            # A year's second line, such as CRU's coverage, has no annual figure.
            return [*cells, ""]
        return row.cells

    def _is_note(self, row: Row) -> bool:
        """A last column of text may hold the separator itself."""
        return not any(map(is_number, row.cells[self.width - 1 : self.width + 1])) and (
            not self.spaced or all(map(is_value, row.cells[self.width - 2 : self.width - 1]))
        )

    def _by_position(self, row: Row) -> list[str] | None:
        """In right-aligned columns, a blank field is a missing value."""
        ends = [end for _, end in spans(row.text)] if self._ends else []
        if len(ends) != len(row.cells) or not all(end in self._ends for end in ends):
            return None
        placed = [""] * self.width
        for end, cell in zip(ends, row.cells, strict=True):
            placed[self._ends[end]] = cell
        return placed


Grid = PackedRows  # its released name


def _ends_in_a_remark(cells: list[str], width: int) -> bool:
    """Words, or a mark such as * for a provisional value, follow the last number."""
    remark = next(filter(None, cells[width:]), "")
    return not is_number(remark) and all(map(is_value, cells[max(width - 2, 0) : width]))
