"""When each stored thing was last used, so that a host can tell which are abandoned."""

from contextlib import suppress
from datetime import UTC, datetime

from trendbreak.storage import StorageError, durable
from trendbreak.storage.store import encode


def key(kind: str, id: str) -> str:
    return f"used:{kind}:{id}"


def note(kind: str, id: str) -> None:
    """At most one write a second. What is stored stays usable on a full disk."""
    now = encode(datetime.now(UTC).isoformat(timespec="seconds"))
    with suppress(StorageError):
        if durable().get(key(kind, id)) != now:
            durable().set(key(kind, id), now)


def last(kind: str, id: str, added: str) -> datetime:
    moments = map(datetime.fromisoformat, [added, durable().get_json(key(kind, id), added)])
    return max(moment.replace(tzinfo=UTC) for moment in moments)
