"""Rows with more or fewer cells than the table has columns, and remarks after the last column."""

from collections.abc import Iterator

import numpy as np

from analytics.errors import InputError
from trendbreak.sources.readers.spellings import is_number
from trendbreak.sources.readers.table import Notes, Texts, Whole, at_line, counted, quoted, spread
from trendbreak.sources.readers.tables.blocks import Block

_MOST_TOO_LONG = 0.1
_YEAR_AND_MONTHS = 13
_FEWEST_TO_JUDGE = 5


def settle(block: Block, cells: Texts, lines: Whole, notes: Notes) -> None:
    """Cells count from the left. Those that seem to be in another's column are emptied."""
    rows, lengths = block.rows, block.rows.lengths
    _tell_remarks(block, notes)
    ragged = lengths != rows.width
    if rows.width >= _YEAR_AND_MONTHS and lengths[-1] < rows.width and cells[-1, 0].isdecimal():
        ragged[-1] = False  # an unfinished year
    if not ragged.any():
        return
    too_long = np.flatnonzero(lengths > rows.width)
    if too_long.size and (rows.width <= 2 or too_long.size > max(_MOST_TOO_LONG * len(cells), 1)):
        advice = "Correct that row; a number with a decimal comma needs quotes or semicolons"
        raise _refusal(block, lines[too_long[0]], lengths[too_long[0]], advice)
    looks = [_Look(cells[lengths == rows.width, at]) for at in range(min(rows.width, 200))]
    emptied = 0
    for these in _judged_together(lengths, ragged, rows.width):
        lack = rows.width - int(lengths[these[0]])
        for at in range(block.anchor + 1, len(looks)):
            if _slipped(spread(cells[these, at]), looks[at], looks[at + 1 :][: max(lack, 0)], lack):
                cells[these, at:] = ""
                emptied += len(these)
                break
    first = int(np.argmax(ragged))
    more = f" (and {counted(ragged.sum() - 1, 'more row')} differ)" if ragged.sum() > 1 else ""
    outcome = "Cells were counted from the left, and absent ones are missing."
    if emptied:
        outcome += (
            f" In {counted(emptied, 'row')}, cells that do not fit their columns were left out."
        )
    notes.caution(
        f"{rows.place.capitalize()} {lines[first]} has {counted(lengths[first], 'column')}{more}, "
        f"and the table has {rows.width:,}. {outcome}"
    )


def cut_off(block: Block) -> InputError:
    return _refusal(block, block.last.line, len(block.last.cells), "The file may be cut off")


def _refusal(block: Block, line: int, length: int, advice: str) -> InputError:
    others = f"and the other rows have {block.rows.width:,}"
    rest = f" has {counted(length, 'column')}, {others}. {advice}."
    return at_line(block.rows.place, int(line), rest)


def _tell_remarks(block: Block, notes: Notes) -> None:
    line, words = block.rows.first_remark
    if count := block.rows.remarks:
        more = f", as were those on {counted(count - 1, 'more row')}" if count > 1 else ""
        notes.caution(
            f"The remark {quoted(words)} on {block.rows.place} {line} was ignored{more}. The "
            "values beside a remark are used."
        )


def _judged_together(lengths: Whole, ragged: np.ndarray, width: int) -> Iterator[Whole]:
    """Many rows of one length lack the same column. A few may each have a fault of their own."""
    for length in np.unique(lengths[ragged]):
        these = np.flatnonzero(ragged & (lengths == length))
        yield from these[:, None] if len(these) < 20 else [these]


class _Look:
    """The range of a column's numbers, and whether they all have decimals."""

    def __init__(self, cells: Texts) -> None:
        numbers = [cell for cell in spread(cells, 500) if _size(cell) is not None]
        sizes = [size for cell in numbers if (size := _size(cell)) is not None and size > -99]
        self.known = len(sizes) >= _FEWEST_TO_JUDGE
        margin = (max(sizes) - min(sizes)) / 2 if self.known else 0
        self.low, self.high = min(sizes, default=0) - margin, max(sizes, default=0) + margin
        self.decimals = not any(cell.lstrip("+-").isdecimal() for cell in numbers)

    def fits(self, cell: str) -> bool:
        size = _size(cell)
        if size is None or not self.known:
            return True
        return self.low <= size <= self.high and not (
            self.decimals and cell.lstrip("+-").isdecimal()
        )


def _size(cell: str) -> float | None:
    try:
        return float(cell.replace(",", ".")) if is_number(cell) else None
    except ValueError:
        return None


def _slipped(cells: list[str], own: _Look, later: list[_Look], lack: int) -> bool:
    """In a short row, a cell has slipped only if it fits a later column instead."""
    odd = [cell for cell in cells if not own.fits(cell)]
    if lack > 0:
        odd = [cell for cell in odd if any(one.known and one.fits(cell) for one in later)]
    return 2 * len(odd) > len(cells)
