"""From a request to a job: its id, the task that a worker reads, and how long it looks."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cache
from importlib.metadata import version
from typing import Any

from analytics.errors import InputError
from trendbreak.fields.catalog import field_entries
from trendbreak.fields.sources import fingerprint
from trendbreak.locations import DATA, PACKAGE, ROOT
from trendbreak.settings import MEGABYTE, require_within_limit, settings
from trendbreak.sources import catalog
from trendbreak.sources.load import load_series
from trendbreak.specs.base import Spec
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.series import SeriesSpec
from trendbreak.storage import StorageError, saved, uploads, usage
from trendbreak.storage.store import encode

# Draws × observations up to which a bootstrap counts as short until it proves otherwise.
_SHORT_WORK = 500_000
_USUAL_LENGTH = 200


class Weight(IntEnum):
    """Each has its own line, and the lines take turns. So a composite's parts hold up nobody."""

    INSTANT = 0
    SHORT = 1
    LONG = 2
    PART = 3


@dataclass(frozen=True)
class Order:
    """A composite also has its parts' orders, and `listing`: each part's id, or its error."""

    id: str
    task: bytes
    weight: Weight
    parts: list["Order"] = field(default_factory=list)
    listing: list[dict[str, Any]] = field(default_factory=list)

    def again(self) -> "Order":
        """The same work under a new id, so that an id never stands for two results."""
        return replace(self, id=_hash(self.id))


@cache
def code_version() -> str:
    """A hash of the source, the bundled data and the numerical libraries' versions."""
    digest = hashlib.sha256(" ".join(map(version, ("numpy", "scipy", "numba"))).encode())
    folders = {PACKAGE: "*.py", ROOT / "pages": "*.py", ROOT / "analytics": "[!.]*", DATA: "[!.]*"}
    for folder, pattern in folders.items():
        for path in sorted(folder.rglob(pattern)):
            inner = path.relative_to(folder).parts
            if path.is_file() and not {"_app", "__pycache__"} & set(inner):
                digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def order_for(given: Any) -> Order:
    """Check a spec from a request, which may name no local file."""
    spec, sources = parse_spec(given), _Sources()
    saved.note_use(spec.to_dict())
    if not (parts := spec.parts()):
        return _single(spec, sources)
    orders, listing, size = {}, [], 0
    for part in parts:
        try:
            order = _single(parse_spec(part), sources)
        except InputError as error:
            if isinstance(error, StorageError):  # no fault of this part
                raise
            listing.append({"id": _hash(str(error)), "error": str(error), "field": error.field})
            continue
        size += len(order.task)
        require_within_limit(size / MEGABYTE, "max_upload_mb", "MB of values in all the cells")
        orders[order.id] = Order(order.id, order.task, Weight.PART)
        listing.append({"id": order.id})
    task = sources.task(spec) | {"parts": listing}
    return Order(_hash(task), _task(task), Weight.INSTANT, list(orders.values()), listing)


def download_order(entry_id: str) -> Order:
    task = {"download": entry_id if entry_id in field_entries() else catalog.entry(entry_id).id}
    return Order(_hash(task), _task(task), Weight.SHORT)


def parsing_order(task: dict[str, Any]) -> Order:
    return Order(_hash(task), _task(task), Weight.INSTANT)


class _Sources:
    """What stands for each source's content, looked up once for a request."""

    def __init__(self) -> None:
        self._known: dict[tuple[str | None, ...], tuple[str, int]] = {}
        self._names: dict[str, str | None] = {}

    def task(self, spec: Spec) -> dict[str, Any]:
        """The spec, and the visitor's names for its uploads, which its result will show."""
        hashes = sorted(uploads.mentioned_in(given := spec.to_dict()))
        for hash in set(hashes) - self._names.keys():
            self._names[hash] = None
            with suppress(InputError):  # whatever needs the file says that it is missing
                self._names[hash] = uploads.name_of(hash)
                usage.note("uploads", hash)
        return {
            "spec": given,
            "names": {one: self._names[one] for one in hashes if self._names[one]},
        }

    def describe(self, series: SeriesSpec) -> tuple[str, int]:
        """A fingerprint of what the spec does not already fix, and a guess at the length."""
        upload = series.upload or series.stand_in
        if not (upload or series.catalog):
            return "", len(series.values or ())
        if (key := (upload, series.catalog, series.download)) not in self._known:
            if upload:  # reading a file is a worker's job
                self._known[key] = uploads.name_of(upload), _USUAL_LENGTH
            else:
                found = load_series(SeriesSpec(catalog=series.catalog, download=series.download))
                about = [found.content_hash, found.name, found.units, found.source, found.notes]
                self._known[key] = _hash(about), len(found)
        return self._known[key]


def _single(spec: Spec, sources: _Sources) -> Order:
    described: list[tuple[str, int]] = []
    for path, series in spec.named_series().items():
        try:
            described += map(sources.describe, series.parts())
        except InputError as error:
            error.field = path
            raise
    task = sources.task(spec)
    length = max((length for _, length in described), default=_USUAL_LENGTH)
    work = length * (getattr(spec, "draws", 0) or 0)
    weight = Weight.LONG if work > _SHORT_WORK else Weight.SHORT if work else Weight.INSTANT
    fields = list(map(fingerprint, spec.gridded_fields()))
    return Order(_hash([task, described, fields]), _task(task), weight)


def _task(task: dict[str, Any]) -> bytes:
    # Only hosted workers are installed apart from the web server, and so can differ from it.
    return encode(task | {"version": code_version() if settings().redis_url else None})


def _hash(content: Any) -> str:
    return hashlib.sha256(code_version().encode() + encode(content)).hexdigest()[:32]
