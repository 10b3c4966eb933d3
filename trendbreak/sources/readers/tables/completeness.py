"""Checks that no data are lost at the edges of a block, and says which rows were left out."""

import re

import numpy as np

from trendbreak.sources.readers.spellings import is_number
from trendbreak.sources.readers.table import Notes, Texts, at_line, quoted
from trendbreak.sources.readers.tables.blocks import Block, faulty_row, holds_data
from trendbreak.sources.readers.tables.ragged import cut_off
from trendbreak.sources.readers.vocabulary import SEASONS, month_number

_ROWS_COMPARED = 30


def check_ending(block: Block, cells: Texts, names: list[str], notes: Notes) -> None:
    _require_promised_years(block)
    _require_no_mistyped_last_row(block)
    last = block.last
    if block.rows.lengths[-1] < block.rows.width:
        months = sum(bool(month_number(name) or name.lower() in SEASONS) for name in names)
        alike = block.rows.spaced and _decimals(last.cells[-1]) == _decimals(last.cells[-2:][0])
        by_month = block.rows.width > 12 and (months >= 12 or not any(names))
        usual = np.sum(block.rows.lengths == len(last.cells)) > 2
        if block.unterminated and not (usual or (alike and by_month)):
            raise cut_off(block)
    elif block.unterminated and len(cells) > _ROWS_COMPARED:
        earlier = set(map(_decimals, cells[-_ROWS_COMPARED:-1, -1].tolist()))
        if (
            len(earlier) == 1
            and is_number(cells[-1, -1])
            and _decimals(cells[-1, -1]) < min(earlier)
        ):
            notes.caution(
                f"The file may be cut off: its last number, {quoted(cells[-1, -1])}, has fewer "
                "digits than the others, and no line end."
            )
    _tell_rows_left_out(block, notes)


def _decimals(cell: str) -> int:
    return len(cell.replace(",", ".").partition(".")[2])


def _require_promised_years(block: Block) -> None:
    """A first line may give the table's first and last year."""
    years = block.above[-1].cells if block.above else []
    if len(years) == 2 and years[0] == block.first.cells[0] and not block.below:
        last = block.last.cells[0]
        if re.fullmatch(r"\d{4}" * 2, years[1] + last) and last < years[1]:
            raise at_line(
                "line",
                block.last.line,
                f": the file is cut off. It ends in {last}, and line {block.above[-1].line} says "
                f"that it runs to {years[1]}. Download it again.",
            )


def _require_no_mistyped_last_row(block: Block) -> None:
    for row in block.below[:1]:
        if row.line == block.last.line + 1 and len(row.cells) == len(block.last.cells) > 1:
            label = row.cells[block.anchor]
            if re.fullmatch(r"\w?\d+[^\W\d]?\d+\w?", label[:20]) and holds_data(
                row, len(row.cells)
            ):
                raise faulty_row(block, row, f"{quoted(label)} is not a time")


def _tell_rows_left_out(block: Block, notes: Notes) -> None:
    following = [row for row in block.below if holds_data(row, block.rows.width)]
    left = [*block.within, *(row for row in following if len(row.cells) > 1)]
    if left:
        more = f", with {len(left) - 1:,} more like it" if len(left) > 1 else ""
        notes.caution(
            f"{block.rows.place.capitalize()} {left[0].line} ({quoted(left[0].text)}) is not a row "
            f"of data and was left out{more}."
        )
