"""From a series' spec to its values."""

import numpy as np

from analytics.errors import InputError
from analytics.periods import Period
from analytics.series import Series
from trendbreak.locations import DATA
from trendbreak.sources.catalog import entry
from trendbreak.specs.series import SeriesSpec


def load_series(spec: SeriesSpec) -> Series:
    if spec.catalog is not None:
        e = entry(spec.catalog)
        if not e.bundled:
            raise InputError(f"“{e.title}” is not downloaded yet.")
        rows = [r.split(",") for r in (DATA / "series" / f"{e.id}.csv").read_text().split()[1:]]
        values = np.array([float(value) for _, value in rows])
        notes = (e.note,) if e.note else ()
        name = spec.name or e.title
        return Series(values, Period.parse(rows[0][0]), name, e.units, e.source, notes, e.logged)
    if spec.values is None:
        raise InputError("Give the series as values.")
    values = np.array(spec.values, dtype=float)
    start = Period.parse(spec.start or "1")
    return Series(values, start, spec.name or "Series", spec.units or "", "Values in the spec")
