"""Large files as pieces in the durable store, so that no process holds one whole."""

from collections.abc import Iterator
from typing import IO

from analytics.errors import InputError
from trendbreak.storage import durable

PIECE_BYTES = 4 * 2**20


def piece_keys(key: str, size: int) -> list[str]:
    """Where a file of that size is kept. The first key is its own, so a small file is one value."""
    return [key, *(f"{key}:{number}" for number in range(1, -(-size // PIECE_BYTES)))]


def write_pieces(key: str, stream: IO[bytes], size: int) -> None:
    """The first piece goes last: while it is absent, so is the file."""
    for number, piece in reversed(list(enumerate(piece_keys(key, size)))):
        stream.seek(number * PIECE_BYTES)
        durable().set(piece, stream.read(PIECE_BYTES))


def read_pieces(key: str, size: int, if_absent: str) -> Iterator[bytes]:
    """Also reads a file that was stored as one value, whatever its size."""
    for piece in piece_keys(key, size):
        if (content := durable().get(piece)) is None:
            raise InputError(if_absent)
        yield content
        if len(content) == size:
            return
