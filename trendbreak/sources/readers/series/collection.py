"""A table's series together: the main one, an ensemble's mean, errors, and former names."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analytics.periods import Frequency
from analytics.series import Series
from trendbreak.sources.readers.reading import Reading, Understood, observed
from trendbreak.sources.readers.table import Notes, ReadRefusal, Table, counted, listed, quoted
from trendbreak.sources.readers.tables.headers import distinct
from trendbreak.sources.readers.values.main_series import is_measurement, main_first, members_among
from trendbreak.sources.readers.values.quantities import quantity_of
from trendbreak.sources.readers.values.uncertainty import StatedErrors, find_errors
from trendbreak.specs.reading import Aggregate

_MOST_WITH_ERRORS = 500


class Source(NamedTuple):
    """Where a series comes from: its column, its rows' label, and what the file says of it."""

    column: int
    label: str
    about: str
    scale: float


class Collection:
    def __init__(self, table: Table, notes: Notes) -> None:
        self.table = table
        self.notes = notes
        self.refused: dict[str, ReadRefusal] = {}
        self._series: dict[str, Series] = {}
        self._sources: dict[str, Source] = {}
        self._columns: dict[str, int] = {}
        self._long_names: dict[str, str] = {}
        self._sparse: dict[str, ReadRefusal] = {}
        self._main: str | None = None

    def expect(self, columns: dict[str, int], refused: dict[str, ReadRefusal]) -> None:
        self._columns, self.refused = columns, refused

    def labelled(self, title: str, long_name: str) -> None:
        self._long_names[title] = long_name

    def add(self, series: Series, source: Source) -> None:
        self._series[series.name], self._sources[series.name] = series, source

    def too_sparse(self, title: str, frequency: Frequency, how: Aggregate) -> None:
        self._sparse[title] = ReadRefusal(
            f"No {frequency.noun} has enough values of {quoted(title)} to be "
            f"{'summed' if how == 'sum' else 'averaged'}. Keep each row, as an irregular series.",
            "frequency",
            {"read.frequency": "irregular", "read.aggregate": None},
        )

    def settle_main(self) -> None:
        """The main series is one of those added so far."""
        self._main = self._order()[0] if self._series else None

    def reading(self, understood: Understood) -> Reading:
        if not self._series:
            for refusal in (*self.refused.values(), *self._sparse.values()):
                raise refusal.error()
            raise self.table.refusal(0, "the table has no values: every one is missing.")
        main = self._main or self._order()[0]
        if main in self.refused and self.refused[main].everywhere:
            raise self.refused[main].error()
        main = self._ensemble_mean(main) or main
        names = sorted(self._series, key=lambda name: name != main)
        errors = self._errors(names)
        self._tell_refused()
        shown = observed(self._series[names[0]])
        self.notes.told.extend(shown.notes)
        return Reading(
            {name: self._with_owners_units(name, errors) for name in names},
            replace(
                understood,
                frequency=shown.frequency if shown.times is None else None,
                span=(shown.date(1), shown.date(len(shown))),
                units=shown.units,
                scale=self._sources[names[0]].scale,
            ),
            main=main,
            refused=self.refused | self._sparse,
            errors=errors,
            former_names=self._former_names(),
        )

    def _order(self) -> list[str]:
        """A refused column keeps its place, so that it never makes another the main series."""
        values = {name: one.values for name, one in self._series.items()}
        if self.refused:
            places = {name: one.column for name, one in self._sources.items()} | self._columns
            # Gusts below a threshold, as in “<31”, are usual, and not what a station is about.
            rivals = [name for name in self.refused if quantity_of(name) != "wind"]
            values |= dict.fromkeys(rivals, np.array([0.0, 1.0]))
            values = dict(sorted(values.items(), key=lambda item: places[item[0]]))
        about = {name: one.about for name, one in self._sources.items()}
        return main_first(values, about, next(filter(is_measurement, self._columns), ""))

    def _ensemble_mean(self, main: str) -> str | None:
        """Adds the members' mean, which leads if a member would have."""
        titles = {
            self._long_names.get(name, name).partition(": ")[0]: name for name in self._series
        }
        members = members_among(list(self._series)) or [
            name for name, one in self._sources.items() if one.column in self.table.members
        ]
        if not members and len(titles) == len(self._series):
            members = [titles[name] for name in members_among(list(titles))]
        if not members:
            return None
        values = np.array([self._series[name].values for name in members])
        present = np.sum(~np.isnan(values), axis=0)
        enough = 2 * present >= len(members)
        if not enough.any():
            return None
        title = distinct([*self._series, "Ensemble mean"])[-1]
        notes = [f"{quoted(title)} is the mean of the file's {len(members):,} members."]
        if partial := int(np.sum((present > 0) & (present < len(members)))):
            notes.append(
                f"Some members are missing at {counted(partial, 'time')}. The mean is of the "
                "others where at least half are there."
            )
        mean = np.where(enough, np.nansum(values, axis=0) / np.maximum(present, 1), np.nan)
        first = self._series[members[0]]
        self.add(
            replace(first, values=mean, name=title, notes=tuple(notes)), self._sources[first.name]
        )
        return title if main in members else None

    def _errors(self, names: list[str]) -> dict[str, StatedErrors]:
        by_label: dict[str, dict[str, str]] = {}
        for name, source in self._sources.items():
            own = name.removeprefix(f"{source.label}: ") if name != source.label else ""
            by_label.setdefault(source.label, {})[name] = f"{own} {source.about}".strip()
        found: dict[str, StatedErrors] = {}
        for about in list(by_label.values())[:_MOST_WITH_ERRORS]:
            values = [name for name in names if name in about and is_measurement(name)]
            found |= find_errors(about, values, self.table.remarks) if len(about) > 1 else {}
        return found

    def _with_owners_units(self, name: str, errors: dict[str, StatedErrors]) -> Series:
        series = self._series[name]
        if series.units or name not in errors:
            return series
        units = {self._series[owner].units for owner in errors[name].of}
        return replace(series, units=units.pop()) if len(units) == 1 else series

    def _former_names(self) -> dict[str, str]:
        former = {}
        for name, (column, label, *_) in self._sources.items():
            if name != label and name.endswith(self.table.name(column)):
                for old in (
                    f"column {column + 1}",
                    *self.table.former_headings[column : column + 1],
                ):
                    former[f"{label}: {old}" if label else old] = name
        return former

    def _tell_refused(self) -> None:
        if self.refused:
            first = next(iter(self.refused.values()))
            where = f", such as on {self.table.place} {first.line}" if first.line else ""
            self.notes.caution(
                f"Columns with a cell that is not a number were left out{where}: "
                f"{listed(list(self.refused))}."
            )
        if self._sparse:
            self.notes.tell(
                f"Too sparse for any period, and left out: {listed(list(self._sparse))}."
            )
