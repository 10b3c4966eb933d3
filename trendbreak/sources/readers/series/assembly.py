"""Builds a table's series: numbers, missing values, scale and units, placed on the calendar."""

from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency
from analytics.series import Series
from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.reading import Reading, Understood
from trendbreak.sources.readers.series.by_month import PartColumns
from trendbreak.sources.readers.series.spacing import Calendar, calendar_of
from trendbreak.sources.readers.table import Notes, Table, Whole, counted, listed, quoted
from trendbreak.sources.readers.tables.headers import distinct
from trendbreak.sources.readers.times.stamps import Stamps
from trendbreak.sources.readers.values import units
from trendbreak.sources.readers.values.columns import main_first
from trendbreak.sources.readers.values.missing import blank_codes
from trendbreak.sources.readers.values.numbers import Column, Numbers


class Assembly:
    def __init__(self, table: Table, numbers: Numbers, numeric: list[int], notes: Notes) -> None:
        self.table = table
        self.options = numbers.options
        self.notes = notes
        self._numbers = numbers
        self._numeric = numeric
        self._series: dict[str, Series] = {}
        self._missing: dict[str, int] = {}
        self._scales: dict[str, float] = {}
        self._units: dict[str, str] = {}
        self._main: str | None = None

    def add_long(self, stamps: Stamps) -> None:
        calendar = self._calendar(stamps)
        values = self._values({self.table.name(at): [at] for at in self._numeric})
        for name in list(values):
            self._add(name, values.pop(name), calendar, name)

    def add_by_month(self, stamps: Stamps, parts: PartColumns) -> None:
        years = calendar_of(stamps, self.table, self.options, self.notes)
        count, frequency = len(parts.columns), parts.frequency
        slots = (years.slots[:, None] * count + np.arange(count)).ravel()
        calendar = Calendar(years.start.first(frequency), years.length * count, slots)
        self._tell_averaging(calendar)
        extras = {self.table.name(at): [at] for at in self._numeric if at not in parts.columns}
        main = distinct([*extras, frequency.adjective.capitalize()])[-1]
        values = self._values({main: parts.columns} | extras)
        self._add(main, values.pop(main), calendar, main)
        for name, column in values.items():
            self._add(name, column, years, name, Frequency.ANNUAL)
        self._main = main
        if kept := [name for name in extras if name in self._series]:
            self.notes.tell(f"These columns are annual series, chosen by name: {listed(kept)}.")

    def add_groups(self, stamps: Stamps, by: list[int], labels: list[str], groups: Whole) -> None:
        """One series for each label and column, all on the calendar that their rows span."""
        numeric = [at for at in self._numeric if at not in by]
        _, firsts, times = np.unique(stamps.moments, return_index=True, return_inverse=True)
        require_table_size(len(firsts), len(labels) * len(numeric))
        keys = groups * len(firsts) + times
        _, once = np.unique(keys, return_index=True)
        if len(once) < len(keys):
            row = int(np.setdiff1d(np.arange(len(keys)), once)[0])
            earlier = self.table.where(int(np.argmax(keys == keys[row])))
            reason = f"duplicate period for {quoted(labels[groups[row]])}: it is also on {earlier}."
            raise self.table.refusal(row, f"{reason} Keep one row for each period.")
        shared = Stamps(
            stamps.months[firsts],
            stamps.grain,
            None if stamps.days is None else stamps.days[firsts],
        )
        calendar = self._calendar(shared, firsts)
        for name, values in self._values({self.table.name(at): [at] for at in numeric}).items():
            wide = np.full((len(labels), len(firsts)), np.nan)
            wide[groups, times] = values
            for at in range(len(labels)):
                title = labels[at] if len(numeric) == 1 else f"{labels[at]}: {name}"
                self._add(title, wide[at], calendar, name)
        self.notes.tell(
            f"The rows were split by {listed([self.table.name(at) for at in by])} into "
            f"{listed(labels)}."
        )

    def reading(self, understood: Understood) -> Reading:
        if not self._series:
            raise self.table.refusal(0, "the table has no values: every one is missing.")
        order = main_first({name: one.values for name, one in self._series.items()})
        order.sort(key=lambda name: name != self._main)
        main = self._series[order[0]]
        span = main.without_missing_ends()
        return Reading(
            {name: self._series[name] for name in order},
            replace(
                understood,
                decimal="comma" if "comma" in self._numbers.marks_used else "point",
                frequency=main.frequency,
                span=(str(span.start), str(span.end)),
                units=main.units,
                scale=self._scales.get(order[0], self.options.scale or 1.0),
                missing=self._missing,
            ),
        )

    def _calendar(self, stamps: Stamps, rows: Whole | None = None) -> Calendar:
        table = self.table if rows is None else self.table.only(rows)
        calendar = calendar_of(stamps, table, self.options, self.notes)
        self._tell_averaging(calendar)
        return calendar

    def _frequency(self, calendar: Calendar) -> Frequency:
        own = calendar.start.frequency
        wanted = Frequency[self.options.frequency.upper()] if self.options.frequency else own
        if wanted > own:
            raise InputError(
                f"The file is {own.adjective}, and cannot be made {wanted.adjective}.", "frequency"
            )
        return wanted

    def _tell_averaging(self, calendar: Calendar) -> None:
        wanted, own = self._frequency(calendar), calendar.start.frequency
        if calendar.needs is not None:
            self.notes.caution(
                f"Daily or weekly values were averaged to {wanted.noun}s. A month needs 80% of its "
                "values to count."
            )
        elif wanted < own:
            self.notes.caution(f"The {own.adjective} values were averaged to {wanted.noun}s.")

    def _values(self, wanted: dict[str, list[int]]) -> dict[str, Floats]:
        """Each name's numbers, row by row; several columns under one name are interleaved."""
        columns = {name: self._column(indices) for name, indices in wanted.items()}
        self._missing = blank_codes(columns, self.table, self.options, self.notes)
        stated, general = units.stated_scales(self.table), units.stated_units(self.table)
        several = units.states_several(self.table)
        whole = {name: units.all_whole(column.values) for name, column in columns.items()}
        values = {}
        for name, indices in wanted.items():
            found = stated.get(indices[0]) if whole[name] else None
            found = found or (stated.get(None) if all(whole.values()) else None)
            self._scales[name] = self.options.scale or found or 1.0
            self._units[name] = units.own_units(self.table, indices[0]) or general
            general = "" if several else general
            values[name] = columns.pop(name).values
            if self._scales[name] != 1:
                values[name] = units.scaled(values[name], self._scales[name])
        for scale in sorted(set(self._scales.values()) - {1.0}):
            reason = "" if self.options.scale else ", the unit in which the file stores them"
            self.notes.tell(f"Values were multiplied by {scale:g}{reason}.")
        if empty := [name for name, one in values.items() if np.isnan(one).all()]:
            named = [name for name in empty if self.table.headings[wanted[name][0]]]
            if named:
                self.notes.tell(f"Columns without any value were left out: {listed(named)}.")
        return values

    def _column(self, indices: list[int]) -> Column:
        first, *others = (self._numbers.column(at) for at in indices)
        if not others:
            return first
        values = np.column_stack([first.values, *(one.values for one in others)]).ravel()
        return Column(values, sum((one.words for one in others), first.words))

    def _add(
        self,
        title: str,
        values: Floats,
        calendar: Calendar,
        column: str,
        frequency: Frequency | None = None,
    ) -> None:
        frequency = frequency or self._frequency(calendar)
        placed, start, incomplete = calendar.placed(values, frequency)
        remarks: tuple[str, ...] = ()
        if incomplete:
            periods = counted(incomplete, f"incomplete {frequency.noun}")
            remarks = (f"In {quoted(title)}, {periods} became missing.",)
        if np.isnan(placed).all():
            if incomplete and len(self._numeric) == 1:
                raise InputError(
                    f"No {frequency.noun} has enough values to be averaged.", "frequency"
                )
            return
        if not self._series:
            self.notes.told.extend(remarks)
        unit = self._units[column] if self.options.units is None else self.options.units
        self._series[title] = Series(placed, start, title, unit, notes=remarks)
