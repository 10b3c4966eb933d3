"""The base of every part of a spec, and the types of setting that analyses share."""

import math
from calendar import monthrange
from contextlib import suppress
from datetime import date
from numbers import Integral, Real
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from analytics import dates
from analytics.errors import InputError
from analytics.periods import Period, time_text
from trendbreak.settings import require_within_limit


class SpecModel(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def date_as_text(value: Any) -> Any:
    """A date of Python, NumPy, pandas, cftime or xarray as a spec writes it. Others stay."""
    if getattr(value, "ndim", None) == 0 and hasattr(value, "dtype"):
        held = np.asarray(value)
        value = (held.astype("datetime64[s]") if held.dtype.kind == "M" else held).item()
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "freqstr"):  # a pandas Period
        return str(value)
    if hasattr(value, "calendar") and hasattr(value, "day"):  # a model's, which may be 30 February
        month = f"{value.year:04}-{value.month:02}"
        if not 1 <= value.year <= 9999:
            return month
        return f"{month}-{min(value.day, monthrange(value.year, value.month)[1]):02}"
    return value


def _calendar_text(value: Any) -> str:
    value = date_as_text(value) if hasattr(value, "freqstr") else value
    if isinstance(value, bool) or not isinstance(value, str | Integral):
        raise ValueError('must be a period, such as "1963", "1972Q3" or "1998-12"')
    return str(Period.parse(str(value)))


def _date_text(value: Any) -> str:
    value = date_as_text(value)
    if isinstance(value, float) and math.isfinite(value):
        value = time_text(value)
    return dates.date_text(value) if isinstance(value, str) else _calendar_text(value)


def _time(value: Any) -> float:
    if isinstance(value, np.datetime64):
        value = np.datetime_as_string(value, unit="s")
    if isinstance(value, str | date):
        with suppress(InputError):
            return dates.time_of(_date_text(value))
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if is_number and -dates.LONGEST_AGO < value < dates.LONGEST_AGO:
        return float(value)
    shown = "empty" if value is None else f"{value!r:.40}"
    raise ValueError(
        f"must be a decimal year or an ISO date, such as 1998.5 or 1998-07-02, and it is {shown}"
    )


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def at_most(limit: str, what: str) -> AfterValidator:
    """Check a number, or a list's length, against one of the host's limits."""

    def check(value: Any) -> Any:
        require_within_limit(len(value) if isinstance(value, list) else value, limit, what)
        return value

    return AfterValidator(check)


Integer = Annotated[int, BeforeValidator(_not_a_flag)]
Count = Annotated[int, Field(ge=0), BeforeValidator(_not_a_flag)]
CalendarText = Annotated[str, BeforeValidator(_calendar_text)]
"""A year, a quarter or a month."""
PeriodText = Annotated[str, BeforeValidator(_date_text)]
"""The same, or a day, a decimal year or an age, which irregular series need."""
Time = Annotated[float, BeforeValidator(_time)]
Level = Annotated[float, Field(ge=0.5, lt=1)]
Trim = Annotated[float, Field(ge=0, le=0.5), BeforeValidator(_not_a_flag)]
Draws = Annotated[Count, at_most("max_draws", "draws")]
BreakCount = Annotated[Count, at_most("max_breaks", "breaks")]
BreakCountOrAuto = BreakCount | Literal["auto"]
ArOrder = Annotated[int, Field(ge=0, le=48), BeforeValidator(_not_a_flag)]
