"""Zip and gzip files, unpacked only as far as the limits allow."""

import gzip
import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from analytics.errors import InputError
from trendbreak.sources.readers.limits import most_bytes, require_unpacked_size, require_upload_size

_DATA_ENDINGS = {".csv", ".tsv", ".txt", ".dat", ".data", ".asc", ".nc", ".xlsx", ".xls", ".ods"}
_DATA_ENDINGS |= {".json", ".dly", ".rwl", ".crn", ".rdb", ".rlrdata", ".tab"}


@contextmanager
def unless_damaged(what: str) -> Iterator[None]:
    """Libraries for binary formats raise errors of every kind, and Rust ones panic."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"The {what} is damaged, cut off or locked with a password, and cannot be opened. "
            "Save or download it again."
        ) from error


def open_zip(content: bytes) -> zipfile.ZipFile:
    with unless_damaged("workbook or zip file"):
        archive = zipfile.ZipFile(io.BytesIO(content))
    require_unpacked_size(sum(member.file_size for member in archive.infolist()))
    return archive


def data_members(archive: zipfile.ZipFile) -> list[str]:
    """The files that may hold data, the largest first."""
    members = [
        member
        for member in archive.infolist()
        if PurePosixPath(member.filename).suffix.lower() in _DATA_ENDINGS
        and not member.filename.startswith("__MACOSX")
    ]
    if not members:
        raise InputError("The zip file holds no workbook, CSV, text or NetCDF file.")
    return [member.filename for member in sorted(members, key=lambda one: -one.file_size)]


def unzipped(archive: zipfile.ZipFile, name: str) -> bytes:
    require_upload_size(archive.getinfo(name).file_size, unpacked=True)
    with unless_damaged("zip file"), archive.open(name) as member:
        return member.read(most_bytes("max_upload_mb"))


def gunzipped(content: bytes) -> bytes:
    with unless_damaged("gzip file"), gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
        unpacked = stream.read(most_bytes("max_upload_mb") + 1)
    require_upload_size(len(unpacked), unpacked=True)
    return unpacked
