"""Logarithms, differences, scaling and the filling of short gaps."""

from dataclasses import replace

import numpy as np

from analytics.errors import InputError
from analytics.sample import require_length
from analytics.series import Series
from analytics.steps.checks import listed, require_no_infinity


def log(series: Series) -> Series:
    if (refused := np.flatnonzero(series.values <= 0)).size:
        raise InputError(
            f"“{series.name}” is {series.values[refused[0]]:g} in {series.date(refused[0] + 1)}, "
            "and a logarithm needs values above 0. Remove that step, or leave such values out "
            "with the step window, placed first."
        )
    return replace(
        series,
        values=np.log(series.values),
        name=f"{series.name}, log",
        units=f"log {series.units}".strip(),
        logged=True,
    )


def difference(series: Series, lag: int = 1) -> Series:
    """y(t) − y(t − lag), dated t."""
    require_length(series, lag + 1, f"A difference at lag {lag}")
    require_no_infinity(series)
    return replace(
        series,
        values=series.values[lag:] - series.values[:-lag],
        start=series.start.shifted(lag),
        name=f"{series.name}, change",
        logged=False,
    )


def scale(series: Series, factor: float, offset: float = 0.0, units: str | None = None) -> Series:
    """factor × y + offset. A rescaled logarithm's slope is no longer a growth rate."""
    if units is None:
        units = series.units if factor == 1 or not series.units else f"{series.units} × {factor:g}"
    with np.errstate(over="ignore"):  # the analysis names the period of an infinity
        values = factor * series.values + offset
    return replace(series, values=values, units=units, logged=series.logged and factor == 1)


def interpolate(series: Series, max_gap: int) -> Series:
    """Fill each inner gap of at most `max_gap` periods along a straight line."""
    require_no_infinity(series)
    series = series.without_missing_ends()
    missing = np.isnan(series.values)
    known, gaps = np.flatnonzero(~missing), np.flatnonzero(missing)
    following = np.searchsorted(known, gaps)
    filled = gaps[known[following] - known[following - 1] - 1 <= max_gap]
    if not filled.size:
        return series
    values = series.values.copy()
    values[filled] = np.interp(filled, known, values[known])
    count = "1 missing value was" if filled.size == 1 else f"{filled.size:,} missing values were"
    return replace(series, values=values).noting(
        f"In “{series.name}”, {count} interpolated: {listed(series.start, filled)}. Interpolated "
        "values have no noise of their own, which makes results look a little surer than they are."
    )
