"""The bundled fields, packed to a hundredth of a degree, and Natural Earth's coastlines."""

import json
from pathlib import Path

import numpy as np
import xarray as xr

SCENARIOS = {"a1b-north-america": "A1B", "e1-north-america": "E1"}
_PACKED = {"dtype": "int16", "scale_factor": 0.01, "add_offset": 273.0, "_FillValue": -32767}


def write_fields(root: Path, target: Path) -> None:
    for id, scenario in SCENARIOS.items():
        source = root / "iris_sample_data" / "sample_data" / f"{scenario}_north_america.nc"
        with xr.open_dataset(source, decode_cf=False) as whole:
            field = whole[["air_temperature", "time_bnds"]]
            for key in ("coordinates", "grid_mapping"):
                del field["air_temperature"].attrs[key]
            field.attrs["license"] = "Open Government Licence. British Crown copyright 2018."
            packed = _PACKED | {"zlib": True, "shuffle": True, "chunksizes": (240, 10, 49)}
            encoding = {"air_temperature": packed}
            field.to_netcdf(target / f"{id}.nc", engine="h5netcdf", encoding=encoding)
    atlas = root / "world-atlas"
    coastlines = {
        "source": "Natural Earth 1:110m (public domain), from world-atlas 2.0.2",
        "licence": (atlas / "LICENSE").read_text(encoding="utf-8"),
        "lines": _lines(json.loads((atlas / "land-110m.json").read_text(encoding="utf-8"))),
    }
    text = json.dumps(coastlines, separators=(",", ":"))
    (target / "coastlines.json").write_text(text + "\n", encoding="utf-8")


def _lines(topology: dict) -> list[list[list[float]]]:
    """Each coast's longitudes and latitudes. TopoJSON holds them as whole-number steps."""
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    return [
        (np.cumsum(arc, axis=0) * scale + shift).round(2).T.tolist() for arc in topology["arcs"]
    ]
