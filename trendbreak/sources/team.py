"""A host's own folder: its data files join the catalogue, and its catalog.toml amends it."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from analytics.errors import InputError
from trendbreak.fields.catalog import declares_field, holds_field
from trendbreak.sources.entries import Entry, built_in_entries, declared, read_tables, spacing_of
from trendbreak.sources.files import read_file
from trendbreak.specs.mistakes import validated

_DECLARATIONS = "catalog.toml"
_DATA_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".data", ".asc", ".xlsx", ".xls", ".ods", ".nc"}
_MOST_COLUMNS = 30


@dataclass(frozen=True)
class Catalogue:
    """`problems` says why a file or table was left out. One fault never hides the rest."""

    entries: Mapping[str, Entry]
    problems: tuple[str, ...] = ()


def with_team_folder(folder: Path) -> Catalogue:
    """Read again only when a file in the folder has changed."""
    try:
        folder = folder.expanduser().resolve()
        files = sorted(path for path in folder.iterdir() if path.is_file())
        stamps = tuple((path, path.stat().st_mtime_ns, path.stat().st_size) for path in files)
    except OSError as error:
        return Catalogue(
            built_in_entries(), (f"The team folder cannot be read: {error.strerror}.",)
        )
    return _catalogue(folder, stamps)


@lru_cache(maxsize=1)
def _catalogue(folder: Path, stamps: tuple[tuple[Path, int, int], ...]) -> Catalogue:
    found, problems = dict(built_in_entries()), []
    try:
        tables = read_tables(folder / _DECLARATIONS) if (folder / _DECLARATIONS).exists() else {}
    except (tomllib.TOMLDecodeError, UnicodeError, OSError) as error:
        tables = {}
        problems.append(f"The team folder's {_DECLARATIONS} cannot be read: {error}.")
    for id, table in tables.items():
        if declares_field(id, table):
            continue
        try:
            found[id] = _declared(id, table, folder, found)
        except InputError as error:
            problems.append(f"“{id}” in the team folder's {_DECLARATIONS} is left out. {error}")
    described = {str(table.get("file")) for table in tables.values() if isinstance(table, dict)}
    for path, _, _ in stamps:
        if _is_data(path) and path.name not in described and not holds_field(path):
            try:
                found |= _undeclared(path, found)
            except InputError as error:
                problems.append(f"“{path.name}” in the team folder is left out. {error}")
    return Catalogue(found, tuple(problems))


def _declared(id: str, table: Any, folder: Path, earlier: Mapping[str, Entry]) -> Entry:
    if not isinstance(table, dict):
        raise InputError(f"Write it as a table that starts with [{id}].")
    if ("file" in table) == ("address" in table):
        raise InputError("It needs either a “file” or an “address”.")
    if id in earlier:
        if earlier[id].bundled:
            raise InputError("Links rely on the bundled series of that id. Choose another id.")
        table = earlier[id].model_dump(exclude={"address", "file"}) | table
    if "file" not in table:
        return declared(id, table, earlier)
    entry = declared(id, {"frequency": "annual"} | table, earlier)
    path = folder / str(entry.file)
    reading = read_file(path, entry.read)
    found = reading.series(entry.column)
    spacing = {"frequency": found.frequency, "irregular": found.times is not None}
    entry = entry.model_copy(update={"file": path} | ({} if "frequency" in table else spacing))
    entry.series_in(reading)
    return entry


def _undeclared(path: Path, earlier: Mapping[str, Entry]) -> dict[str, Entry]:
    """The main series under the file's name, and further columns under theirs too."""
    reading = read_file(path)
    frequency = spacing_of(reading.series())
    found = {}
    for index, column in enumerate(reading.columns[:_MOST_COLUMNS]):
        id = _slug(f"{path.stem}-{column}" if index else path.stem)
        if id in earlier or id in found:
            raise InputError(f"Its id, “{id}”, is taken. Rename the file, or declare it.")
        title = f"{path.stem}: {column}" if len(reading.columns) > 1 else path.stem
        table = {"file": path, "column": column, "frequency": frequency, "vintage": path.name}
        found[id] = validated(Entry, {"id": id, "title": title, **table})
    return found


def _is_data(path: Path) -> bool:
    aside = path.name.lower().startswith((".", "~$", "readme", "licen"))
    return path.suffix.lower() in _DATA_SUFFIXES and not aside


def _slug(text: str) -> str:
    return re.sub(r"[\W_]+", "-", text.lower()).strip("-")
