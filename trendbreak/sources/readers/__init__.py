"""Reads series from files as providers publish them and as people save them."""

import csv

import numpy as np

from analytics.errors import InputError
from analytics.periods import Period
from analytics.series import Series
from trendbreak.sources.readers.reading import Event, Reading, Understood
from trendbreak.specs.reading import ReadOptions

__all__ = ["Event", "ReadOptions", "Reading", "Understood", "read"]


def read(content: bytes, options: ReadOptions | None = None, name: str = "") -> Reading:
    try:
        lines = content.decode("utf-8-sig").splitlines()
        header, *rows = csv.reader(line for line in lines if line and not line.startswith("#"))
        periods = [Period.parse(row[0]) for row in rows]
        values = np.array([[float(cell or "nan") for cell in row[1:]] for row in rows])
        start = periods[0]
    except (ValueError, IndexError):
        raise InputError("The file is not a CSV of periods and numbers.") from None
    if periods != [start.shifted(step) for step in range(len(periods))]:
        raise InputError("The periods are not consecutive.")
    columns = zip(header[1:], values.T, strict=False)
    found = {title: Series(column.copy(), start, title, source=name) for title, column in columns}
    return Reading(found, Understood(frequency=start.frequency))
