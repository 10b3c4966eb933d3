"""A field's cells, a block at a time: on this process's threads, or on Dask's scheduler.

A cell's statistics depend on its own values alone, so no way of cutting the field changes them.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.draws import thread_count
from analytics.maps.cells import analyse_cells
from analytics.maps.geometry import Mask
from analytics.maps.outcomes import STATISTICS
from analytics.progress import report
from trendbreak.analyses.trend_map.plan import Plan
from trendbreak.fields.field import GriddedField, unpacked
from trendbreak.fields.packing import Packing

_VALUES_READ_AT_ONCE = 24_000_000
_CELLS_IN_A_TASK = 1024
_LABEL = "Testing each cell"


def table_of(field: GriddedField, plan: Plan) -> Floats:
    """`STATISTICS` × rows × columns."""
    if field.stored.chunks is not None:
        return _with_dask(field, plan)
    rows, columns = field.shape
    tables: list[Floats] = []
    pool = ThreadPoolExecutor(thread_count())
    run = pool.map if thread_count() > 1 else map
    try:
        done = 0
        for band in _bands(field, _VALUES_READ_AT_ONCE // len(plan.years)):
            report(done / (rows * columns), _LABEL)
            for table in run(lambda task: task(), _tasks(band, plan)):
                tables.append(table)
                report((done := done + table.shape[1]) / (rows * columns), _LABEL)
    finally:
        pool.shutdown(cancel_futures=True)
    return np.concatenate(tables, axis=1).reshape(-1, rows, columns)


def _bands(field: GriddedField, cells: int) -> list[GriddedField]:
    rows, columns = field.shape
    each = max(cells // columns, 1)
    return [field.part(slice(first, first + each)) for first in range(0, rows, each)]


def _tasks(band: GriddedField, plan: Plan) -> list[Callable[[], Floats]]:
    """Threads read an array for themselves. A file is read once, as it unpacks in large chunks."""
    if band.is_in_memory:
        return [partial(_read_and_analyse, one, plan) for one in _bands(band, _CELLS_IN_A_TASK)]
    values = plan.yearly(band.read, band.inside.size)
    return [
        partial(analyse_cells, values[:, first : first + _CELLS_IN_A_TASK], plan.rules)
        for first in range(0, band.inside.size, _CELLS_IN_A_TASK)
    ]


def _read_and_analyse(band: GriddedField, plan: Plan) -> Floats:
    return analyse_cells(plan.yearly(band.read, band.inside.size), plan.rules)


def _with_dask(field: GriddedField, plan: Plan) -> Floats:
    """Chunks in space are kept, unless joining their times would make them too large."""
    import dask.array as da

    stored = field.stored.transpose(*field.axes.dimensions).data
    if stored.numblocks[0] > 1:
        is_small = len(stored) * np.prod(stored.chunksize[1:]) <= _VALUES_READ_AT_ONCE
        stored = stored.rechunk({0: -1} if is_small else (-1, "auto", "auto"))
    inside = da.from_array(field.inside[None], chunks=(1, *stored.chunks[1:]))
    return da.map_blocks(
        partial(_of_chunk, packing=field.packing, plan=plan),
        stored,
        inside,
        chunks=((len(STATISTICS),), *stored.chunks[1:]),
        meta=np.empty((0, 0, 0)),
        token="trend-map",
    ).compute()


def _of_chunk(stored: Any, inside: Mask, *, packing: Packing, plan: Plan) -> Floats:
    if not inside.size:
        return np.empty((len(STATISTICS), *stored.shape[1:]))
    values = plan.yearly(lambda steps: unpacked(stored[steps], packing, inside), inside.size)
    return analyse_cells(values, plan.rules).reshape(-1, *stored.shape[1:])
