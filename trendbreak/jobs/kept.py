"""What ended jobs leave in the cache: a result, or else how they ended."""

from collections.abc import Mapping
from typing import Any

from trendbreak.jobs.status import Ending
from trendbreak.storage import expendable
from trendbreak.storage.store import encode


def has_result(id: str) -> bool:
    return expendable().has(f"result:{id}")


def result(id: str) -> bytes | None:
    return expendable().get(f"result:{id}")


def set_result(id: str, result: bytes | None) -> None:
    expendable().commit({f"result:{id}": result, f"ended:{id}": None})


def ending(id: str) -> Ending | None:
    stored = expendable().get_json(f"ended:{id}")
    return Ending(**stored) if stored else None


def set_endings(endings: Mapping[str, Ending]) -> None:
    if endings:
        expendable().commit({f"ended:{id}": encode(vars(one)) for id, one in endings.items()})


def parts(id: str) -> list[dict[str, Any]]:
    return expendable().get_json(f"parts:{id}", [])


def set_parts(id: str, listing: list[dict[str, Any]]) -> None:
    if parts(id) != listing:
        expendable().set(f"parts:{id}", encode(listing))


def is_marred(id: str) -> bool:
    """Whether a composite's result lacks a part that another try might give."""
    return expendable().has(f"marred:{id}")


def mark_marred(id: str) -> None:
    expendable().set(f"marred:{id}", b"")
