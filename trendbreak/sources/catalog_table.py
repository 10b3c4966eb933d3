"""The catalogue as a table, for Python's users."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from trendbreak.locations import DATA
from trendbreak.sources import catalog
from trendbreak.sources.copies import newest_of

if TYPE_CHECKING:
    import pandas as pd

_CREDITS = ("units", "baseline", "provider", "vintage", "citation", "terms")


def catalog_table(entries: Sequence[catalog.Entry] | None = None) -> "pd.DataFrame":
    """A row for each series. Any whose `state` is not "to download" can be used by its `id`."""
    import pandas as pd

    rows = catalog_rows(entries)
    return pd.DataFrame(rows, index=[row["id"] for row in rows])


def catalog_rows(entries: Sequence[catalog.Entry] | None = None) -> list[dict[str, str]]:
    entries = catalog.entries() if entries is None else entries
    stored = newest_of([entry.id for entry in entries if entry.downloadable])

    def state(entry: catalog.Entry) -> str:
        if entry.downloadable:
            return f"downloaded {stored[entry.id].date}" if entry.id in stored else "to download"
        return "team folder" if entry.file and DATA not in entry.file.parents else "bundled"

    return [
        {"id": one.id, "title": one.title, "group": one.group, "frequency": one.spacing}
        | {"state": state(one)}
        | {key: getattr(one, key) for key in _CREDITS}
        for one in entries
    ]
