"""One entry of the catalogue, and the TOML file that declares entries."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import field_validator, model_validator

from analytics.errors import InputError
from analytics.periods import Frequency
from analytics.series import Series
from trendbreak.locations import DATA
from trendbreak.sources.readers import Reading, ReadOptions
from trendbreak.specs.fields import SpecModel
from trendbreak.specs.mistakes import suggestion, validated

_NOT_INHERITED = {"title", "address", "file", "column", "read", "note"}


class Entry(SpecModel):
    """A series that is bundled, downloaded from `address`, or read from a team's `file`."""

    id: str
    title: str
    group: str = "Team series"
    frequency: Frequency
    irregular: bool = False
    age_origin: float | None = None
    units: str = ""
    provider: str = "Team folder"
    citation: str = ""
    terms: str = ""
    baseline: str = ""
    vintage: str = ""
    package: str = ""
    logged: bool = False
    note: str = ""

    address: str | None = None
    file: Path | None = None
    column: str | None = None
    read: ReadOptions | None = None
    partial_last_year: bool = False
    dated_name: bool = False
    redirects_within: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _irregular_as_frequency(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and given.get("frequency") == "irregular":
            return {**given, "frequency": "annual", "irregular": True}
        return given

    @field_validator("frequency", mode="before")
    @classmethod
    def _by_name(cls, given: Any) -> Any:
        if isinstance(given, str) and given.upper() not in Frequency.__members__:
            raise ValueError("must be annual, quarterly, monthly or irregular")
        return Frequency[given.upper()] if isinstance(given, str) else given

    @field_validator("address")
    @classmethod
    def _on_the_web(cls, given: str | None) -> str | None:
        if given is not None and not re.match(r"https?://[^/\s]", given):
            raise ValueError("must start with https:// or http://")
        return given

    @property
    def bundled(self) -> bool:
        """Whether the series is there without a download, as a team's file is too."""
        return self.address is None

    @property
    def downloadable(self) -> bool:
        return self.address is not None

    @property
    def spacing(self) -> str:
        return "irregular" if self.irregular else self.frequency.adjective

    @property
    def link(self) -> str | None:
        """Where a person finds the file: its folder, if its name changes with each issue."""
        return self.address and self.address.removesuffix(self.file_name * self.dated_name)

    @property
    def file_name(self) -> str:
        """What the provider calls the file."""
        return (self.address or "").rpartition("/")[2]

    @property
    def source(self) -> str:
        return f"{self.provider} ({self.vintage})" if self.vintage else self.provider

    def labelling(self, series: Series) -> Series:
        """The series under this entry's title, units and credit."""
        return replace(
            series,
            name=self.title,
            units=self.units or series.units,
            source=self.source,
            notes=(*series.notes, self.note) if self.note else series.notes,
            logged=self.logged,
            age_origin=series.age_origin if self.age_origin is None else self.age_origin,
        )

    def series_in(self, reading: Reading) -> Series:
        series = reading.series(self.column)
        self.require_frequency(series)
        return self.labelling(series)

    def require_frequency(self, series: Series) -> None:
        if spacing_of(series) != self.spacing:
            raise InputError(
                f"The file is {spacing_of(series)}, and “{self.title}” is {self.spacing}. Use the "
                f"{self.spacing} file."
            )


def spacing_of(series: Series) -> str:
    return series.frequency.adjective if series.times is None else "irregular"


def read_tables(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8-sig"))


def declared(name: str, table: Mapping[str, Any], earlier: Mapping[str, Entry]) -> Entry:
    """The entry that a TOML table declares, with what it inherits through `like`."""
    own = dict(table)
    inherited = {}
    if (model := own.pop("like", None)) is not None:
        if str(model) not in earlier:
            raise InputError(f"“like” names no earlier entry. {suggestion(model, earlier)}")
        inherited = earlier[model].model_dump(exclude=_NOT_INHERITED)
        inherited["irregular"] &= "frequency" not in own
    return validated(Entry, {**inherited, "title": name, **own, "id": name})


@cache
def built_in_entries() -> Mapping[str, Entry]:
    found: dict[str, Entry] = {}
    for name, table in read_tables(DATA / "catalog.toml").items():
        found[name] = declared(name, table, found)
    return found
