"""The stored copies of downloaded series. A copy is written once and never changes.

A copy keeps the series as it was read that day, beside the file, so that neither a new catalogue
nor a new reader changes what a link to it computes.
"""

import hashlib
import json
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Period
from analytics.series import Series
from trendbreak.storage import durable, usage
from trendbreak.storage.pieces import piece_keys
from trendbreak.storage.store import Transaction


@dataclass(frozen=True)
class DownloadRecord:
    """One copy: the SHA-256 of its file, the day (UTC) it first came, and its series' span."""

    id: str
    hash: str
    date: str
    address: str
    size: int
    start: str
    end: str

    @property
    def reference(self) -> dict[str, Any]:
        """The series spec that always means this copy."""
        return {"catalog": self.id, "download": self.hash}

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def copies(id: str) -> list[DownloadRecord]:
    """An entry's copies, in the order in which they first came."""
    index = durable().get_json(f"downloads:of:{id}", {"copies": []})
    return [DownloadRecord(**one) for one in index["copies"]]


def default_copy(id: str) -> DownloadRecord | None:
    """What an id alone means: the first copy, unless another was put in its place."""
    index = durable().get_json(f"downloads:of:{id}", {"copies": []})
    chosen = [one for one in index["copies"] if one["hash"] == index.get("default")]
    return next((DownloadRecord(**one) for one in chosen or index["copies"]), None)


def make_default(copy: DownloadRecord) -> None:
    def change(transaction: Transaction) -> None:
        key = f"downloads:of:{copy.id}"
        transaction.write(key, transaction.read(key, {"copies": []}) | {"default": copy.hash})

    durable().transact(change)


def first_doubted(id: str, content: bytes) -> str | None:
    """The day on which this same file was refused as too short, if it was the last to be."""
    digest, key = hashlib.sha256(content).hexdigest(), f"downloads:doubted:{id}"

    def remember(transaction: Transaction) -> str | None:
        known = transaction.read(key, {})
        if digest not in known:
            transaction.write(key, {digest: today()})
        return known.get(digest)

    return durable().transact(remember)


def today() -> str:
    return datetime.now(UTC).date().isoformat()


def newest(id: str) -> DownloadRecord | None:
    """The copy that the latest download gave."""
    return newest_of([id]).get(id)


def newest_of(ids: Sequence[str]) -> dict[str, DownloadRecord]:
    """The same for many entries, in one look at the store."""
    stored = durable().get_many([f"downloads:of:{id}" for id in ids]) if ids else []
    return {
        one["id"]: DownloadRecord(**one)
        for index in map(json.loads, filter(None, stored))
        for one in index["copies"]
        if one["hash"] == index["newest"]
    }


def keep(id: str, address: str, content: bytes, series: Series) -> DownloadRecord:
    digest = hashlib.sha256(content).hexdigest()
    span = str(series.start), str(series.end)
    record = DownloadRecord(id, digest, today(), address, len(content), *span)
    document = {
        "values": _stored(series.values),
        "times": _stored(series.times),
        "errors": _stored(series.errors),
        "age_origin": series.age_origin,
        "start": record.start,
        "name": series.name,
        "units": series.units,
        "source": f"{series.source}, downloaded {record.date}",
        "notes": series.notes,
        "logged": series.logged,
    }

    def add(transaction: Transaction) -> DownloadRecord:
        index = transaction.read(f"downloads:of:{id}", {"copies": []})
        known = index["copies"]
        same = next((one for one in known if one["hash"] == digest), None)
        if same is None:
            known.append(record.to_dict())
            transaction.changes[f"downloads:content:{digest}"] = content
            transaction.write(f"downloads:series:{id}:{digest}", document)
        transaction.write(f"downloads:of:{id}", index | {"newest": digest})
        return DownloadRecord(**same) if same else record

    return durable().transact(add)


def every_copy() -> list[DownloadRecord]:
    ids = [key.removeprefix("downloads:of:") for key in durable().keys("downloads:of:")]
    return [copy for id in ids for copy in copies(id)]


def remove(digest: str) -> None:
    """Delete a downloaded file, and every entry's copy of it, as only the host may."""

    def drop(transaction: Transaction) -> None:
        for id, size in {one.id: one.size for one in every_copy() if one.hash == digest}.items():
            index = transaction.read(f"downloads:of:{id}")
            left = [one for one in index["copies"] if one["hash"] != digest]
            newest = left[-1]["hash"] if left and index["newest"] == digest else index["newest"]
            transaction.write(
                f"downloads:of:{id}", index | {"copies": left, "newest": newest} if left else None
            )
            transaction.write(f"downloads:series:{id}:{digest}", None)
            transaction.changes |= dict.fromkeys(piece_keys(f"downloads:content:{digest}", size))
        transaction.write(usage.key("downloads", digest), None)

    durable().transact(drop)


def stored_series(id: str, digest: str) -> Series:
    stored = durable().get_json(f"downloads:series:{id}:{digest}")
    if stored is None:
        raise InputError(
            f"This copy of “{id[:60]}” is not stored here: the link may come from another server. "
            "Download the series and choose it again, or upload its file."
        )
    usage.note("downloads", digest)
    return Series(
        np.array(stored["values"], dtype=float),
        Period.parse(stored["start"]),
        stored["name"],
        stored["units"],
        stored["source"],
        tuple(stored["notes"]),
        stored["logged"],
        times=_restored(stored.get("times")),
        errors=_restored(stored.get("errors")),
        age_origin=stored.get("age_origin"),
    )


def _stored(numbers: Floats | None) -> list[float | None] | None:
    if numbers is None:
        return None
    return [None if math.isnan(one) else one for one in numbers.tolist()]


def _restored(numbers: list[float | None] | None) -> Floats | None:
    return None if numbers is None else np.array(numbers, dtype=float)
