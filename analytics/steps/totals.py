"""Rates as amounts, so that their sum is a true total."""

import re
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.irregular import steady_step
from analytics.series import Series

_PER = r"\s*(?:(?:/\s*|\bper\s+|\ba\s+)(?:{0})|(?<![a-z])(?:{0})\^?(?:-1|−1|⁻¹))$"
_PER_DAY = re.compile(_PER.format("day|d"), re.IGNORECASE)
_PER_MONTH = re.compile(_PER.format("month"), re.IGNORECASE)


HOW_TO_GET_TOTALS = "For totals, have the rows combined by their sum."
"""Ends the note on a series of mean amounts, which no longer holds once they are totals."""


def as_amounts(series: Series) -> Series:
    """A rate per day or per month as the amount in each period. Other series are amounts."""
    if _PER_DAY.search(series.units):
        rate, lengths = _PER_DAY, _days(series)
    elif _PER_MONTH.search(series.units):
        rate, lengths = _PER_MONTH, np.full(len(series), 12 * _years_each(series))
    else:
        return series
    return replace(
        series,
        values=series.values * lengths,
        errors=None if series.errors is None else series.errors * lengths,
        units=rate.sub("", series.units),
        notes=tuple(note for note in series.notes if not note.endswith(HOW_TO_GET_TOTALS)),
    )


def _years_each(series: Series) -> float:
    return 1 / series.frequency if series.times is None else steady_step(series.times) or 1


def _days(series: Series) -> Floats:
    if series.times is not None:
        days = 365.25 * _years_each(series)
        whole = abs(days - round(days)) < 0.003 * days  # years differ in length by this much
        return np.full(len(series), float(round(days)) if whole else days)
    months: Ints = (series.start.ordinal + np.arange(len(series) + 1)) * (12 // series.frequency)
    openings = (months - 12 * 1970).astype("datetime64[M]").astype("datetime64[D]")
    return np.diff(openings).astype(float)
