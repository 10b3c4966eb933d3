"""The catalogue: bundled series, providers' downloads and a team's own files."""

from functools import cache
from typing import Any

from analytics.errors import InputError
from trendbreak.sources.entries import Entry, built_in_entries
from trendbreak.specs.mistakes import suggestion

__all__ = ["Entry", "entries", "entry", "reference"]

_built_in = cache(built_in_entries)


def entries() -> list[Entry]:
    return list(_built_in().values())


def entry(id: str) -> Entry:
    known = _built_in()
    if id not in known:
        raise InputError(f"“{id[:60]}” is not in the catalogue. {suggestion(id, known)}")
    return known[id]


def reference(id: str) -> dict[str, Any] | None:
    """The series spec that a page writes for an entry, or None until it is downloaded."""
    return {"catalog": id} if entry(id).bundled else None
