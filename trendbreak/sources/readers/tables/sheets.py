"""Finds the tables in text or in a sheet. Each is built only if it is chosen."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from analytics.errors import InputError
from trendbreak.sources.readers.limits import require_line_count
from trendbreak.sources.readers.table import Notes, Row, Table
from trendbreak.sources.readers.tables import across
from trendbreak.sources.readers.tables.blocks import Block, find_blocks, head_of
from trendbreak.sources.readers.tables.headers import table_of
from trendbreak.sources.readers.tables.splitting import TextRows, find_separator, unwrapped
from trendbreak.sources.readers.vocabulary import names_time
from trendbreak.specs.reading import ReadOptions, Separator


@dataclass(frozen=True)
class Candidate:
    """`lines` is the length of the text or sheet that holds the table."""

    name: str
    rows: int
    lines: int
    build: Callable[[Notes], Table]
    dated: bool = True

    @classmethod
    def of(cls, table: Table, name: str = "", lines: int = 0) -> "Candidate":
        return cls(name, len(table), lines or len(table), lambda _: table)


def tables_in_text(text: str, options: ReadOptions) -> list[Candidate]:
    lines = text.count("\n") + (not text.endswith("\n"))
    require_line_count(lines)
    text = unwrapped(text)
    separator = find_separator(text, options)
    rows = TextRows(text, separator, options.skip_lines or 0)
    return tables_in_rows(rows, lines, separator, "line", options, ended=text.endswith("\n"))


def tables_in_rows(
    rows: Iterable[Row],
    lines: int,
    separator: Separator | None,
    place: str,
    options: ReadOptions,
    *,
    ended: bool = True,
) -> list[Candidate]:
    text = rows if isinstance(rows, TextRows) else None
    head, rows = head_of(iter(rows))
    if options.layout in (None, "periods_across", "year_by_month"):
        header = across.header_across(head, insist=options.layout == "periods_across")
        if header is not None:
            table = across.transposed(header, rows, separator, place)
            return [Candidate.of(table, lines=lines)]
    blocks = find_blocks(head, rows, options, spaced=separator == "space", place=place, source=text)
    if blocks and not ended:
        blocks[-1].unterminated = blocks[-1].last.line == lines
    return [
        Candidate(
            _title(block) if len(blocks) > 1 else "",
            len(block.rows),
            lines,
            partial(table_of, block, separator, options),
            _is_dated(block),
        )
        for block in blocks
    ]


def no_table(options: ReadOptions) -> InputError:
    if options.skip_lines:
        return InputError(f"No data follow line {options.skip_lines:,}.", "skip_lines")
    return InputError(
        "The file has no rows of data: no line holds a time and a number. Give a table with a "
        "row for each period."
    )


def _title(block: Block) -> str:
    """A line of words above a table that is not its header, if there is just such a title."""
    texts = [row.text.strip('#%!/*,;" \t') for row in block.above[-5:]]
    titles = [
        text
        for text in texts
        if re.search(r"\w{3}", text)
        and "  " not in text
        and not names_time(re.split(r"\W", text)[0])
    ]
    where = f"{block.rows.place}s {block.first.line}–{block.last.line}"
    short_gap = len(block.above) <= 5 or (titles and not titles[-1].endswith("."))
    return titles[-1][:150] if titles and short_gap and not titles[-1].endswith(".") else where


def _is_dated(block: Block) -> bool:
    headed = any(names_time(cell) for row in block.above[-3:] for cell in row.cells[:6])
    return headed or any(re.search(r"(?<![.\d])\d{4}", cell) for cell in block.last.cells[:3])
