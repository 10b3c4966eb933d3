"""Uploaded files, kept by the hash of their bytes until everyone who sent them deletes them.

Whoever has the hash (from a link) can use a file. Only those who sent it can list or delete it.
"""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import PurePosixPath
from typing import Any

from analytics.errors import InputError
from trendbreak.settings import MEGABYTE, PREFIX, settings
from trendbreak.storage import durable, quotas, usage
from trendbreak.storage.names import file_name, is_field_name
from trendbreak.storage.pieces import piece_keys, read_pieces
from trendbreak.storage.quotas import NoRoomError
from trendbreak.storage.store import Transaction

_TOTAL = "uploads:bytes"
_NOT_HERE = (
    "This upload is not on this server: it was deleted, or the link comes from another server. "
    "Upload the file again."
)

viewer: ContextVar[str | None] = ContextVar("viewer", default=None)
"""The visitor whose own names files go by."""

_names: ContextVar[Mapping[str, str] | None] = ContextVar("names", default=None)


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


def put(content: bytes, name: str, visitor: str, address: str | None = None) -> str:
    """Keep a file for a visitor and return its hash. A full quota refuses it and drops nothing."""
    if len(content) > settings().max_upload_mb * MEGABYTE:
        raise too_large()
    if not content:
        raise InputError("The file is empty. Save it again, then upload it.")
    digest = hashlib.sha256(content).hexdigest()
    register(digest, len(content), file_name(name), visitor, content, address)
    return digest


def register(
    digest: str,
    size: int,
    name: str,
    visitor: str,
    content: bytes | None,
    address: str | None = None,
) -> None:
    """Count a file against the quotas. Without `content`, the caller then stores it in pieces.

    A visitor who has shown no cookie also uses the quota of their `address`.
    """

    def keep(transaction: Transaction) -> None:
        owned = transaction.read(f"uploads:of:{visitor}", {})
        about = transaction.read(f"uploads:about:{digest}")
        if owned.pop(digest, None) is None:
            quotas.require_own_room([entry["size"] for entry in owned.values()], size)
        if address:
            quotas.charge_address(transaction, address, digest, size)
        if about is None:
            total = transaction.read(_TOTAL, 0) + size
            quotas.require_shared_room(total, can_delete=bool(owned))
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
    """The file, under the name that `name_of` gives."""
    about = _about(hash)
    if is_field_name(about["name"]) and about.get("size", 0) > settings().max_upload_mb * MEGABYTE:
        raise InputError(
            f"The file is past the limit of {settings().max_upload_mb:g} MB for a series. If it "
            "is a gridded field, open it on the Maps page."
        )
    return Upload(hash, name_of(hash), b"".join(pieces_of(hash)))


def pieces_of(hash: str) -> Iterator[bytes]:
    return read_pieces(content_key(hash), size_of(hash), _NOT_HERE)


def size_of(hash: str) -> int:
    return _about(hash).get("size", 0)


def content_key(hash: str) -> str:
    return f"uploads:content:{hash}"


def name_of(hash: str) -> str:
    """The viewer's own name for a file. Others see a name only if all its senders gave that one."""
    about = _about(hash)
    if hash in (given := _names.get() or {}):
        return given[hash]
    owners = [one for one in about["owners"] if one == viewer.get()] or about["owners"]
    names = sorted({entry.name for entry in _entries(hash, owners)}) or [about["name"]]
    return names[0] if len(names) == 1 else f"upload{PurePosixPath(names[0]).suffix[:8]}"


@contextmanager
def named(names: Mapping[str, str]) -> Iterator[None]:
    """In a job, files go by the names that they had for whoever asked for it."""
    token = _names.set(names)
    try:
        yield
    finally:
        _names.reset(token)


def mentioned_in(spec: Any) -> set[str]:
    """The hashes of all the uploads that a spec's JSON names, at any depth."""
    return set(re.findall(r'"(?:upload|stand_in)": "([0-9a-f]{64})"', json.dumps(spec)))


def everyones() -> dict[str, list[OwnedUpload]]:
    """Each stored file, as each of its senders has it."""
    found: dict[str, list[OwnedUpload]] = {}
    for key in durable().keys("uploads:of:"):
        for one in owned_by(key.removeprefix("uploads:of:")):
            found.setdefault(one.hash, []).append(one)
    return found


def total_size() -> int:
    return durable().get_json(_TOTAL, 0)


def remove(hash: str) -> None:
    """Delete a file for all who sent it, as only the host may."""
    for owner in durable().get_json(f"uploads:about:{hash}", {"owners": []})["owners"]:
        delete(hash, owner)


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
            transaction.write(usage.key("uploads", hash), None)
            transaction.write(_TOTAL, transaction.read(_TOTAL, 0) - entry["size"])

    durable().transact(give_up)


def _entries(hash: str, owners: list[str]) -> list[OwnedUpload]:
    lists = map(json.loads, filter(None, durable().get_many([f"uploads:of:{o}" for o in owners])))
    return [OwnedUpload(hash, **owned[hash]) for owned in lists if hash in owned]
