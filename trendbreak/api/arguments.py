"""From a function's arguments to its spec."""

import os
import re
import sys
from collections.abc import Iterable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from analytics.errors import InputError
from trendbreak.registry import find_analysis
from trendbreak.runner import run
from trendbreak.sources import catalog
from trendbreak.sources.readers.vocabulary import names_time
from trendbreak.specs.fields import date_as_text
from trendbreak.specs.gridded import FieldSpec
from trendbreak.specs.series import SeriesSpec
from trendbreak.specs.versions import latest

_ONE_OR_MORE = ("dates", "fixed")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def analyse(analysis: str, arguments: Mapping[str, Any]) -> Any:
    return run(spec_of(analysis, arguments))


def spec_of(analysis: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """An argument that is None is left to the spec."""
    spec = {name: value for name, value in arguments.items() if value is not None}
    undated: list[dict[str, Any]] = []
    for name, field in find_analysis(analysis).spec.model_fields.items():
        if name not in spec:
            continue
        kind, given = field.annotation, spec[name]
        if kind is FieldSpec:
            spec[name] = field_spec(given)
        elif kind is SeriesSpec:
            spec[name] = series_spec(given, name)
            undated += filter(_is_undated, [spec[name]])
        elif kind == list[SeriesSpec]:
            spec[name] = [series_spec(one, f"{name}.{at}") for at, one in enumerate(_each(given))]
            undated += filter(_is_undated, spec[name])
        elif name in _ONE_OR_MORE and _is_single(given):
            spec[name] = [given]
    if undated and "start" in spec:
        start = _first_period(spec.pop("start"))
        for series in undated:
            series["start"] = start
    if isinstance(spec.get("series"), list) and isinstance(spec.get("breaks"), Real):
        spec["breaks"] = [spec["breaks"]] * len(spec["series"])
    return latest({"analysis": analysis, **spec})


def sweep_spec(base: Any, vary: Any) -> dict[str, Any]:
    """The base's settings, and those that vary, may be given as its own function takes them."""
    if isinstance(base, Mapping) and isinstance(vary, Mapping):
        name = find_analysis(base.get("analysis")).name

        def as_setting(path: str, value: Any) -> Any:
            setting = spec_of(name, {path: value}).get(path)
            return date_as_text(setting) if path.endswith(("start", "end", "date")) else setting

        vary = {
            path: values if _is_single(values) else [as_setting(path, one) for one in values]
            for path, values in vary.items()
        }
        base = spec_of(name, base)
    return latest({"analysis": "sweep", "base": base, "vary": vary})


def series_spec(given: Any, path: str = "series") -> Any:
    """Whatever is not recognised is passed on, for the spec to take or to refuse."""
    if isinstance(given, str | os.PathLike):
        return _named(given, (entry.id for entry in catalog.entries()))
    if (columns := _columns(given)) is not None:
        if len(columns) == 2 and _states_errors(*columns):
            return {"values": columns[0], "errors": columns[1]}
        if len(columns) != 1:
            raise InputError(
                f"“{path}” is a table of {len(columns)} columns, and must be one series. Pass one "
                f"column{_such_as(columns)}, with the time as its index.",
                path,
            )
        given = columns[0]
    if isinstance(given, Mapping) and given and not any(isinstance(key, str) for key in given):
        import pandas as pd

        return pd.Series(given)  # values by their years or dates
    if isinstance(given, Mapping):
        spec = dict(given)
        if "field" in spec:
            spec["field"] = field_spec(spec["field"])
        for key in spec.keys() & {"mean_of", "sum_of"}:
            spec[key] = [series_spec(one, f"{path}.{key}") for one in _each(spec[key])]
        return spec
    if isinstance(given, np.ma.MaskedArray):  # netCDF4's, whose hidden values are fill codes
        return {"values": np.ma.filled(given.astype(float), np.nan)}
    if isinstance(given, list | tuple | range):
        return {"values": given}
    if _is(given, "pandas", "Series") or _is(given, "xarray", "DataArray"):
        return _without_times(given) if _lacks_times(given) else given
    return {"values": np.asarray(given)} if hasattr(given, "__array__") else given


def field_spec(given: Any) -> Any:
    if not isinstance(given, str | os.PathLike):
        return given
    from trendbreak.fields.catalog import field_entries

    return _named(given, field_entries())


def as_year(date: Any) -> Any:
    """For an analysis of yearly means: the year in which a day falls. Periods stay as they are."""
    text = date_as_text(date)
    return text[:4] if isinstance(text, str) and _DAY.match(text) else text


def _first_period(start: Any) -> Any:
    if as_year(start) != date_as_text(start):
        raise InputError(
            "A day as “start” does not say how far apart the array's values are. Give the first "
            'period, such as 1950, "1950Q1" or "1950-01", or pass a pandas Series with its times.',
            "start",
        )
    return int(start) if isinstance(start, float) and start.is_integer() else start


def _named(given: str | os.PathLike[str], ids: Iterable[str]) -> dict[str, Any]:
    """Text that is neither an id nor a file is taken for whichever it looks like."""
    if isinstance(given, str):
        is_bare = not Path(given).suffix and len(Path(given).parts) < 2
        if given in ids or (is_bare and not os.path.isfile(given)):  # noqa: PTH113  (never raises)
            return {"catalog": given}
    return {"file": os.path.expanduser(given)}  # noqa: PTH111  (never raises)


def _each(given: Any) -> list[Any]:
    if (columns := _columns(given)) is not None:
        return columns
    if isinstance(given, list | tuple) and not any(isinstance(one, Real) for one in given):
        return list(given)
    return [given]


def _columns(given: Any) -> list[Any] | None:
    if _is(given, "pandas", "DataFrame") or _is(given, "xarray", "Dataset"):
        return [column for _, column in given.items()]
    if isinstance(given, np.ndarray) and given.ndim == 2:
        return list(given.T)
    return None


def _states_errors(values: Any, errors: Any) -> bool:
    """As in the tables of `read`."""
    from trendbreak.presentation.frames import ERROR_SUFFIX

    return getattr(errors, "name", None) == f"{getattr(values, 'name', None)}{ERROR_SUFFIX}"


def _such_as(columns: list[Any]) -> str:
    names = (getattr(column, "name", None) for column in columns)
    name = next((one for one in names if not (names_time(str(one)) or one == "month")), None)
    return "" if name is None else f", such as table[{name!r:.60}]"


def _lacks_times(given: Any) -> bool:
    if _is(given, "pandas", "Series"):
        return _is(given.index, "pandas", "RangeIndex") and given.index[:1].tolist() == [0]
    return given.ndim == 1 and not any(coordinate.ndim for coordinate in given.coords.values())


def _without_times(given: Any) -> dict[str, Any]:
    units = given.attrs.get("units")
    if isinstance(units, Mapping):
        units = units.get(given.name)
    return {
        "values": np.asarray(given),
        "name": None if given.name is None else str(given.name)[:200],
        "units": units[:60] if isinstance(units, str) else None,
    }


def _is_undated(series: Any) -> bool:
    return (
        isinstance(series, dict)
        and isinstance(series.get("values"), list | tuple | range | np.ndarray)
        and series.keys().isdisjoint({"start", "times"})
    )


def _is_single(given: Any) -> bool:
    return (
        isinstance(given, str) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0
    )


def _is(given: Any, library: str, kind: str) -> bool:
    """Whoever passes an object has imported its library, so nobody else waits for it."""
    return isinstance(given, getattr(sys.modules.get(library), kind, ()))
