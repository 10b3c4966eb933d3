"""Values that come with an index, as in pandas and xarray, put in time by the rules for files."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats
from analytics.series import Series
from trendbreak.sources.readers.interpret import series_of
from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.reading import Understood, observed
from trendbreak.sources.readers.table import TEXT, Notes, Table
from trendbreak.sources.readers.times.time_columns import TimeColumns, TimeSearch
from trendbreak.sources.readers.times.timing import read_time
from trendbreak.sources.readers.values.columns import Columns
from trendbreak.sources.readers.values.unit_words import symbol_of
from trendbreak.sources.readers.vocabulary import names_time
from trendbreak.specs.reading import ReadOptions

_ERRORS = "standard error"


@dataclass(frozen=True, eq=False)
class Index:
    """Times as a file would spell them. `units` may be “ka BP” or “days since 1850-01-01”."""

    labels: Sequence[str] | np.ndarray
    name: str = ""
    units: str = ""
    calendar: str = ""


def read_indexed(
    index: Index, values: Floats, errors: Floats | None, name: str, units: str, options: ReadOptions
) -> Series:
    """The numbers are taken as they are: none is a code or in tenths, unless an option says so."""
    columns = {f"{name} " if name == _ERRORS else name: values}
    columns |= {} if errors is None else {_ERRORS: errors}
    require_table_size(len(values), 1 + len(columns))
    table = Table(
        np.stack([np.asarray(one).astype(TEXT) for one in (index.labels, *columns.values())], 1),
        np.arange(len(values)),
        (index.name if names_time(index.name) else "year", *columns),
        (index.units, *[units] * len(columns)),
        (f"calendar: {index.calendar}",),
        place="position",
        typed=True,
    )
    options = options.model_copy(
        update={
            "layout": "long",
            "scale": options.scale or 1.0,
            "detect_missing": bool(options.detect_missing),
        }
    )
    notes = Notes()
    time = TimeColumns(0, {}, as_text=TimeSearch(table, options).holds_dates(0))
    timing = read_time(table, time, options, notes)
    sorted_columns = Columns(list(range(1, table.width)), [])
    reading = series_of(table, timing, sorted_columns, Understood(), options, notes)
    reading.series(table.headings[1])  # says why, if it has no values
    series = reading.by_column[table.headings[1]]
    stated = reading.by_column.get(_ERRORS)
    series = replace(
        series,
        name=name,
        errors=None if stated is None else stated.values,
        units=units if series.units == symbol_of(units) else series.units,
        notes=(*notes.cautions, *series.notes),
    )
    return series if series.times is None else observed(series)
