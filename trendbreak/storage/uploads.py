"""Uploaded files, kept by the hash of their bytes until everyone who sent them deletes them.

Whoever has the hash (from a link) can use a file. Only those who sent it can list or delete it.
"""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from analytics.errors import InputError
from trendbreak.settings import MEGABYTE, PREFIX, settings
from trendbreak.storage import durable
from trendbreak.storage.names import file_name, is_field_name
from trendbreak.storage.pieces import piece_keys, read_pieces
from trendbreak.storage.store import Transaction

_TOTAL = "uploads:bytes"
_NOT_HERE = (
    "This upload is not on this server: it was deleted, or the link comes from another server. "
    "Upload the file again."
)


class NoRoomError(InputError):
    """Something is past a size limit, or a quota is used up."""


@dataclass(frozen=True)
class Upload:
    hash: str
    name: str
    content: bytes


@dataclass(frozen=True)
class OwnedUpload:
    hash: str
    name: str
    size: int
    added: str


def too_large() -> NoRoomError:
    return NoRoomError(
        f"The file is past the limit of {settings().max_upload_mb:g} MB. Upload only the "
        f"columns that you need, or ask the host to raise {PREFIX}MAX_UPLOAD_MB."
    )


def put(content: bytes, name: str, visitor: str) -> str:
    """Keep a file for a visitor and return its hash. A full quota refuses it and drops nothing."""
    if len(content) > settings().max_upload_mb * MEGABYTE:
        raise too_large()
    if not content:
        raise InputError("The file is empty. Save it again, then upload it.")
    digest = hashlib.sha256(content).hexdigest()
    register(digest, len(content), file_name(name), visitor, content)
    return digest


def register(digest: str, size: int, name: str, visitor: str, content: bytes | None) -> None:
    """Count a file against the quotas. Without `content`, the caller then stores it in pieces."""

    def keep(transaction: Transaction) -> None:
        owned = transaction.read(f"uploads:of:{visitor}", {})
        about = transaction.read(f"uploads:about:{digest}")
        if owned.pop(digest, None) is None:
            _require_own_room([entry["size"] for entry in owned.values()], size)
        if about is None:
            total = transaction.read(_TOTAL, 0) + size
            _require_shared_room(total)
            transaction.write(_TOTAL, total)
            transaction.changes[content_key(digest)] = content
            about = {"name": name, "size": size, "owners": []}
        about["owners"] = sorted({*about["owners"], visitor})
        added = datetime.now(UTC).isoformat(timespec="seconds")
        owned[digest] = {"name": name, "size": size, "added": added}
        transaction.write(f"uploads:about:{digest}", about)
        transaction.write(f"uploads:of:{visitor}", owned)

    durable().transact(keep)


def get(hash: str) -> Upload:
    """The file, under the name that it was first given."""
    about = _about(hash)
    if is_field_name(about["name"]) and about.get("size", 0) > settings().max_upload_mb * MEGABYTE:
        raise InputError(
            f"The file is past the limit of {settings().max_upload_mb:g} MB for a series. If it "
            "is a gridded field, open it on the Maps page."
        )
    return Upload(hash, about["name"], b"".join(pieces_of(hash)))


def pieces_of(hash: str) -> Iterator[bytes]:
    return read_pieces(content_key(hash), _about(hash).get("size", 0), _NOT_HERE)


def content_key(hash: str) -> str:
    return f"uploads:content:{hash}"


def name_of(hash: str) -> str:
    return _about(hash)["name"]


def _about(hash: str) -> dict[str, Any]:
    about = re.fullmatch("[0-9a-f]{64}", hash) and durable().get_json(f"uploads:about:{hash}")
    if not about:
        raise InputError(_NOT_HERE)
    return about


def owned_by(visitor: str) -> list[OwnedUpload]:
    """A visitor's own files, newest first."""
    owned = durable().get_json(f"uploads:of:{visitor}", {})
    return [OwnedUpload(digest, **entry) for digest, entry in reversed(owned.items())]


def delete(hash: str, visitor: str) -> None:
    """Give up a visitor's own file. Its bytes go once nobody else has uploaded them."""

    def give_up(transaction: Transaction) -> None:
        owned = transaction.read(f"uploads:of:{visitor}", {})
        if (entry := owned.pop(hash, None)) is None:
            raise InputError("That is not one of your uploads, so you cannot delete it.")
        transaction.write(f"uploads:of:{visitor}", owned or None)
        about = transaction.read(f"uploads:about:{hash}", {"owners": []})
        others = [owner for owner in about["owners"] if owner != visitor]
        transaction.write(f"uploads:about:{hash}", {**about, "owners": others} if others else None)
        if not others:
            transaction.changes |= dict.fromkeys(piece_keys(content_key(hash), entry["size"]))
            transaction.write(_TOTAL, transaction.read(_TOTAL, 0) - entry["size"])

    durable().transact(give_up)


def _require_own_room(sizes: list[int], size: int) -> None:
    limits = settings()
    if sum(sizes) + size > limits.upload_quota_mb * MEGABYTE:
        quota, variable = f"{limits.upload_quota_mb:g} MB", "UPLOAD_QUOTA_MB"
    elif len(sizes) >= limits.max_uploads_per_visitor:
        quota, variable = f"{limits.max_uploads_per_visitor:,} files", "MAX_UPLOADS_PER_VISITOR"
    else:
        return
    raise NoRoomError(
        f"Your upload quota of {quota} is full. Delete an upload that you no longer need, "
        f"or ask the host to raise {PREFIX}{variable}."
    )


def _require_shared_room(total: int) -> None:
    if total > settings().total_upload_quota_mb * MEGABYTE:
        raise NoRoomError(
            f"The server's upload quota of {settings().total_upload_quota_mb:g} MB is full. Delete "
            f"an upload, or ask the host to raise {PREFIX}TOTAL_UPLOAD_QUOTA_MB."
        )
