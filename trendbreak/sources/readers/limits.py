"""The size limits, each checked before the work that it guards."""

from pathlib import Path
from typing import BinaryIO

from analytics.errors import InputError
from trendbreak.settings import PREFIX, settings

MEGABYTE = 2**20
MOST_COLUMNS = 20_000
LONGEST_LINE = 1_000_000
_BYTES_A_CELL = 16
_BYTES_A_SHEET_CELL = 48
_BYTES_A_LINE = 80


def most_bytes(limit: str) -> int:
    return int(getattr(settings(), limit) * MEGABYTE)


def require_upload_size(size: int, *, unpacked: bool = False) -> None:
    subject = "Unpacked, the file" if unpacked else "The file"
    _require(size, "max_upload_mb", f"{subject} is larger than")


def require_unpacked_size(size: int) -> None:
    _require(size, "max_unpacked_mb", "Unpacked, the file is larger than")


def require_table_size(rows: int, columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(
            f"The table has {columns:,} columns, past the limit of {MOST_COLUMNS:,}. "
            "Keep only the columns that you need."
        )
    what = f"A table of {rows:,} rows by {columns:,} columns unpacks to more than"
    _require(rows * columns * _BYTES_A_CELL, "max_unpacked_mb", what)


def require_sheet_size(rows: int, columns: int) -> None:
    what = f"A sheet of {rows:,} rows by {columns:,} columns unpacks to more than"
    _require(rows * columns * _BYTES_A_SHEET_CELL, "max_unpacked_mb", what)


def require_line_count(lines: int) -> None:
    _require(lines * _BYTES_A_LINE, "max_unpacked_mb", f"A file of {lines:,} lines unpacks past")


def read_stream(stream: BinaryIO) -> bytes:
    """A stream's bytes, without reading far past the upload limit."""
    content = stream.read(most_bytes("max_upload_mb") + 1)
    require_upload_size(len(content))
    return content


def read_path(path: Path) -> bytes:
    try:
        with path.expanduser().open("rb") as stream:
            return read_stream(stream)
    except OSError as error:
        raise InputError(f"“{path}” cannot be opened: {error.strerror}.", "file") from None


def _require(size: int, limit: str, what: str) -> None:
    if size > most_bytes(limit):
        raise InputError(
            f"{what} the limit of {getattr(settings(), limit):g} MB. Keep only the series that "
            f"you need, or ask the host to raise {PREFIX}{limit.upper()}."
        )
