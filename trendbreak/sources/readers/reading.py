"""What a reader returns: the series or events of a file, and what was understood on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analytics.errors import InputError
from analytics.periods import Frequency
from analytics.series import Series
from trendbreak.specs.mistakes import suggestion
from trendbreak.specs.reading import DecimalMark, Layout, Separator, TimeKind


@dataclass(frozen=True)
class Event:
    year: int
    size: float | None = None
    name: str = ""


@dataclass(frozen=True)
class Understood:
    """How the file was read. A field that shares its name with an option is corrected by it."""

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


@dataclass(frozen=True, eq=False)
class Reading:
    """`by_column` starts with the main series. An event list has `events` and no series."""

    by_column: Mapping[str, Series]
    understood: Understood
    notes: tuple[str, ...] = ()
    events: tuple[Event, ...] = ()

    @property
    def columns(self) -> list[str]:
        return list(self.by_column)

    def series(self, column: str | None = None) -> Series:
        """One column, from its first value to its last; by default the main one."""
        if not self.by_column:
            raise InputError(
                f"This file is a list of {len(self.events):,} events, not a series. Use it as an "
                "eruption list on the volcano page, or choose another file.",
                "layout",
            )
        return self.by_column[self._named(column)].without_missing_ends()

    def _named(self, column: str | None) -> str:
        if column is None:
            return self.columns[0]
        if column in self.by_column:
            return column
        wanted = column.strip().casefold()
        alike = [name for name in self.by_column if name.casefold() == wanted]
        if len(alike) == 1:
            return alike[0]
        hint = suggestion(column, self.columns[:200])
        raise InputError(f"The file has no column of numbers “{column[:80]}”. {hint}", "column")
