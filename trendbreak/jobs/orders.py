"""From a request to a job: its id, the task that a worker reads, and how long it looks."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from typing import Any

from analytics.errors import InputError
from trendbreak.jobs.queue import Weight
from trendbreak.locations import DATA, PACKAGE, ROOT
from trendbreak.settings import MEGABYTE, require_within_limit, settings
from trendbreak.sources import catalog
from trendbreak.sources.load import load_series
from trendbreak.specs.base import Spec
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.series import SeriesSpec
from trendbreak.storage import uploads
from trendbreak.storage.store import encode

# Draws × observations up to which a bootstrap counts as short until it proves otherwise.
_SHORT_WORK = 500_000
_USUAL_LENGTH = 200


@dataclass(frozen=True)
class Order:
    """A composite also has its parts' orders, and `listing`: each part's id, or its error."""

    id: str
    task: bytes
    weight: Weight
    parts: list["Order"] = field(default_factory=list)
    listing: list[dict[str, Any]] = field(default_factory=list)


@cache
def code_version() -> str:
    """A hash of the source, the bundled data and the numerical libraries' versions."""
    digest = hashlib.sha256(" ".join(map(version, ("numpy", "scipy", "numba"))).encode())
    for folder, pattern in ((PACKAGE, "*.py"), (ROOT / "analytics", "*.*"), (DATA, "*.*")):
        for path in sorted(folder.rglob(pattern)):
            inner = path.relative_to(folder).parts
            if path.is_file() and not {"_app", "__pycache__"} & set(inner):
                digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def order_for(given: Any) -> Order:
    """Check a spec from a request, which may name no local file."""
    spec, sources = parse_spec(given), _Sources()
    if not (parts := spec.parts()):
        return _single(spec, sources)
    orders, listing, size = {}, [], 0
    for part in parts:
        try:
            order = _single(parse_spec(part), sources)
        except InputError as error:
            if type(error) is not InputError:  # the storage is at fault, and not the part
                raise
            listing.append({"id": _hash(str(error)), "error": str(error), "field": error.field})
            continue
        size += len(order.task)
        require_within_limit(size / MEGABYTE, "max_upload_mb", "MB of values in all the cells")
        orders[order.id] = Order(order.id, order.task, Weight.LONG)
        listing.append({"id": order.id})
    task = {"spec": spec.to_dict(), "parts": listing}
    return Order(_hash(task), _task(task), Weight.INSTANT, list(orders.values()), listing)


def download_order(entry_id: str) -> Order:
    task = {"download": catalog.entry(entry_id).id}
    return Order(_hash(task), _task(task), Weight.SHORT)


class _Sources:
    """What stands for each source's content, looked up once for a request."""

    def __init__(self) -> None:
        self._known: dict[bytes, tuple[str, int]] = {}

    def describe(self, series: Mapping[str, Any]) -> tuple[str, int]:
        """A fingerprint of what the spec does not already fix, and a guess at the length."""
        if "values" in series:
            return "", len(series["values"])
        source = {key: series[key] for key in ("catalog", "download", "upload") if key in series}
        if "stand_in" in series:
            source = {"upload": series["stand_in"]}
        if (key := encode(source)) not in self._known:
            if "upload" in source:
                self._known[key] = uploads.name_of(source["upload"]), _USUAL_LENGTH
            else:
                found = load_series(SeriesSpec(**source))
                about = [found.content_hash, found.name, found.units, found.source, found.notes]
                self._known[key] = _hash(about), len(found)
        return self._known[key]


def _single(spec: Spec, sources: _Sources) -> Order:
    described = []
    for path, series in spec.named_series().items():
        try:
            described += map(sources.describe, _sources_within(series.model_dump(mode="json")))
        except InputError as error:
            error.field = path
            raise
    task = {"spec": spec.to_dict()}
    length = max((length for _, length in described), default=_USUAL_LENGTH)
    work = length * (getattr(spec, "draws", 0) or 0)
    weight = Weight.LONG if work > _SHORT_WORK else Weight.SHORT if work else Weight.INSTANT
    return Order(_hash([task, described]), _task(task), weight)


def _sources_within(value: Any) -> Iterator[Mapping[str, Any]]:
    if isinstance(value, dict):
        if any(value.get(key) is not None for key in ("catalog", "upload", "values")):
            yield value
        value = [inner for key, inner in value.items() if key != "values"]
    if isinstance(value, list):
        for inner in value:
            yield from _sources_within(inner)


def _task(task: dict[str, Any]) -> bytes:
    # Only hosted workers are installed apart from the web server, and so can differ from it.
    return encode(task | {"version": code_version() if settings().redis_url else None})


def _hash(content: Any) -> str:
    return hashlib.sha256(code_version().encode() + encode(content)).hexdigest()[:32]
