"""What a reader returns: the series or events of a file, and what was understood on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from analytics.errors import InputError
from analytics.periods import Frequency
from analytics.series import Series
from trendbreak.sources.readers.table import ReadRefusal, quoted
from trendbreak.sources.readers.values.uncertainty import StatedErrors
from trendbreak.specs.mistakes import suggestion
from trendbreak.specs.reading import DecimalMark, Layout, Separator, TimeKind


@dataclass(frozen=True)
class Event:
    year: int
    size: float | None = None
    name: str = ""


@dataclass(frozen=True)
class Understood:
    """How the file was read. A field that shares its name with an option is corrected by it.

    An irregular series has no `frequency`. `century_assumed`: the years have two digits.
    """

    layout: Layout = "long"
    table: str = ""
    tables: tuple[str, ...] = ()
    encoding: str | None = None
    separator: Separator | None = None
    decimal: DecimalMark = "point"
    headings: tuple[str, ...] = ()
    header_rows: int = 0
    rows_read: int = 0
    lines_skipped: int = 0
    time_column: str | None = None
    time_kind: TimeKind = "none"
    frequency: Frequency | None = None
    span: tuple[str, str] = ("", "")
    units: str = ""
    scale: float = 1.0
    missing: Mapping[str, int] = field(default_factory=dict)
    century_assumed: bool = False


@dataclass(frozen=True, eq=False)
class Reading:
    """`by_column` starts with the main series. An event list has `events` and no series.

    A column that could not be read is among the `refused`, and says why when it is asked for; it
    may be the `main` one. `errors` has the columns that state other columns' errors.
    `former_names` lead from what earlier versions called a column to its name.
    """

    by_column: Mapping[str, Series]
    understood: Understood
    notes: tuple[str, ...] = ()
    events: tuple[Event, ...] = ()
    main: str | None = None
    refused: Mapping[str, ReadRefusal] = field(default_factory=dict)
    errors: Mapping[str, StatedErrors] = field(default_factory=dict)
    former_names: Mapping[str, str] = field(default_factory=dict)

    @property
    def columns(self) -> list[str]:
        return list(self.by_column)

    def series(self, column: str | None = None, error_column: str | None = None) -> Series:
        """One column, from its first value to its last; by default the main one.

        With an `error_column` it has standard errors. Either of two limits stands for both.
        """
        if not self.by_column:
            raise InputError(
                f"This file is a list of {len(self.events):,} events, not a series. Use it as an "
                "eruption list on the volcano page, or choose another file.",
                "layout",
            )
        series = self.by_column[self._named(column)]
        if error_column is not None:
            series = self._with_errors(series, self._named(error_column, "error_column"))
        return observed(series)

    def alongside(self, series: Series) -> list[Series]:
        """Every series of this one's frequency, all at the same periods or times."""
        return [one for one in self.by_column.values() if one.frequency == series.frequency]

    def error_columns(self, column: str | None = None) -> dict[str, str]:
        """The columns that state this one's errors, each with words for a menu."""
        name = self._named(column) if self.by_column else None
        offered: dict[str, str] = {}
        for title, stated in self.errors.items():
            if name in stated.of and stated.other not in offered:
                offered[title] = f"{title} and {stated.other}" if stated.other else title
        return offered

    def _with_errors(self, series: Series, name: str) -> Series:
        stated, column = self.errors.get(name, StatedErrors()), self.by_column[name]
        if name == series.name or column.frequency != series.frequency:
            raise InputError(
                f"{quoted(name)} cannot be the errors of {quoted(series.name)}. Choose a column "
                "of its uncertainties, or none.",
                "error_column",
                change={"error_column": None},
            )
        widths, source = column.values, quoted(name)
        if stated.other:
            widths = np.abs(self.by_column[stated.other].values - widths)
            source = f"the distance from {source} to {quoted(stated.other)}"
        if (negative := np.flatnonzero((widths < 0) & ~np.isnan(series.values))).size:
            raise InputError(
                f"{source} is negative in {series.date(negative[0] + 1)}, and errors cannot be. "
                "Choose another column, or list that value as a missing-value code.",
                "error_column",
                change={"error_column": None},
            )
        note = f"The standard errors are {source}"
        note += "" if stated.sigmas == 1 else f", divided by {stated.sigmas:.3g}"
        note += ": the file gives no level, and 95% was assumed." if stated.assumed else "."
        return replace(series, errors=widths / stated.sigmas).noting(note)

    def _named(self, column: str | None, setting: str = "column") -> str:
        column = (self.main or self.columns[0]) if column is None else column
        if column in self.by_column:
            return column
        known = {**self.former_names, **{name: name for name in (*self.refused, *self.by_column)}}
        wanted = column.strip().casefold()
        alike = {name for spelling, name in known.items() if spelling.casefold() == wanted}
        name = known.get(column) or (alike.pop() if len(alike) == 1 else None)
        if name is None:
            hint = suggestion(column, self.columns[:200])
            raise InputError(f"The file has no column of numbers “{column[:80]}”. {hint}", setting)
        if name in self.refused:
            raise self.refused[name].error()
        return name


def observed(series: Series) -> Series:
    """From its first value to its last. An irregular series has only the times of its values."""
    series = series.without_missing_ends()
    if series.times is None:
        return series
    kept = ~np.isnan(series.values)
    errors = None if series.errors is None else series.errors[kept]
    return replace(series, values=series.values[kept], times=series.times[kept], errors=errors)
