"""A map's result as an xarray Dataset, and as a NetCDF file that follows the CF conventions."""

import io
import json
from typing import Any

import numpy as np
import xarray as xr

from analytics.maps.outcomes import CellStatus
from trendbreak.analyses.trend_map.result import Grid, TrendMapResult
from trendbreak.presentation import words

_AS_UDUNITS = {"°C": "K", "": "1"}  # a slope is a difference, so kelvins serve for Celsius


def as_dataset(result: TrendMapResult) -> xr.Dataset:
    cells, spec, dimensions = result.cells, result.spec, result.grid.dimensions
    rate, level = spec["false_discovery_rate"], words.percent(spec["level"])
    slope, margin = cells["slope"], cells["margin"]
    slopes = {
        "slope": (slope, "least-squares slope per decade"),
        "slope_low": (slope - margin, f"lower end of the slope's {level} interval"),
        "slope_high": (slope + margin, f"upper end of the slope's {level} interval"),
        "slope_before": (cells["slope_before"], "slope per decade before the best bend"),
        "slope_after": (cells["slope_after"], "slope per decade after the best bend"),
    }
    controlled = f"at a false discovery rate of {rate:g}"
    others = {
        "p_slope": (cells["p_slope"], "p-value of no trend"),
        "p_break": (cells["p_break"], "p-value of no bend"),
        "trend_found": (cells.finds("p_slope", rate), f"a trend is found {controlled}"),
        "break_found": (cells.finds("p_break", rate), f"a bend is found {controlled}"),
        "date": (cells["date"], "calendar year of the best bend, whether or not it is found"),
        "years": (cells["years"], "number of years with a value"),
    }
    per_decade = f"{_AS_UDUNITS.get(result.units, result.units)}/(10 year)"
    variables: dict[str, Any] = {
        name: (dimensions, cells.on_grid(values), {"long_name": title, "units": units})
        for group, units in ((slopes, per_decade), (others, "1"))
        for name, (values, title) in group.items()
    }
    flags = {
        "long_name": "whether the cell was analysed, or why not",
        "flag_values": np.array(list(CellStatus), dtype=np.int8),
        "flag_meanings": " ".join(one.name.lower() for one in CellStatus),
    }
    variables["status"] = (dimensions, cells.status.astype(np.int8), flags)
    about = {
        "Conventions": "CF-1.8",
        "title": f"Trends and their changes in {result.name}",
        "source": result.provenance.series[0].source,
        "history": f"Computed by Trendbreak {result.provenance.version}",
        "comment": result.verdict,
        "time_coverage_start": result.sample.start,
        "time_coverage_end": result.sample.end,
        "trendbreak_spec": json.dumps(spec),
    }
    return xr.Dataset(variables, _coordinates(result.grid), about)


def as_netcdf(result: TrendMapResult) -> bytes:
    dataset, file = as_dataset(result), io.BytesIO()
    encoding: dict[Any, Any] = {name: {"zlib": True} for name in dataset.data_vars}
    encoding |= {name: {"_FillValue": None} for name in dataset.indexes}
    dataset.to_netcdf(file, engine="h5netcdf", encoding=encoding)
    return file.getvalue()


def _coordinates(grid: Grid) -> dict[str, Any]:
    down, across = [grid.dimensions] * 2 if grid.is_curvilinear else grid.dimensions
    north = {"standard_name": "latitude", "units": "degrees_north"}
    east = {"standard_name": "longitude", "units": "degrees_east"}
    return {name: (name, labels.array) for name, labels in grid.labels.items()} | {
        grid.lat_name: (down, grid.lat.array, north),
        grid.lon_name: (across, grid.lon.array, east),
    }
