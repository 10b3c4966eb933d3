"""The shared list of analyses saved by name. Everyone sees it; only its author removes an entry."""

import hashlib
import json
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from analytics.errors import InputError
from trendbreak.settings import PREFIX, settings
from trendbreak.storage import durable, usage
from trendbreak.storage.names import LONGEST, one_line
from trendbreak.storage.store import Transaction, encode
from trendbreak.storage.uploads import NoRoomError

_INDEX = "saved:index"
_LONGEST_SPEC = 60_000  # it has to fit in a link


@dataclass(frozen=True)
class SavedAnalysis:
    id: str
    name: str
    analysis: str
    added: str
    owner: str


def save(name: str, spec: dict[str, Any], visitor: str) -> SavedAnalysis:
    """Keep a checked spec. A name that is taken is refused, so that nothing is overwritten."""
    name = one_line(name)
    if not 0 < len(name) <= LONGEST:
        raise InputError(f"Give the analysis a name of 1 to {LONGEST} characters.", "name")
    if len(encode(spec)) > _LONGEST_SPEC:
        raise NoRoomError(
            f"This spec is past the limit of {_LONGEST_SPEC:,} characters for a saved analysis. "
            "Upload its values as a file, and analyse that."
        )
    added = datetime.now(UTC).isoformat(timespec="seconds")
    entry = SavedAnalysis(secrets.token_hex(8), name, spec["analysis"], added, visitor)

    def add(transaction: Transaction) -> None:
        index = transaction.read(_INDEX, [])
        if any(one["name"].casefold() == name.casefold() for one in index):
            raise InputError(f"“{name}” is already on the list. Choose another name.", "name")
        if len(index) >= settings().max_saved:
            raise NoRoomError(
                f"The list is full: its limit is {settings().max_saved:,} analyses. Remove one of "
                f"yours, or ask the host to raise {PREFIX}MAX_SAVED."
            )
        transaction.write(_INDEX, [*index, vars(entry)])
        transaction.write(f"saved:spec:{entry.id}", spec)
        transaction.write(usage.key("saved", _fingerprint(spec)), added)

    durable().transact(add)
    return entry


def listed() -> list[SavedAnalysis]:
    """Newest first."""
    return [SavedAnalysis(**one) for one in reversed(durable().get_json(_INDEX, []))]


def spec_of(id: str) -> dict[str, Any] | None:
    return durable().get_json(f"saved:spec:{id}")


def note_use(spec: dict[str, Any]) -> None:
    """An entry is opened by a link that holds only its spec."""
    if durable().has(usage.key("saved", _fingerprint(spec))):
        usage.note("saved", _fingerprint(spec))


def last_use(entry: SavedAnalysis) -> datetime:
    return usage.last("saved", _fingerprint(spec_of(entry.id)), entry.added)


def remove(id: str, visitor: str) -> None:
    def drop(transaction: Transaction) -> None:
        index = transaction.read(_INDEX, [])
        if any(one["id"] == id and one["owner"] != visitor for one in index):
            raise InputError("Only the person who saved an analysis can remove it.")
        transaction.write(_INDEX, [one for one in index if one["id"] != id])
        transaction.write(f"saved:spec:{id}", None)

    durable().transact(drop)


def _fingerprint(spec: dict[str, Any] | None) -> str:
    return hashlib.sha256(json.dumps(spec, sort_keys=True).encode()).hexdigest()[:24]
