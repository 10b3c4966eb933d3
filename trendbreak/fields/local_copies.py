"""Unpacked copies of fields on this machine's disk, which NetCDF's readers can seek in.

They are only a cache: those unused for longest go once they fill `TRENDBREAK_CACHE_MB`.
"""

import gzip
import os
import tempfile
import time
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from analytics.errors import InputError
from trendbreak.fields.limits import require_unpacked_field
from trendbreak.fields.opening import GZIP, engine_for
from trendbreak.settings import MEGABYTE, settings
from trendbreak.storage.pieces import PIECE_BYTES
from trendbreak.storage.store import StorageFullError

# A copy used this recently may be about to be opened.
_GRACE_SECONDS = 60


def local_copy(key: str, pieces: Callable[[], Iterable[bytes]], *, limited: bool = True) -> Path:
    """The file that `key` stands for, made from its pieces if it is not here yet."""
    folder = settings().home / "field-copies"
    path = folder / f"{key}.nc"
    with suppress(FileNotFoundError):
        os.utime(path)
        return path
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            made = _written(Path(scratch) / "as-sent", pieces())
            with made.open("rb") as stream:
                if stream.read(2) == GZIP:
                    made = _written(Path(scratch) / "unpacked", _gunzipped(stream, limited))
            made.replace(path)
    except OSError as error:
        raise StorageFullError from error
    _make_room(folder)
    return path


def pieces_in(path: Path) -> Iterator[bytes]:
    with path.open("rb") as stream:
        while piece := stream.read(PIECE_BYTES):
            yield piece


def _written(path: Path, pieces: Iterable[bytes]) -> Path:
    with path.open("wb") as stream:
        stream.writelines(pieces)
    return path


def _gunzipped(stream: IO[bytes], limited: bool) -> Iterator[bytes]:
    """Read twice, since counting is quick and spares the disk a file that is then refused."""
    try:
        size = 0
        stream.seek(0)
        with gzip.open(stream) as unpacking:
            while limited and (piece := unpacking.read(PIECE_BYTES)):
                require_unpacked_field(size := size + len(piece))
        stream.seek(0)
        with gzip.open(stream) as unpacking:
            engine_for(unpacking.peek(4))
            while piece := unpacking.read(PIECE_BYTES):
                yield piece
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(
            "The gzip file is damaged or cut off, and cannot be opened. Download it again."
        ) from None


def _make_room(folder: Path) -> None:
    room = settings().cache_mb * MEGABYTE
    with suppress(OSError):  # another process is doing the same
        copies = {path: path.stat() for path in folder.glob("*.nc")}
        for path, about in sorted(copies.items(), key=lambda pair: -pair[1].st_mtime):
            room -= about.st_size
            if room < 0 and about.st_mtime < time.time() - _GRACE_SECONDS:
                path.unlink()
