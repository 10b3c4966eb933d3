"""Excel and OpenDocument workbooks."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from trendbreak.sources.readers.formats.archives import unless_damaged
from trendbreak.sources.readers.limits import require_sheet_size
from trendbreak.sources.readers.table import Row
from trendbreak.sources.readers.tables.sheets import Candidate, tables_in_rows, tables_in_text
from trendbreak.specs.reading import ReadOptions

_CELL = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,10})["'][^<>]{0,200}(?<!/)>""")
_ODS_PART = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)([ />][^<>]{0,1000})", re.S
)
_REPEATS = re.compile(rb'-repeated="(\d{1,12})"')
_CHUNK = 2**22


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return any(name.startswith("xl/") or name == "content.xml" for name in archive.namelist())


def require_small_sheets(archive: zipfile.ZipFile) -> None:
    """A sheet is loaded as a full rectangle, so one far cell can ask for gigabytes."""
    with unless_damaged("workbook"):
        for name in archive.namelist():
            # Reading to the end also checks the checksum, and so the size that the archive claims.
            chunks = _chunks(archive, name)
            require_sheet_size(*(_ods_extent if name == "content.xml" else _extent)(chunks))


def tables_in_workbook(content: bytes, options: ReadOptions) -> list[Candidate]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    found = []
    with unless_damaged("workbook"):
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [one.name for one in workbook.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
    for name in names:
        with unless_damaged("workbook"):
            sheet = workbook.get_sheet_by_name(name)
        if sheet.start is None or sheet.end is None:
            continue
        require_sheet_size(sheet.height, sheet.width)
        rows = _rows(sheet, options.skip_lines or 0)
        if sheet.width == 1:
            # A CSV that was opened with the wrong separator has whole lines in its cells.
            lines = {row.line: row.text.replace("\n", " ") for row in rows}
            text = "\n".join(lines.get(number, "") for number in range(1, sheet.end[0] + 2))
            tables = tables_in_text(text, options)
        else:
            tables = tables_in_rows(rows, sheet.end[0] + 1, None, "row", options)
        found += [replace(one, name=f"{name}: {one.name}" if one.name else name) for one in tables]
    return found


def _rows(sheet: Any, skip: int) -> Iterator[Row]:
    with unless_damaged("workbook"):
        for number, values in enumerate(sheet.iter_rows(), 1):
            cells = [_text(value) for value in values]
            if number > skip and any(cells):
                comment = cells[0].startswith("# ") and not any(cells[1:])
                yield Row(number, [] if comment else cells, " ".join(filter(None, cells[:20])))


def _text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return value.isoformat() if isinstance(value, datetime.date) else str(value).strip()


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A member in pieces that end between tags."""
    rest = b""
    with archive.open(name) as member:
        while chunk := member.read(_CHUNK):
            whole, mark, tail = (rest + chunk).rpartition(b"<")
            yield whole
            rest = (mark + tail)[:2000]
    yield rest


def _extent(chunks: Iterator[bytes]) -> tuple[int, int]:
    rows, letters = 0, {b"A"}
    for chunk in chunks:
        if cells := _CELL.findall(chunk):
            rows = max(rows, max(int(row) for _, row in cells))
            letters.update(column for column, _ in cells)
    last = max(letters, key=lambda column: (len(column), column))
    return rows, sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))


def _ods_extent(chunks: Iterator[bytes]) -> tuple[int, int]:
    rows = columns = row = column = 0
    for chunk in chunks:
        for tag, attributes in _ODS_PART.findall(chunk):
            repeats = int(found[1]) if (found := _REPEATS.search(attributes)) else 1
            if tag == b"table":
                row = 0
            elif tag == b"table-row":
                row, column = row + repeats, 0
            else:
                column += repeats
                if b"value-type" in attributes:
                    rows, columns = max(rows, row), max(columns, column)
    return rows, columns
