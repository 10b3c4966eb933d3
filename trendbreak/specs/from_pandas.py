"""A pandas Series or an xarray DataArray as a series spec, read by the rules for files."""

from collections.abc import Mapping
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from analytics.arrays import Floats
from analytics.errors import InputError
from trendbreak.settings import require_within_limit
from trendbreak.sources.finer_rows import read_for_steps
from trendbreak.sources.readers.indexed import Index, read_indexed
from trendbreak.specs.mistakes import validated
from trendbreak.specs.reading import ReadOptions


def series_spec(series: Any, settings: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """`settings` are the spec's other keys. Its `read` and `errors` are used up here."""
    rest = {key: value for key, value in (settings or {}).items() if key != "values"}
    series, index = _with_index(series)
    options = validated(ReadOptions, rest.pop("read", None) or {})
    if options.fill_gaps is None and _has_periods(series.index, rest.get("steps")):
        options = options.model_copy(update={"fill_gaps": True})
    units = series.attrs.get("units")
    if isinstance(units, Mapping):  # a table's, by column, which pandas copies to each
        units = units.get(series.name)
    read = partial(
        read_indexed,
        index,
        _numbers(series),
        _errors(rest.pop("errors", None), series),
        "Series" if series.name is None else str(series.name)[:200].strip() or "Series",
        units[:60] if isinstance(units, str) else "",
    )
    found = read_for_steps(read, options, rest.get("steps"))
    require_within_limit(len(found), "max_observations", "observations")
    origin = series.attrs.get("age_origin", found.age_origin)
    dating: dict[str, Any] = {"start": str(found.start)}
    if found.times is not None:
        dating = {"times": found.times.tolist(), "age_origin": origin}
    spec = {
        "values": found.values.tolist(),
        **({} if rest.keys() & {"start", "times"} else dating),
        "errors": None if found.errors is None else found.errors.tolist(),
        "name": None if series.name is None else found.name,
        "units": found.units[:60] or None,
        "notes": list(found.notes) or None,
    }
    return {key: value for key, value in spec.items() if value is not None} | rest


def _with_index(given: Any) -> tuple[pd.Series, Index]:
    if isinstance(given, pd.DataFrame):
        if given.shape[1] != 1:
            raise InputError(
                f"The DataFrame has {given.shape[1]} columns. Pass one, as in frame[name]."
            )
        given = given.iloc[:, 0]
    series, about = (given, {}) if isinstance(given, pd.Series) else _from_xarray(given)
    if series.empty:
        raise InputError("The pandas Series is empty. Pass one with values.")
    units, calendar = (str(about.get(key, "")) for key in ("units", "calendar"))
    return series, Index(_labels(series.index), str(series.index.name or ""), units, calendar)


def _from_xarray(array: Any) -> tuple[pd.Series, Mapping[str, Any]]:
    """The values along the one dimension, and the attributes of its coordinate."""
    array = array.squeeze() if array.size > 1 else array
    if array.ndim != 1:
        raise InputError(
            f"The DataArray has the dimensions ({', '.join(map(str, array.dims))}), and a series "
            "has time alone. Select or average the others, or pass it as a field."
        )
    along = [one for one in array.coords.values() if one.ndim == 1]
    if not along:
        raise InputError("The DataArray has no time coordinate. Assign one with assign_coords.")
    time = min(along, key=lambda one: one.name not in array.dims)
    name = array.name if array.name is not None else array.attrs.get("long_name")
    series = pd.Series(array.values, pd.Index(time.values, name=time.name), name=name)
    series.attrs = dict(array.attrs)
    return series, time.attrs


def _has_periods(index: pd.Index, steps: Any) -> bool:
    """Whether what the index skips is a gap, however much that is."""
    names = (
        one.get("step") if isinstance(one, Mapping) else getattr(one, "step", None)
        for one in steps or []
    )
    interpolated = "interpolate" in names and _is_coarse(index)
    return interpolated or _period_unit(index) in ("Y", "A", "Q", "M")


def _is_coarse(index: pd.Index) -> bool:
    if isinstance(index, pd.DatetimeIndex):
        return (12 * index.year + index.month).is_unique
    return index.dtype.kind in "iu"


def _period_unit(index: pd.Index) -> str:
    return index.freqstr.lstrip("0123456789")[0] if isinstance(index, pd.PeriodIndex) else ""


def _numbers(series: pd.Series) -> Floats:
    if series.dtype.kind in "fiuO":
        try:
            return pd.to_numeric(series).to_numpy(dtype=float, na_value=np.nan)
        except (TypeError, ValueError):
            pass
    raise InputError(
        "The pandas Series holds values that are not real numbers. Convert them with "
        'pd.to_numeric(series, errors="coerce").'
    )


def _errors(errors: Any, series: pd.Series) -> Floats | None:
    if errors is None:
        return None
    if isinstance(errors, pd.Series) and errors.index.is_unique:
        errors = errors.reindex(series.index)
    if np.shape(errors) != series.shape:
        raise InputError(
            f"“values” and “errors” differ in length: {len(series):,} and {np.size(errors):,}. "
            "Give one of the errors for each value.",
            "errors",
        )
    return _numbers(pd.Series(np.asarray(errors)))


def _labels(index: pd.Index) -> Any:
    if isinstance(index, pd.MultiIndex) and _is_year_and_month(index):
        return [f"{year}-{month:02d}" for year, month in index]
    if isinstance(index, pd.MultiIndex) or index.hasnans:
        raise _unreadable_index()
    if isinstance(index, pd.PeriodIndex):
        spelling = {"Y": "{0}", "A": "{0}", "Q": "{0}Q{2}", "M": "{0}-{1:02d}"}
        if pattern := spelling.get(_period_unit(index)):
            return [pattern.format(one.year, one.month, (one.month + 2) // 3) for one in index]
        index = index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return np.datetime_as_string(index.tz_localize(None).to_numpy(), "s")
    labels = index.tolist()
    if all(isinstance(label, Real) and not isinstance(label, bool) for label in labels):
        return np.array(labels, dtype=float)
    if all(hasattr(label, "month") and hasattr(label, "isoformat") for label in labels):
        return [label.isoformat() for label in labels]
    if all(isinstance(label, str) for label in labels):
        return [label.strip() for label in labels]
    raise _unreadable_index()


def _is_year_and_month(index: pd.MultiIndex) -> bool:
    """As grouping by the two gives. Four quarters or seasons would pass for months unless named."""
    if [kind.kind for kind in index.dtypes] != ["i", "i"]:
        return False
    months = index.get_level_values(1)
    is_named = str(index.names[1]).lower() == "month"
    return months.min() >= 1 and (months.max() == 12 or (is_named and months.max() < 12))


def _unreadable_index() -> InputError:
    return InputError(
        "The index of the pandas Series cannot be read as time. Give every value a year, a date "
        "or a period, all of one kind."
    )
