"""Logarithms, differences, scaling and the filling of short gaps."""

from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.preparation import require_length
from analytics.seasonal_cycle import fit_cycle
from analytics.series import Series
from analytics.steps.checks import listed_in, noting_independent_errors, require_no_infinity


def log(series: Series) -> Series:
    if (refused := np.flatnonzero(series.values <= 0)).size:
        raise InputError(
            f"“{series.name}” is {series.values[refused[0]]:g} in {series.said(refused[0] + 1)}, "
            "and a logarithm needs values above 0. Remove that step, or leave such values out "
            "with the step window, placed first."
        )
    return replace(
        series,
        values=np.log(series.values),
        errors=None if series.errors is None else series.errors / series.values,
        name=f"{series.name}, log",
        units=f"log {series.units}".strip(),
        logged=True,
    )


def difference(series: Series, lag: int = 1) -> Series:
    """y(t) − y(t − lag), dated t."""
    require_length(series, lag + 1, f"A difference at lag {lag}")
    require_no_infinity(series)
    if series.times is not None:
        series = series.only(series.present).noting(
            f"“{series.name}” has irregular times, so its changes span unequal lengths of time."
        )
    errors = series.errors
    changes = replace(
        series.part(lag, len(series)),
        values=series.values[lag:] - series.values[:-lag],
        errors=None if errors is None else np.hypot(errors[lag:], errors[:-lag]),
        name=f"{series.name}, change",
        logged=False,
    )
    return noting_independent_errors(changes)


def scale(series: Series, factor: float, offset: float = 0.0, units: str | None = None) -> Series:
    """factor × y + offset. A rescaled logarithm's slope is no longer a growth rate."""
    if units is None:
        units = series.units if factor == 1 or not series.units else f"{series.units} × {factor:g}"
    with np.errstate(over="ignore"):  # the analysis names the period of an infinity
        values = factor * series.values + offset
        errors = None if series.errors is None else abs(factor) * series.errors
    logged = series.logged and factor == 1
    return replace(series, values=values, errors=errors, units=units, logged=logged)


def interpolate(series: Series, max_gap: int, seasonal: bool = False) -> Series:
    """Fill each inner gap of at most `max_gap` periods along a straight line.

    With `seasonal`, the line joins the departures from the series' cycle, if it has one.
    """
    require_no_infinity(series)
    series = series.without_missing_ends()
    missing = np.isnan(series.values)
    known, gaps = np.flatnonzero(~missing), np.flatnonzero(missing)
    following = np.searchsorted(known, gaps)
    filled = gaps[known[following] - known[following - 1] - 1 <= max_gap]
    if not filled.size:
        return series
    places = np.arange(len(series)) if series.times is None else series.times

    def fill(given: Floats) -> Floats:
        whole = given.copy()
        whole[filled] = np.interp(places[filled], places[known], given[known])
        return whole

    values = fill(series.values)
    if seasonal and (cycle := fit_cycle(series)) and cycle.is_clear:
        values += cycle.values - fill(cycle.values)
    errors = None if series.errors is None else fill(series.errors)
    count = "1 missing value was" if filled.size == 1 else f"{filled.size:,} missing values were"
    return replace(series, values=values, errors=errors).noting(
        f"In “{series.name}”, {count} interpolated: {listed_in(series, filled)}. Interpolated "
        "values have no noise of their own, which makes results look a little surer than they are."
    )
