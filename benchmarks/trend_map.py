"""A whole map, of a made-up field as large as ERSST's, against its peers and at ten times the size.

The field has 123 years of 89 × 180 cells, of which 69% have values. Peers are timed on every 20th
row, and scaled up. Each of our runs has a new seed, so none reuses another's simulations.
"""

import itertools
import tempfile
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.signal import lfilter

import trendbreak
from analytics.draws import using_threads
from benchmarks.measure import Measurement, peak_megabytes, seconds, seconds_in_turn

YEARS, ROWS, COLUMNS = 123, 89, 180
_SEA = 0.686
_EVERY = 20
_seeds = itertools.count()


def measure() -> Iterator[Measurement]:
    field = made_up(COLUMNS)
    one, two = seconds_in_turn([_mapping(field, 1), _mapping(field, 2)], 7)
    for peer, (time, target) in _peers(field).items():
        detail = f"{one:.3g} s, {time:.3g} s" if time else ""
        what = f"The whole map on one thread, against {peer}"
        yield Measurement(what, time and time / one, at_least=target, detail=detail)
    detail = f"{one:.3g} s, {two:.3g} s"
    yield Measurement("Two threads against one", one / two, at_least=1.7, detail=detail)

    tenfold = made_up(10 * COLUMNS)
    short, long = seconds_in_turn([_mapping(field, 1), _mapping(tenfold, 1)], 3)
    detail = f"{short:.3g} s, {long:.3g} s"
    yield Measurement("Time at 10 × the cells", long / short, at_most=12, detail=detail)
    with tempfile.TemporaryDirectory() as folder:
        tenfold.to_netcdf(path := Path(folder) / "tenfold.nc", engine="h5netcdf")
        peak = peak_megabytes({"analysis": "trend_map", "field": {"file": str(path)}})
    yield Measurement("Memory at 10 × the cells, from a file", peak, "MB", at_most=1500)

    some = field[:, ::_EVERY]
    gappy = some.where(np.random.default_rng(1).random(some.shape) > 0.1)
    each = seconds(_mapping(gappy, 1), 2) / int(some[0].count())
    yield Measurement("A cell whose gaps no other cell shares", 1000 * each, "ms")


def made_up(columns: int) -> xr.DataArray:
    """Warming, fast noise and slow swings, each of a size that varies from cell to cell."""
    generator, shape = np.random.default_rng(0), (YEARS, ROWS, columns)
    values = lfilter([0.25], [1, -0.3], generator.standard_normal(shape), axis=0)
    slow = lfilter([0.1], [1, -0.93], generator.standard_normal(shape), axis=0)
    values += generator.random(shape[1:]) * slow
    values += 0.015 * generator.random(shape[1:]) * np.arange(YEARS)[:, None, None]
    values[:, generator.random(shape[1:]) > _SEA] = np.nan
    places = {"lat": np.linspace(-88, 88, ROWS), "lon": np.arange(columns) * 360 / columns}
    return xr.DataArray(values, {"year": 1900 + np.arange(YEARS), **places}, name="sst")


def _mapping(field: xr.DataArray, threads: int) -> Callable[[], object]:
    def work() -> object:
        with using_threads(threads):
            spec = {"analysis": "trend_map", "field": field, "seed": next(_seeds)}
            return trendbreak.run(spec).to_dict()

    return work


def _peers(field: xr.DataArray) -> dict[str, tuple[float | None, float | None]]:
    """Each peer's seconds for the whole field, and how many times faster the map should be."""
    some = field[:, ::_EVERY]
    scale = int(field[0].count()) / int(some[0].count())

    def timed(module: str, work: Callable[[xr.DataArray], object]) -> float | None:
        return scale * seconds(lambda: work(some), 2, warm_up=False) if find_spec(module) else None

    return {
        "pymannkendall's `original_test` over the cells": (timed("pymannkendall", _looped), 50),
        "xarrayMannKendall": (timed("xarrayMannKendall", _gridded), None),
        "xarray's `polyfit`, which tests nothing": (
            seconds(lambda: field.polyfit("year", 1)),
            None,
        ),
    }


def _looped(field: xr.DataArray) -> object:
    from pymannkendall import original_test

    cells = field.values.reshape(YEARS, -1).T
    return [original_test(cell) for cell in cells if not np.isnan(cell).all()]


def _gridded(field: xr.DataArray) -> object:
    from xarrayMannKendall import Mann_Kendall_test

    renamed = field.rename(year="time", lat="y", lon="x")
    return Mann_Kendall_test(renamed, "time").compute(scheduler="synchronous")
