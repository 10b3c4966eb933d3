"""Finds the blocks of data among a file's rows: titles, comments and footers lie between them."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, takewhile

from analytics.errors import InputError
from trendbreak.sources.readers.spellings import is_figure, is_value, parse_date
from trendbreak.sources.readers.table import Row, at_line, quoted
from trendbreak.sources.readers.tables.packing import PackedRows
from trendbreak.sources.readers.tables.splitting import TextRows
from trendbreak.sources.readers.vocabulary import (
    SUMMARY,
    is_missing,
    month_number,
    names_time,
    time_role,
)
from trendbreak.specs.reading import ReadOptions

_MOST_BLOCKS = 500
_KEPT_ROWS = 400
_STEADY_CELLS = 4000
_LONE_CODE = re.compile(r"[-−–]\d+\.?\d*|9{2,}\.?\d*")


@dataclass
class Block:
    """Rows of data, the rows of words `above` and `below`, and those passed over `within`."""

    rows: PackedRows
    anchor: int
    above: list[Row]
    first: Row
    last: Row
    below: list[Row] = field(default_factory=list)
    within: list[Row] = field(default_factory=list)
    fault: InputError | None = None
    unterminated: bool = False

    @property
    def grid(self) -> PackedRows:
        """The released name of `rows`."""
        return self.rows


@dataclass(frozen=True)
class _Pattern:
    """What a row of data looks like: a figure in the `anchor` column, and few words.

    Any remark may follow once a row has its usual number of `values`.
    """

    anchor: int
    named: bool
    most_words: int
    values: int = 0

    def fits(self, row: Row, usual_width: int) -> bool:
        cells = row.cells
        if len(cells) <= self.anchor:
            return False
        # pandas heads unnamed columns with 0, 1, 2, after a blank for the index.
        if not (usual_width or cells[0]) and cells == ["", *map(str, range(len(cells) - 1))]:
            return False
        if not is_figure(cells[self.anchor]):
            blank = not self.named and is_missing(cells[self.anchor])
            return blank and (len(cells) == 1 >= usual_width or _all_figures(cells))
        if len(cells) == usual_width:
            return True
        if len(cells) == 1 and usual_width > 2 and _LONE_CODE.fullmatch(cells[0]):
            return False
        enough = min(self.values, 4) if usual_width else self.values
        if enough > (1 if usual_width else 3) and _values_in(cells) >= enough:
            return True
        return _words_in(cells) <= self.most_words


def head_of(rows: Iterator[Row]) -> tuple[list[Row], Iterator[Row]]:
    """The first rows, to judge a file by, and all the rows again."""
    head, size = [], 0.0
    for row in rows:
        head.append(row)
        size += len(row.cells) + 0.1
        if len(head) > 20 and size > 12_000:
            break
    return head, chain(head, rows)


def find_blocks(
    head: list[Row],
    rows: Iterable[Row],
    options: ReadOptions,
    *,
    spaced: bool,
    place: str,
    source: TextRows | None = None,
) -> list[Block]:
    """The `source` of the rows can give long stretches of them at once."""
    pattern = _pattern([row for row in head if row.cells], options, spaced)
    blocks: list[Block] = []
    gap: list[Row] = []
    width = 0
    for row in rows:
        if not pattern.fits(row, 0 if gap and spaced else width):
            if len(gap) >= 2 * _KEPT_ROWS:
                del gap[_KEPT_ROWS // 2 : -_KEPT_ROWS // 2]
            gap.append(row)
            continue
        if not blocks or (gap and not _continues(blocks[-1], gap, row)):
            named = max((len(one.cells) for one in gap[-2:]), default=0)
            _start_block(blocks, gap, row, pattern.anchor, PackedRows(spaced, place, named))
        elif gap:
            _pass_over(blocks[-1], gap)
        elif len(blocks[-1].rows) == 1 and _is_preface(blocks[-1].first, row):
            earlier = blocks.pop()
            _start_block(blocks, [*earlier.above, earlier.first], row, 0, PackedRows(spaced, place))
        blocks[-1].rows.add(row)
        blocks[-1].last = row
        gap, width = [], max(width, len(row.cells)) if len(row.cells) == 1 else len(row.cells)
        if source and source.line == row.line and _is_due(len(blocks[-1].rows), width):
            _take_alike(blocks[-1], source)
    if blocks:
        blocks[-1].below = gap
    return blocks


def _is_due(rows: int, width: int) -> bool:
    """A try at a stretch may fail, and so is made only now and then."""
    return not rows % max(_STEADY_CELLS // (width + 10), 16)


def _take_alike(block: Block, source: TextRows) -> None:
    block.rows.pack()
    for cells, last in source.alike(block.rows.width, block.anchor):
        block.rows.add_alike(cells, last)
        block.last = last


def faulty_row(block: Block, row: Row, reason: str) -> InputError:
    place = block.rows.place
    return at_line(place, row.line, f": {reason}. Correct or delete that {place}.")


def holds_data(row: Row, width: int) -> bool:
    """Whether a row that was not taken as data has the looks of it all the same."""
    figures = sum(map(is_figure, row.cells[:50]))
    return figures > 0 and (len(row.cells) == width or 2 * figures >= min(len(row.cells), 50))


def _pattern(rows: list[Row], options: ReadOptions, spaced: bool) -> _Pattern:
    figures = Counter(
        index for row in rows for index, cell in enumerate(row.cells[:60]) if is_figure(cell)
    )
    most = max(figures.values(), default=0)
    full = sorted(index for index, count in figures.items() if count >= 0.8 * most)
    wanted = (options.time_column or "").strip().casefold()
    named = [
        index
        for row in rows[:300]
        if not _all_figures(row.cells)
        for index, cell in enumerate(row.cells[:60])
        if (
            cell.casefold() == wanted if wanted else 2 * figures[index] >= most and names_time(cell)
        )
        and not (spaced and index and len(row.cells) > len(figures))
        # After December, “Year” heads the annual figure, which the last row may lack.
        and (wanted or not index or month_number(row.cells[index - 1]) != 12)
    ]
    if wanted.isdecimal():
        named = [int(wanted) - 1]
    named = [index for index in named if index in figures and not (spaced and full[0] < index - 2)]
    anchor = min(named or full or [0])
    if not spaced:
        return _Pattern(anchor, bool(named), 10**6)
    data = [row.cells for row in rows if len(row.cells) > anchor and is_figure(row.cells[anchor])]
    words, values = (
        max((counts := Counter(map(count, data))), key=counts.__getitem__, default=0)
        for count in (_words_in, _values_in)
    )
    return _Pattern(anchor, bool(named), words + (4 if words else 1), values)


def _words_in(cells: list[str]) -> int:
    return sum(not is_value(cell) for cell in cells[:60])


def _values_in(cells: list[str]) -> int:
    """How many come before the first word."""
    return len(list(takewhile(is_value, cells[:60])))


def _all_figures(cells: list[str]) -> bool:
    return _words_in(cells) == 0 and any(map(is_figure, cells[:60]))


def _start_block(
    blocks: list[Block], gap: list[Row], row: Row, anchor: int, rows: PackedRows
) -> None:
    if blocks and len(blocks[-1].rows) == 1:
        # A lone row of figures above a header belongs to the title.
        lone = blocks.pop()
        gap = [*lone.above, lone.first, *gap][-2 * _KEPT_ROWS :]
    elif blocks:
        blocks[-1].below = gap
    if len(blocks) >= _MOST_BLOCKS:
        raise InputError(
            f"The file has more tables than the limit of {_MOST_BLOCKS}. Keep only one."
        )
    blocks.append(Block(rows, anchor, gap, row, row))


def _is_preface(first: Row, second: Row) -> bool:
    """The first and last year, which some providers put above a year-by-month table."""
    years = [cell for cell in first.cells if cell]
    return (
        len(years) == 2 and len(second.cells) >= 13 and years[0] == second.cells[0] < years[1] + "~"
    )


def _continues(block: Block, gap: list[Row], row: Row) -> bool:
    first, last, now = (_year(one.cells[block.anchor]) for one in (block.first, block.last, row))
    timed = len(row.cells) > 1
    # After one stray line, a step back into the same years is a duplicate and not a new table.
    mark = last if len(gap) > 1 or gap[0].cells else first + math.copysign(0.5, last - first)
    if timed and ((now - mark) * (last - first) < 0 or row.cells[:2] == block.first.cells[:2]):
        return False
    words = [one for one in gap if one.cells and not _repeats(one, block)]
    if any(len(one.cells) > 1 and any(map(names_time, one.cells[:4])) for one in words):
        return not all(map(_could_be_header, words[-1:], [row]))
    if len(block.rows) == 1 and any(_words_in(one.cells) > 11 for one in words[-1:]):
        return not _could_be_header(words[-1], row)  # a title that began with a year
    return not words or len(row.cells) in (len(block.last.cells), len(block.first.cells))


def _could_be_header(words: Row, data: Row) -> bool:
    return abs(len(words.cells) - len(data.cells)) <= 2 and not holds_data(words, len(data.cells))


def _repeats(row: Row, block: Block) -> bool:
    return any(row.cells == earlier.cells for earlier in block.above[-6:])


def _year(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        date = parse_date(cell)
        return date.year if date and not date.short_year else 0


def _is_dated_by_age(block: Block) -> bool:
    """A core often has samples that could not be dated."""
    names = (row.cells[block.anchor] for row in block.above[-3:] if len(row.cells) > block.anchor)
    return "age" in map(time_role, names)


def _pass_over(block: Block, gap: list[Row]) -> None:
    for row in gap:
        if not row.cells or _repeats(row, block):
            continue
        label = row.cells[block.anchor] if len(row.cells) > block.anchor else ""
        undated = is_missing(label) and _is_dated_by_age(block)
        if holds_data(row, len(block.last.cells)) and not (SUMMARY.match(label) or undated):
            reason = f"{quoted(label)} is not a time or a number" if label else "the time is empty"
            if is_figure(label):
                reason = f"{quoted(row.text)} has words among its numbers"
            block.fault = block.fault or faulty_row(block, row, reason)
        elif len(block.within) < _KEPT_ROWS:
            block.within.append(row)
