"""A pandas Series as a series spec. Periods that its index skips become missing values."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from trendbreak.settings import require_within_limit

# In years. Decimal years are often rounded to two places.
_ROUNDING = 0.011
_LATEST_YEAR = 9_999_999


def series_spec(series: pd.Series) -> dict[str, Any]:
    require_within_limit(len(series), "max_observations", "observations")
    if series.empty:
        raise InputError("The pandas Series is empty. Pass one with values.")
    ordinals, frequency = _calendar(series.index)
    distinct, counts = np.unique(ordinals, return_counts=True)
    if counts.max() > 1:
        raise InputError(
            f"The pandas Series has {counts.max()} values for "
            f"{Period(int(distinct[counts.argmax()]), frequency)}. Remove duplicates, or average "
            'daily data first with .resample("MS").mean().'
        )
    first = int(distinct[0])
    span = int(distinct[-1]) - first + 1
    require_within_limit(span, "max_observations", f"{frequency.noun}s in the index")
    values = np.full(span, np.nan)
    values[ordinals - first] = _numbers(series)
    spec = {"values": values.tolist(), "start": str(Period(first, frequency))}
    if series.name is not None:
        spec["name"] = str(series.name)[:200]
    if isinstance(units := series.attrs.get("units"), str):
        spec["units"] = units[:60]
    return spec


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


def _calendar(index: pd.Index) -> tuple[Ints, Frequency]:
    if isinstance(index, pd.MultiIndex) or index.hasnans:
        raise _unreadable_index()
    if isinstance(index, pd.PeriodIndex) and index.freqstr.lstrip("0123456789")[0] in "YAQM":
        unit = index.freqstr.lstrip("0123456789")[0]
        frequency = {"Q": Frequency.QUARTERLY, "M": Frequency.MONTHLY}.get(unit, Frequency.ANNUAL)
        return _months(index) * frequency // 12, frequency
    labels = index.tolist()
    if all(isinstance(label, Real) and not isinstance(label, bool) for label in labels):
        return _from_numbers(np.array(labels, dtype=float))
    if all(hasattr(label, "year") and hasattr(label, "month") for label in labels):
        return _by_spacing(_months(labels))
    if all(isinstance(label, str) for label in labels):
        return _from_text(labels)
    raise _unreadable_index()


def _months(dates: Any) -> Ints:
    return np.array([12 * date.year + date.month - 1 for date in dates], dtype=np.int64)


def _by_spacing(months: Ints) -> tuple[Ints, Frequency]:
    """The coarsest frequency on whose grid all these months lie."""
    step = int(np.gcd.reduce(months - months[0])) or 1
    frequency = next(one for one in Frequency if step % (12 // one) == 0)
    return months * frequency // 12, frequency


def _from_numbers(years: Floats) -> tuple[Ints, Frequency]:
    if np.abs(years).max() > _LATEST_YEAR:
        raise _unreadable_index()
    year, month = np.divmod(years, 100)
    if np.isin(month, range(1, 13)).all() and ((year >= 1000) & (year < 3000)).all():  # YYYYMM
        return _by_spacing((12 * year + month - 1).astype(np.int64))
    for frequency in Frequency:
        elapsed = (years - years[0]) * frequency
        if np.abs(elapsed - elapsed.round()).max() <= _ROUNDING * frequency:
            first = np.floor((years[0] + _ROUNDING) * frequency)
            return (first + elapsed.round()).astype(np.int64), frequency
    raise InputError(
        "The index of the pandas Series is not spaced in whole years, quarters or months. "
        "Average the series to one of those first."
    )


def _from_text(labels: list[str]) -> tuple[Ints, Frequency]:
    try:
        periods = [Period.parse(label) for label in labels]
    except InputError:
        try:
            return _by_spacing(_months(pd.to_datetime(labels, format="ISO8601")))
        except ValueError:
            raise _unreadable_index() from None
    if len({period.frequency for period in periods}) > 1:
        raise _unreadable_index()
    return np.array([period.ordinal for period in periods]), periods[0].frequency


def _unreadable_index() -> InputError:
    return InputError(
        "The index of the pandas Series cannot be read as time. Give every value a year, a date "
        "or a period, all of one kind."
    )
