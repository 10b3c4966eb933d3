"""Reading daily rows so that a sum or an extreme is of the days, and not of their monthly means."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from analytics.errors import InputError
from analytics.series import Series
from analytics.steps.totals import as_amounts
from trendbreak.specs.reading import ReadOptions

_COMBINES = {"annual_sum": "sum", "seasonal_sum": "sum", "annual_max": "max", "annual_min": "min"}


def read_for_steps(
    read: Callable[[ReadOptions], Series], options: ReadOptions | None, steps: Any
) -> Series:
    """The rows are combined as the steps will combine them, unless the options say how."""
    options = options or ReadOptions()
    series = read(options)
    how = _first_combination(steps if isinstance(steps, list | tuple) else [])
    if how is None or options.aggregate or options.frequency:
        return series
    if how == "sum" and as_amounts(series) is not series:  # a mean per day, which the step totals
        return series
    with suppress(InputError):  # there are no finer rows
        return read(options.model_copy(update={"aggregate": how}))
    return series


def _first_combination(steps: Iterable[Any]) -> str | None:
    """Only steps that give the same before and after the rows are combined may precede it."""
    shifted = False
    for step in steps:
        given = step if isinstance(step, Mapping) else getattr(step, "__dict__", {})
        name, factor = str(given.get("step")), given.get("factor", 1)
        if name == "scale" and isinstance(factor, int | float) and factor > 0:
            shifted |= bool(given.get("offset"))
        elif name not in ("window", "exclude", "interpolate"):
            return None if shifted and name.endswith("sum") else _COMBINES.get(name)
    return None
