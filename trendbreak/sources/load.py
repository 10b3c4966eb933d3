"""From a series' spec to its values."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from analytics.errors import InputError
from analytics.irregular import placed_at
from analytics.periods import Period
from analytics.series import Series
from analytics.steps.checks import joined
from analytics.steps.combine import mean_of, sum_of
from analytics.steps.filter import Filtered
from trendbreak.fields.series import field_series
from trendbreak.locations import DATA
from trendbreak.sources import catalog
from trendbreak.sources.copies import default_copy, stored_series
from trendbreak.sources.entries import Entry
from trendbreak.sources.files import read_file, read_upload, read_with_start
from trendbreak.sources.finer_rows import read_for_steps
from trendbreak.sources.readers import Reading, ReadOptions
from trendbreak.sources.stand_ins import stand_in_series
from trendbreak.sources.steps import apply_filter, apply_step
from trendbreak.specs.mistakes import validated
from trendbreak.specs.series import SeriesSpec
from trendbreak.specs.steps import Filter

_SAYS_NOTHING = re.compile(r"daily|monthly|quarterly|column \d+", re.IGNORECASE)


@dataclass(frozen=True)
class Prepared:
    """A series after its steps, and what each of its filters did."""

    series: Series
    filters: tuple[Filtered, ...]


def load_series(spec: SeriesSpec) -> Series:
    return prepare(spec).series


def prepare(spec: SeriesSpec) -> Prepared:
    series = _source(spec)
    series = replace(
        series,
        values=series.values.copy(),  # sources are remembered, and callers may write
        name=spec.name or series.name,
        units=series.units if spec.units is None else spec.units,
    )
    filters = []
    for index, step in enumerate(spec.steps or []):
        with _blaming(f"steps.{index}"):
            if isinstance(step, Filter):
                filters.append(apply_filter(series, step, partial(_load_for, step, index)))
                series = filters[-1].after
            else:
                series = apply_step(series, step)
    return Prepared(replace(series, name=spec.name or series.name), tuple(filters))


def parse_series(given: Any) -> SeriesSpec:
    """Check a series that comes from a browser: it may name no local file."""
    from trendbreak.specs.parse import screen  # which imports the analyses, which import this

    screen(given, allow_files=False)
    return validated(SeriesSpec, given)


def upload_columns(series: Mapping[str, Any]) -> list[str]:
    """The columns of an uploaded series' file, the main one first."""
    return upload_reading(series).columns


def upload_reading(series: Mapping[str, Any]) -> Reading:
    """An uploaded series' file, even while its other settings are invalid."""
    source = {key: series[key] for key in ("upload", "read", "start") if key in series}
    return reading_of(parse_series(source))


def reading_of(spec: SeriesSpec) -> Reading:
    """All that is in the file behind an `upload`, a `stand_in` or a `file`."""
    if spec.file is not None:
        return read_with_start(partial(read_file, Path(spec.file)), spec.read, spec.start)
    if spec.catalog is not None and spec.stand_in is not None:
        return read_upload(spec.stand_in, spec.read or catalog.entry(spec.catalog).read)
    return read_with_start(partial(read_upload, spec.upload or ""), spec.read, spec.start)


def _source(spec: SeriesSpec) -> Series:
    if spec.catalog is not None:
        return _catalogued(spec.catalog, spec)
    if spec.mean_of is not None:
        return mean_of(_members("mean_of", spec.mean_of))
    if spec.sum_of is not None:
        return sum_of(_members("sum_of", spec.sum_of))
    if spec.field is not None:
        return field_series(spec.field, spec.region, spec.point)
    if spec.values is not None:
        return _given(spec)

    def read(options: ReadOptions) -> Series:
        return _column(reading_of(spec.model_copy(update={"read": options})), spec)

    return read_for_steps(read, spec.read, spec.steps)


def _given(spec: SeriesSpec) -> Series:
    series = Series(
        np.array(spec.values, dtype=float),
        Period.parse(spec.start or "1"),
        name=spec.name or "Series",
        source="Values in the spec",
        errors=None if spec.errors is None else np.array(spec.errors, dtype=float),
        age_origin=spec.age_origin,
        notes=tuple(spec.notes or ()),
    )
    if spec.times is None:
        return series
    series = placed_at(series, np.array(spec.times))
    every_year = np.array_equal(series.years, series.start.year + np.arange(len(series)))
    return replace(series, times=None) if every_year else series


def _members(key: str, specs: Sequence[SeriesSpec]) -> list[Series]:
    members = []
    for index, spec in enumerate(specs):
        try:
            members.append(load_series(spec))
        except InputError as error:
            raise error.under(f"{key}.{index}") from error
    return members


def _load_for(step: Filter, index: int, spec: SeriesSpec) -> Series:
    try:
        return load_series(spec)
    except InputError as error:
        key = "modes" if spec in step.modes else "lags_from"
        raise error.under(f"steps.{index}.{key}.{getattr(step, key).index(spec)}") from error


@contextmanager
def _blaming(setting: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.field = setting
        raise


def _column(reading: Reading, spec: SeriesSpec) -> Series:
    series = reading.series(spec.column, spec.error_column)
    has_gaps = np.isnan(reading.by_column[series.name].values).any()
    if _SAYS_NOTHING.fullmatch(series.name):
        series = replace(series, name=f"{Path(series.source).stem}, {series.name.lower()}")
    # A number that was taken for a code may have been real, so results say so.
    codes = [code for code in reading.understood.missing if any(map(str.isdigit, code))]
    if codes and has_gaps:
        return series.noting(
            f"In “{series.source}”, {joined(codes[:5])} stood for a missing value."
        )
    return series


def _catalogued(id: str, spec: SeriesSpec) -> Series:
    if spec.download is not None:  # a copy outlives its entry
        return stored_series(id, spec.download)
    entry = catalog.entry(id)
    if spec.stand_in is not None:
        if entry.bundled and entry.file is None:
            raise InputError(f"“{entry.title}” is bundled, so it takes no stand-in. Remove that.")
        return stand_in_series(entry, reading_of(spec), spec.column, spec.error_column)
    if entry.file is not None:
        return entry.series_in(read_file(entry.file, entry.read))
    if entry.bundled:
        return entry.labelling(_bundled(id))
    return _first_copy(entry)


def _first_copy(entry: Entry) -> Series:
    """An id alone means the first copy, so that no later download changes what it computes."""
    if stored := default_copy(entry.id):
        return stored_series(entry.id, stored.hash)
    raise InputError(
        f"“{entry.title}” is not downloaded yet. Download or upload it on the data page, or run: "
        f"trendbreak catalog download {entry.id}"
    )


@cache
def _bundled(id: str) -> Series:
    """Its file has a period or a decimal year, the value, and perhaps its standard error."""
    header, *lines = (DATA / "series" / f"{id}.csv").read_text(encoding="utf-8").split()
    dates, *columns = zip(*(line.split(",") for line in lines), strict=True)
    values, *errors = (np.array([float(cell or "nan") for cell in column]) for column in columns)
    stated = errors[0] if errors else None
    if header.startswith("year"):
        return Series.at_times(values, np.array(dates, dtype=float), errors=stated)
    return Series(values, Period.parse(dates[0]), errors=stated)
