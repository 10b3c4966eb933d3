"""From a field's spec to the open field."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from analytics.errors import InputError
from trendbreak.fields.catalog import field_entry
from trendbreak.fields.field import GriddedField
from trendbreak.fields.local_copies import local_copy, pieces_in
from trendbreak.fields.opening import GZIP, first_bytes, open_netcdf
from trendbreak.fields.reading import field_in
from trendbreak.sources.copies import copies, default_copy
from trendbreak.sources.entries import Entry
from trendbreak.specs.gridded import FieldSpec
from trendbreak.storage import uploads, usage
from trendbreak.storage.pieces import read_pieces

if TYPE_CHECKING:
    import xarray as xr

_NOT_STORED = (
    "This copy of the field is not stored here: the link may come from another server. Download "
    "the field and choose it again."
)


@dataclass(frozen=True)
class _Origin:
    """`stamp` changes whenever the content does. The host's own files are not `limited`."""

    stamp: str
    source: str
    path: Callable[[], Path]
    size: int = 0
    entry: Entry | None = None
    limited: bool = True


def fingerprint(spec: FieldSpec) -> str:
    """What stands for a field's content and its labels. No file is opened."""
    with _blaming_the_field():
        origin = _origin(spec)
    return f"{origin.stamp} {origin.source} {origin.entry!r}"


def stored_size(spec: FieldSpec) -> int:
    """In bytes. No file is opened."""
    with _blaming_the_field():
        return _origin(spec).size


@contextmanager
def opened_dataset(spec: FieldSpec) -> Iterator["xr.Dataset"]:
    if spec.array is not None:
        yield _in_memory(spec)
        return
    with open_netcdf(_origin(spec).path()) as dataset:
        yield dataset


@contextmanager
def opened(spec: FieldSpec) -> Iterator[GriddedField]:
    """Errors about the field itself blame the setting `field`."""
    with ExitStack() as stack:
        with _blaming_the_field():
            field = _field(stack.enter_context(opened_dataset(spec)), spec)
        yield field


def _field(dataset: "xr.Dataset", spec: FieldSpec) -> GriddedField:
    if spec.array is not None:
        return field_in(dataset, spec, "An array in Python", limited=False)
    origin = _origin(spec)
    if (entry := origin.entry) is None or spec.variable not in (None, entry.column):
        return field_in(dataset, spec, origin.source, limited=origin.limited)
    usual = {"variable": entry.column, "name": entry.title, "units": entry.units or None}
    if spec.select:
        del usual["name"]  # the field's own then says which level it is
    labels = {key: value for key, value in usual.items() if getattr(spec, key) is None}
    field = field_in(dataset, spec.model_copy(update=labels), origin.source, limited=origin.limited)
    return replace(field, notes=(*field.notes, entry.note)) if entry.note else field


@contextmanager
def _blaming_the_field() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.field = ".".join(filter(None, ["field", error.field]))
        error.change = error.change and {f"field.{key}": to for key, to in error.change.items()}
        raise


def _in_memory(spec: FieldSpec) -> "xr.Dataset":
    import xarray as xr

    if (held := spec.in_memory) is None:
        raise InputError(
            f"The field “{spec.array}” was an array in Python, which a spec cannot hold. Pass the "
            "array again, or save it as NetCDF and use that file."
        )
    if isinstance(held, xr.Dataset):
        return held
    return held.to_dataset(name="field" if spec.array in held.coords else spec.array)


def _origin(spec: FieldSpec) -> _Origin:
    if spec.upload is not None:
        name = uploads.name_of(spec.upload)  # asked every time: a deleted file is gone at once
        pieces = partial(uploads.pieces_of, spec.upload)
        size = uploads.size_of(spec.upload)
        return _Origin(spec.upload, name, partial(local_copy, spec.upload, pieces), size)
    if spec.file is not None:
        return _on_disk(Path(spec.file).expanduser(), limited=True)
    if spec.catalog is None:
        return _Origin("", "", Path)
    entry = field_entry(spec.catalog)
    if entry.file is not None and spec.download is None:
        return replace(_on_disk(entry.file, limited=False), source=entry.source, entry=entry)
    return _downloaded(entry, spec.download)


def _on_disk(path: Path, *, limited: bool) -> _Origin:
    is_packed = first_bytes(path).startswith(GZIP)
    about = path.stat()
    stamp = hashlib.sha256(f"{path.resolve()} {about.st_size} {about.st_mtime_ns}".encode())
    unpacked = partial(local_copy, stamp.hexdigest(), partial(pieces_in, path), limited=limited)
    readable = unpacked if is_packed else lambda: path
    return _Origin(stamp.hexdigest(), path.name, readable, about.st_size, None, limited)


def _downloaded(entry: Entry, digest: str | None) -> _Origin:
    """An id alone means its default copy, so that no later download changes what it computes."""
    pinned = (one for one in copies(entry.id) if one.hash == digest)
    copy = default_copy(entry.id) if digest is None else next(pinned, None)
    if copy is None and digest is not None:
        raise InputError(_NOT_STORED)
    if copy is None:
        raise InputError(
            f"“{entry.title}” is not downloaded yet. Download it on the Maps page, or run: "
            f"trendbreak catalog download {entry.id}"
        )
    usage.note("downloads", copy.hash)
    pieces = partial(read_pieces, f"downloads:content:{copy.hash}", copy.size, _NOT_STORED)
    source = f"{entry.source}, downloaded {copy.date}"
    return _Origin(copy.hash, source, partial(local_copy, copy.hash, pieces), copy.size, entry)
