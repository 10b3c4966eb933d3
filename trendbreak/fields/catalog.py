"""The catalogue of fields: bundled ones, providers' downloads and the host's own files."""

import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from analytics.errors import InputError
from trendbreak.fields.axes import field_variables
from trendbreak.fields.opening import open_netcdf
from trendbreak.locations import DATA
from trendbreak.settings import settings
from trendbreak.sources.entries import Entry, declared, read_tables
from trendbreak.specs.mistakes import suggestion
from trendbreak.storage.names import is_field_name

BUNDLED = DATA / "fields"


def field_entries() -> Mapping[str, Entry]:
    """An entry's `column` is its variable."""
    folder = settings().catalog_folder
    if folder is None:
        return _built_in()
    folder, found = folder.expanduser().resolve(), dict(_built_in())
    with suppress(OSError, UnicodeError, tomllib.TOMLDecodeError):  # the series' catalogue says so
        for id, table in read_tables(folder / "catalog.toml").items():
            with suppress(InputError):
                if declares_field(id, table):
                    found[id] = _declared(id, table, folder, found)
    described = {entry.file for entry in found.values()}
    with suppress(OSError):
        for path in sorted(set(folder.iterdir()) - described):
            if holds_field(path):
                title = path.name.removesuffix(".gz").rpartition(".")[0]
                id = re.sub(r"[\W_]+", "-", title.lower()).strip("-")
                table = {"title": title, "file": path.name, "vintage": path.name}
                found.setdefault(id, _declared(id, table, folder, {}))
    return found


def field_entry(id: str) -> Entry:
    if id not in (known := field_entries()):
        raise InputError(f"“{id[:60]}” is not a field in the catalogue. {suggestion(id, known)}")
    return known[id]


def declares_field(id: str, table: Any) -> bool:
    """Whether a table in the host's catalog.toml is a field's."""
    return isinstance(table, dict) and (table.get("field") is True or id in _built_in())


def holds_field(path: Path) -> bool:
    if path.name.startswith(".") or not is_field_name(path.name) or not path.is_file():
        return False
    return path.suffix == ".gz" or _is_gridded(path, path.stat().st_mtime_ns)


@lru_cache(maxsize=1024)
def _is_gridded(path: Path, _changed: int) -> bool:
    try:
        with open_netcdf(path) as dataset:
            largest = max(dataset[name].squeeze().ndim for name in field_variables(dataset))
    except InputError:
        return False
    return largest > 1


def _declared(id: str, table: dict[str, Any], folder: Path, earlier: Mapping[str, Entry]) -> Entry:
    own = {key: value for key, value in table.items() if key != "field"}
    if "variable" in own:
        own["column"] = own.pop("variable")
    if ("file" in own) == ("address" in own) or (id in earlier and earlier[id].bundled):
        raise InputError("A field needs a new id, and either a “file” or an “address”.")
    if "file" in own:
        own["file"] = folder / str(own["file"])
    usual = earlier[id].model_dump(exclude={"address", "file"}) if id in earlier else {}
    return declared(id, {"frequency": "annual"} | usual | own, earlier)


@cache
def _built_in() -> Mapping[str, Entry]:
    found: dict[str, Entry] = {}
    for id, table in read_tables(BUNDLED / "catalog.toml").items():
        found[id] = _declared(id, table, BUNDLED, found)
    return found
