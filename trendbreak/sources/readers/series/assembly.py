"""Builds a table's series: each column's measurements, placed in time and named."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from analytics.errors import InputError
from analytics.periods import Frequency
from analytics.series import Series
from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.reading import Reading, Understood
from trendbreak.sources.readers.series import averaging
from trendbreak.sources.readers.series.by_month import PartColumns
from trendbreak.sources.readers.series.collection import Collection, Source
from trendbreak.sources.readers.series.placing import ALL_ROWS, Calendar
from trendbreak.sources.readers.series.spacing import Rows, calendar_for
from trendbreak.sources.readers.table import Notes, Table, Whole, counted, listed, quoted
from trendbreak.sources.readers.tables.headers import distinct
from trendbreak.sources.readers.tables.legend import Legend
from trendbreak.sources.readers.times.stamps import Stamps
from trendbreak.sources.readers.values import units
from trendbreak.sources.readers.values.measured import Measured, measure
from trendbreak.sources.readers.values.numbers import Numbers
from trendbreak.sources.readers.values.quantities import builds_up
from trendbreak.sources.readers.values.unit_words import measure_in, symbol_of
from trendbreak.specs.reading import DecimalMark

Groups = tuple[list[int], list[str], Whole]


class Assembly:
    def __init__(self, table: Table, numbers: Numbers, numeric: list[int], notes: Notes) -> None:
        self.table = table
        self.options = numbers.options
        self.notes = notes
        self._numbers = numbers
        self._numeric = numeric
        self._legend = Legend(table.remarks)
        self._collection = Collection(table, notes)
        self._missing: dict[str, int] = {}
        self._rows: dict[str, Any] = {"": ALL_ROWS}

    def add_long(self, stamps: Stamps, groups: Groups | None = None) -> None:
        """A series for each column, and for each label of a stacked table."""
        numeric = self._split(groups)
        columns = self._measured({self.table.name(at): [at] for at in numeric})
        calendar = self._calendar(stamps, groups, columns)
        frequency = self._frequency(calendar)
        for name, measured in columns.items():
            for label, rows in self._rows.items():
                title = self._title(label, name, alone=len(numeric) == 1, groups=groups)
                self._add(title, measured, calendar, frequency, label, rows)

    def add_groups(self, stamps: Stamps, by: list[int], labels: list[str], groups: Whole) -> None:
        self.add_long(stamps, (by, labels, groups))

    def add_by_month(
        self, stamps: Stamps, parts: PartColumns, groups: Groups | None = None
    ) -> None:
        others = [at for at in self._split(groups) if at not in parts.columns]
        extras = {self.table.name(at): [at] for at in others}
        main = distinct([*extras, parts.frequency.adjective.capitalize()])[-1]
        columns = self._measured({main: parts.columns} | extras)
        if main not in columns:
            raise self._collection.refused[main].error()
        options = self.options.model_copy(update={"frequency": "annual"})
        years = calendar_for(replace(self._dated(stamps, groups, {}), options=options))
        count = len(parts.columns)
        calendar = Calendar(
            years.start.first(parts.frequency),
            years.length * count,
            (years.slots[:, None] * count + np.arange(count)).ravel(),
            None if years.needs is None else np.ones(years.length * count),
        )
        frequency = self._frequency(calendar)
        for label, rows in self._rows.items():
            cells = (rows[:, None] * count + np.arange(count)).ravel() if label else rows
            self._add(label or main, columns[main], calendar, frequency, label, cells, rows)
        self._collection.settle_main()
        annual = [
            self._add(
                f"{label}: {name}" if label else name, one, years, Frequency.ANNUAL, label, rows
            )
            for name, one in columns.items()
            for label, rows in self._rows.items()
            if name != main
        ]
        if kept := list(filter(None, annual)):
            self.notes.tell(f"These columns are annual series, chosen by name: {listed(kept)}.")

    def reading(self, understood: Understood) -> Reading:
        decimal: DecimalMark = "comma" if "comma" in self._numbers.marks_used else "point"
        return self._collection.reading(replace(understood, decimal=decimal, missing=self._missing))

    def _split(self, groups: Groups | None) -> list[int]:
        """Sorts the rows by their labels, and gives the columns that are not labels."""
        if groups is None:
            return self._numeric
        by, labels, members = groups
        order = np.argsort(members, kind="stable")
        self._rows = dict(
            zip(
                distinct(labels), np.split(order, np.cumsum(np.bincount(members))[:-1]), strict=True
            )
        )
        names = listed([self.table.name(at) for at in by])
        self.notes.tell(f"The rows were split by {names} into {listed(labels)}.")
        return [at for at in self._numeric if at not in by]

    def _title(self, label: str, name: str, *, alone: bool, groups: Groups | None) -> str:
        title = (label if alone else f"{label}: {name}") if label else name
        if groups and len(groups[0]) == 1:
            self._collection.labelled(title, f"{self.table.name(groups[0][0])} {label}: {name}")
        return title

    def _measured(self, wanted: dict[str, list[int]]) -> dict[str, Measured]:
        found = measure(wanted, self._numbers, self.notes)
        self._missing = found.missing
        self._collection.expect({name: at[0] for name, at in wanted.items()}, found.refused)
        return found.by_name

    def _dated(self, stamps: Stamps, groups: Groups | None, columns: dict[str, Measured]) -> Rows:
        def filled() -> Iterator[Whole]:
            every = np.arange(len(self.table))
            for one in columns.values():
                for rows in self._rows.values():
                    yield every[rows][~np.isnan(one.values[rows])]

        members, labels = (groups[2], tuple(groups[1])) if groups else (None, ())
        return Rows(stamps, self.table, self.options, self.notes, members, labels, filled)

    def _calendar(
        self, stamps: Stamps, groups: Groups | None, columns: dict[str, Measured]
    ) -> Calendar:
        calendar = calendar_for(self._dated(stamps, groups, columns))
        require_table_size(calendar.length, len(self._rows) * len(columns))
        return calendar

    def _frequency(self, calendar: Calendar) -> Frequency:
        own, name = calendar.start.frequency, self.options.frequency
        wanted = Frequency[name.upper()] if name and name != "irregular" else own
        if wanted > own:
            raise InputError(
                f"The file is {own.adjective}, and cannot be made {wanted.adjective}.", "frequency"
            )
        if told := averaging.account(calendar, wanted, self.options):
            self.notes.caution(told)
        return wanted

    def _add(
        self,
        title: str,
        measured: Measured,
        calendar: Calendar,
        frequency: Frequency,
        label: str,
        cells: Any,
        rows: Any = None,
    ) -> str | None:
        """Makes a series of the `cells` among a column's values, and gives its title, if any."""
        how = averaging.aggregate(calendar, frequency, self.options)
        values, start, incomplete = calendar.placed(measured.values, frequency, cells, how)
        remarks = list(measured.notes)
        if incomplete:
            periods = counted(incomplete, f"incomplete {frequency.noun}")
            remarks.append(f"In {quoted(title)}, {periods} became missing.")
        if np.isnan(values).all():
            if incomplete:
                self._collection.too_sparse(title, frequency, how)
            return None
        about = self.table.about(measured.column)
        of_label, (unit, scale) = self._about_label(label, cells if rows is None else rows)
        if measured.unit and not (label and unit):
            unit = measured.unit
        if scale and measured.scale == 1 and units.all_whole(measured.values[cells]):
            values = units.scaled(values, scale)
        else:
            scale = measured.scale
        if builds_up(title, about or of_label):
            unit, remark = averaging.of_amounts(title, unit, calendar, frequency, how)
            remarks += filter(None, [remark])
        series = Series(
            values,
            start,
            title,
            unit if self.options.units is None else self.options.units,
            notes=tuple(remarks),
            times=calendar.times,
            age_origin=calendar.age_origin,
        )
        self._collection.add(series, Source(measured.column, label, about or of_label, scale))
        return title

    def _about_label(self, label: str, rows: Any) -> tuple[str, tuple[str, float | None]]:
        """What the legend, or a column of units, says of the rows under one label."""
        table = self.table
        first = table.cells[rows[0] if label else 0, : self._numeric[0] + 4].tolist()
        named = [
            cell
            for at, cell in enumerate(first)
            if table.headings[at].lower() in ("parameter", "variable", "element")
        ]
        about = self._legend.about(*label.split(": "), *named) if label or named else ""
        for at, cell in enumerate(first):
            states_unit = table.headings[at].lower() in ("unit", "units") and len(cell) <= 60
            if states_unit and (table.column(at)[rows] == cell).all():
                return about, (symbol_of(cell), None)
        return about, measure_in(about)
