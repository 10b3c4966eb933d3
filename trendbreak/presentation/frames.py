"""Series and results as dated pandas tables."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from analytics.arrays import Floats
from analytics.dates import moment_of, time_of
from analytics.errors import InputError
from analytics.series import Series
from trendbreak.result_data import Record, ResultData
from trendbreak.specs.mistakes import suggestion

ERROR_SUFFIX = " (standard error)"

_HOLDS_DATES = re.compile(r"(^|_)(dates?|start|end|set|interval|within|gap|span)(_|$)")
_ROUNDING = np.timedelta64(30, "m")  # of a day that is kept to four decimals of a year
_CURVES = re.compile(r"(^|_)(fitted|signals?|level|spread|band|season|cycle|curve)(_|$)")


@dataclass(frozen=True)
class _Clock:
    """Turns decimal years into timestamps, where the calendar has them and they mean something."""

    stamps: bool
    regular: bool

    @classmethod
    def of(cls, years: Floats, *, regular: bool, age_origin: float | None) -> Self:
        if age_origin is not None or not len(years):
            return cls(False, regular)
        if regular:
            return cls(bool(years[0] >= 1 and years[-1] < 10_000), regular)
        return cls(bool(years[0] >= 1600 and years[-1] < 2500 and (years % 1).any()), regular)

    def index(self, years: Floats) -> pd.Index:
        if not self.stamps:
            return pd.Index(years if (years % 1).any() else years.astype(np.int64), name="year")
        if self.regular:
            moments = (np.rint(years * 12).astype(np.int64) - 1970 * 12).astype("datetime64[M]")
        else:
            moments = np.array([moment_of(time) for time in years.tolist()], "datetime64[s]")
            days = (moments + _ROUNDING).astype("datetime64[D]")
            moments = days if (moments - days <= _ROUNDING).all() else moments
        return pd.DatetimeIndex(moments.astype("datetime64[s]"), name="time")

    def dated(self, value: Any) -> Any:
        """A date of a result, or a list of them, as the index has it. Others stay as they are."""
        if isinstance(value, Mapping):
            return {key: self.dated(inner) for key, inner in value.items()}
        if isinstance(value, list | tuple):
            return type(value)(map(self.dated, value))
        try:
            return self.index(np.array([time_of(value)]))[0] if isinstance(value, str) else value
        except InputError:
            return value


def series_frame(columns: Sequence[Series]) -> pd.DataFrame:
    """Series at the same times. Stated errors follow the values, in a column of their own."""
    first = columns[0]
    clock = _Clock.of(first.years, regular=first.times is None, age_origin=first.age_origin)
    return _frame(columns, {}, clock.index(first.years), first.age_origin)


def sample_frame(result: ResultData) -> pd.DataFrame:
    """The data, and each curve that was fitted to them."""
    index = _clock(result).index(result.sample.times)
    names = [one.name for one in result.data]
    curves = {
        name: curve
        for key, value in result
        if _CURVES.search(key)
        for name, curve in _curves(key, value, names, len(index))
    }
    return _frame(result.data, curves, index, result.sample.age_origin)


def records_frame(result: ResultData, part: str) -> pd.DataFrame:
    """One of a result's lists, such as its `breaks`, with a row for each entry."""
    parts = {
        key: value
        for key, value in result
        if key != "data" and isinstance(value, list) and all(isinstance(x, Record) for x in value)
    }
    if part not in parts:
        hint = suggestion(part, [key for key, value in parts.items() if value])
        raise InputError(f"This result has no table “{part!s:.40}”. {hint}", "part")
    return rows_frame(result, [one.model_dump() for one in parts[part]])


def rows_frame(result: ResultData, rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """Nested fields become columns, as do the two ends of an interval."""
    clock = _clock(result)
    return pd.DataFrame([dict(_cells(row, clock)) for row in rows])


def _clock(result: ResultData) -> _Clock:
    sample = result.sample
    regular = sample.irregular_times is None
    return _Clock.of(sample.times, regular=regular, age_origin=sample.age_origin)


def _frame(
    series: Sequence[Any], curves: Mapping[str, Floats], index: pd.Index, age_origin: float | None
) -> pd.DataFrame:
    columns, units = {}, {}
    for one in series:
        name = f"{one.name} (data)" if one.name in curves else one.name
        for title, values in ((name, one.values), (name + ERROR_SUFFIX, one.errors)):
            if values is not None:
                columns[title], units[title] = np.array(values, dtype=float), one.units
    frame = pd.DataFrame(columns | dict(curves), index=index)
    frame.attrs["units"] = units
    if age_origin is not None:
        frame.attrs["age_origin"] = age_origin
    return frame


def _curves(key: str, value: Any, names: list[str], length: int) -> Iterator[tuple[str, Floats]]:
    if isinstance(value, Record):
        for inner, part in value:
            yield from _curves(f"{key}_{inner}", part, names, length)
    elif not isinstance(value, list) or not value:
        return
    elif isinstance(value[0], list):
        for name, part in zip(names, value, strict=False):
            yield from _curves(f"{name} ({key})", part, names, length)
    elif length / 2 < len(value) <= length and all(isinstance(x, float | None) for x in value):
        # A shorter curve leaves out the first periods, which served as lags.
        yield key, np.array([np.nan] * (length - len(value)) + value, dtype=float)


def _cells(row: Mapping[str, Any], clock: _Clock, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in row.items():
        name = f"{prefix}{key}"
        if isinstance(value, Mapping):
            yield from _cells(value, clock, f"{name}_")
            continue
        value = clock.dated(value) if _HOLDS_DATES.search(key) else value
        if isinstance(value, tuple) or (value is None and key.endswith("interval")):
            yield from zip((f"{name}_low", f"{name}_high"), value or (None, None), strict=False)
        else:
            yield name, value
