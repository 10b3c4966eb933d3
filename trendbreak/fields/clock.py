"""Finding a field's time axis, and the month of each of its steps."""

import re
from typing import TYPE_CHECKING

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from trendbreak.fields.packing import Packing
from trendbreak.sources.readers.formats.model_time import counts_time, spelt_dates
from trendbreak.sources.readers.table import quoted

if TYPE_CHECKING:
    import xarray as xr

_TIME_NAME = re.compile(r"(valid_)?(time|date|year|yr)s?(_?\d+|_counter|_centered)?|t", re.I)
_YEARS = re.compile(r"((calendar|decimal|model)[ _])?(years?|yrs?|a)\b.*|1?|day as .*|y{4}.*", re.I)
_DATE_TEXT = re.compile(r"(-?\d{1,6})(?:-(\d\d?))?(?:$|[-T ])")
_LONGEST_YEARS = 100_000


def time_axis(dataset: "xr.Dataset", dimensions: tuple[str, ...]) -> str | None:
    """The name of the variable that dates one of these dimensions."""

    def claim(name: str) -> tuple[bool, bool, bool]:
        one = dataset.variables[name]
        marked = one.attrs.get("axis") == "T" or one.attrs.get("standard_name") == "time"
        dated = counts_time(str(one.attrs.get("units", ""))) or _holds_dates(one)
        return dated, marked or bool(_TIME_NAME.fullmatch(name)), name in dimensions

    lines = [
        str(name)
        for name, one in dataset.variables.items()
        if one.ndim == 1 and one.dims[0] in dimensions and any(claim(str(name))[:2])
    ]
    return max(lines, key=lambda name: (dataset[name].size > 1, claim(name)), default=None)


def months_of(dataset: "xr.Dataset", name: str) -> Ints:
    """Each step's month, counted from January of year 0."""
    time = dataset.variables[name]
    units = str(time.attrs.get("units", "")).strip()
    stamps = _middles(dataset, time)
    if counts_time(units):
        months = _spelt(spelt_dates(stamps, units, str(time.attrs.get("calendar", "")).lower()))
    elif stamps.dtype.kind == "M":
        _require(not np.isnat(stamps).any(), name)
        months = stamps.astype("datetime64[M]").astype(np.int64) + 12 * 1970
    elif stamps.dtype.kind == "f":
        if not _YEARS.fullmatch(units):
            raise InputError(
                f"The time axis {quoted(name)} counts {quoted(units)} from no date. Give it "
                "units such as “days since 1850-01-01”."
            )
        _require(bool((np.abs(stamps) < 1e8).all()), name)
        months = _from_numbers(stamps)
    elif _holds_dates(time):
        months = np.array([12 * one.year + one.month - 1 for one in stamps])
    else:
        months = _spelt(stamps.astype(str).tolist())
    _require(int(np.ptp(months)) < 12 * _LONGEST_YEARS, name)
    return months


def _holds_dates(variable: "xr.Variable") -> bool:
    if variable.dtype.kind == "O" and variable.size:
        return hasattr(variable.values[0], "month")
    return variable.dtype.kind == "M"


def _middles(dataset: "xr.Dataset", time: "xr.Variable") -> np.ndarray:
    """Some models stamp a mean with the end of its interval, which is already the next month."""

    def loaded(one: "xr.Variable") -> np.ndarray:
        packing = Packing.of(one.attrs, np.dtype(int))
        is_count = one.dtype.kind in "iuf"
        return one.values.astype(float) * packing.scale + packing.offset if is_count else one.values

    stamps = loaded(time)
    bounds = dataset.variables.get(str(time.attrs.get("bounds", time.encoding.get("bounds"))))
    if bounds is None or bounds.shape != (len(stamps), 2):
        return stamps
    first, last = loaded(bounds).T
    if first.dtype.kind != stamps.dtype.kind or not ((first <= stamps) & (stamps <= last)).all():
        return stamps
    middles = first + (last - first) / 2
    return middles if len(np.unique(middles)) == len(stamps) else stamps


def _spelt(dates: list[str]) -> Ints:
    months = []
    for date in dates:
        if (match := _DATE_TEXT.match(date)) is None:
            raise InputError(f"The field's time, {quoted(date)}, is not understood.")
        months.append(12 * int(match[1]) + int(match[2] or 1) - 1)
    return np.array(months)


def _from_numbers(stamps: Floats) -> Ints:
    """Years, decimal years, YYYYMM or YYYYMMDD."""
    for divisor in (1, 100):
        year, month = np.divmod(np.floor(stamps / divisor), 100)
        if ((year >= 1000) & (year < 3000) & (month >= 1) & (month <= 12)).all():
            return (12 * year + month - 1).astype(np.int64)
    return np.floor(12 * stamps + 0.07).astype(np.int64)  # 1850.08 is February


def _require(is_sound: bool, name: str) -> None:
    if not is_sound:
        raise InputError(
            f"The time axis {quoted(name)} has missing or impossible values: it may be damaged."
        )
