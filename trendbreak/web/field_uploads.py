"""Uploads of gridded fields: they have their own limit, and pass through in pieces."""

import hashlib
import tempfile
from collections.abc import Mapping
from urllib.parse import parse_qsl

from flask import request

from analytics.errors import InputError
from trendbreak.settings import MEGABYTE, PREFIX, settings
from trendbreak.storage import StorageError, durable, uploads
from trendbreak.storage.names import is_field_name
from trendbreak.storage.pieces import PIECE_BYTES, write_pieces
from trendbreak.storage.store import StorageFullError
from trendbreak.web.visitors import address_without_cookie, visitor


def is_field(query: Mapping[str, str]) -> bool:
    return query.get("kind") == "field" or is_field_name(query.get("name", ""))


def most_request_bytes(path: str, query: str) -> int:
    """The longest body that a request may have, known from its first line."""
    if path.endswith("/api/uploads") and is_field(dict(parse_qsl(query))):
        return _most_bytes()
    return settings().max_request_bytes


def receive(name: str) -> str:
    """Keep the request's body for the visitor, and return its hash."""
    if (request.content_length or 0) > _most_bytes():
        raise _too_large()
    request.max_content_length = _most_bytes() + PIECE_BYTES + 1
    digest, size = hashlib.sha256(), 0
    with tempfile.TemporaryFile() as spool:
        while piece := request.stream.read(PIECE_BYTES):
            if (size := size + len(piece)) > _most_bytes():
                raise _too_large()
            digest.update(piece)
            try:
                spool.write(piece)
            except OSError as error:
                raise StorageFullError from error
        if not size:
            raise InputError("The file is empty. Save it again, then upload it.")
        hash = digest.hexdigest()
        uploads.register(hash, size, name, visitor(), None, address_without_cookie())
        try:
            if not durable().has(uploads.content_key(hash)):
                write_pieces(uploads.content_key(hash), spool, size)
        except StorageError:
            uploads.delete(hash, visitor())
            raise
    return hash


def _most_bytes() -> int:
    return int(settings().max_field_mb * MEGABYTE)


def _too_large() -> uploads.NoRoomError:
    return uploads.NoRoomError(
        f"The file is past the limit of {settings().max_field_mb:g} MB for a field. Keep a smaller "
        "region or annual means, or ask the host to put it in the catalogue folder or to raise "
        f"{PREFIX}MAX_FIELD_MB."
    )
