"""The catalogue: bundled series, providers' downloads and a team's own files."""

from typing import Any

from analytics.errors import InputError
from trendbreak.settings import settings
from trendbreak.sources import copies, stand_ins
from trendbreak.sources.entries import Entry, built_in_entries
from trendbreak.sources.team import Catalogue, with_team_folder
from trendbreak.specs.mistakes import suggestion

__all__ = ["Entry", "entries", "entry", "problems", "reference", "references"]


def entries() -> list[Entry]:
    return list(_catalogue().entries.values())


def entry(id: str) -> Entry:
    known = _catalogue().entries
    if id not in known:
        # The first of a family, such as "hadcrut5", is its main series.
        main = next((one for one in known if one.startswith(f"{id.lower()}-")), id)
        raise InputError(f"“{id[:60]}” is not in the catalogue. {suggestion(main, known)}")
    return known[id]


def problems() -> tuple[str, ...]:
    """What was left out of the team folder, and why."""
    return _catalogue().problems


def reference(id: str, visitor: str | None = None) -> dict[str, Any] | None:
    """The series spec that a page writes for an entry, or None until it is downloaded or uploaded.

    It is pinned to the visitor's own stand-in if there is one, and otherwise to the newest copy.
    """
    return {"catalog": id} if entry(id).bundled else references(visitor).get(id)


def references(visitor: str | None = None) -> dict[str, dict[str, Any]]:
    """`reference` for every entry that has one."""
    known = entries()
    stored = copies.newest_of([one.id for one in known if one.downloadable])
    own = stand_ins.of(visitor) if visitor else {}
    bundled = {one.id: {"catalog": one.id} for one in known if one.bundled}
    return {id: copy.reference for id, copy in stored.items()} | own | bundled


def _catalogue() -> Catalogue:
    folder = settings().catalog_folder
    return Catalogue(built_in_entries()) if folder is None else with_team_folder(folder)
