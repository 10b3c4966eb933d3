"""Which of a file's variables are fields, and which dimensions are their time, rows and columns."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.maps.geometry import CellCentres
from trendbreak.fields.clock import time_axis
from trendbreak.fields.packing import Packing
from trendbreak.sources.readers.table import quoted

if TYPE_CHECKING:
    import xarray as xr

_NAMES = {
    "latitude": re.compile(r"(nav_|geo|grid_|[tuxc])?lat(itude)?s?(_?\d+|_[a-z]+)?", re.I),
    "longitude": re.compile(r"(nav_|geo|grid_|[tuxc])?lon(g|gitude)?s?(_?\d+|_[a-z]+)?", re.I),
}
_UNITS = {
    "latitude": re.compile(r"degrees?[ _]?n(orth)?", re.I),
    "longitude": re.compile(r"degrees?[ _]?e(ast)?", re.I),
}
_PLANAR = {"latitude": "y", "longitude": "x"}
_BOUNDS = re.compile(r"bnds?|bounds?|vertices|corners?", re.I)
_AREA = re.compile(r"(cell_?|t|grid_?)?area(cell[ao]|_t)?", re.I)


@dataclass(frozen=True)
class FieldAxes:
    """The names of a variable's coordinates, and of its dimensions in time, down and across."""

    time: str
    lat: str
    lon: str
    dimensions: tuple[str, str, str]


def axes_of(dataset: "xr.Dataset", name: str) -> FieldAxes:
    """Raises an `InputError` that says why a variable is no field."""
    variable = dataset.variables[name]
    dimensions = tuple(map(str, variable.dims))
    shape = " × ".join(f"{size:,} {str(key)[:30]}" for key, size in variable.sizes.items())
    described = f"{quoted(name)} has {shape or 'one value'}"
    if (time := time_axis(dataset, dimensions)) is None:
        raise InputError(
            f"The field has no time axis: {described}. A map of trends needs values for many "
            "years, with their dates."
        )
    along = str(dataset.variables[time].dims[0])
    spatial = tuple(one for one in dimensions if one != along)
    lat, lon = (_coordinate(dataset, variable, spatial, kind) for kind in _NAMES)
    if lat is None or lon is None:
        if len(spatial) == 1 and re.search("cell|node|col|point|values|face", spatial[0], re.I):
            raise _unstructured(described)
        raise InputError(
            f"The field has no {'latitude' if lat is None else 'longitude'}: {described}. A map "
            "needs both, in degrees; a single series opens on the data page."
        )
    across = tuple(dict.fromkeys((*dataset.variables[lat].dims, *dataset.variables[lon].dims)))
    if len(across) != 2:
        raise _unstructured(described)
    return FieldAxes(time, lat, lon, (along, str(across[0]), str(across[1])))


def field_variables(dataset: "xr.Dataset") -> list[str]:
    """The variables that can be mapped. If there is none, the error says why the largest is not."""
    numeric = [
        str(name)
        for name, one in dataset.data_vars.items()
        if one.dtype.kind in "iuf" and not _BOUNDS.fullmatch(str(name).rpartition("_")[2])
    ]
    found, refusals = [], {}
    for name in numeric:
        try:
            axes_of(dataset, name)
            found.append(name)
        except InputError as error:
            refusals[name] = error
    if found:
        return found
    if not refusals:
        raise InputError("The file holds no numeric variable. Save the field again.")
    data = [name for name in refusals if not any(one.fullmatch(name) for one in _NAMES.values())]
    raise refusals[max(data or refusals, key=lambda name: dataset.variables[name].size)]


def centres_of(dataset: "xr.Dataset", name: str, axes: FieldAxes) -> CellCentres:
    plane = {key: dataset.sizes[key] for key in axes.dimensions[1:]}
    lat, lon = dataset.variables[axes.lat], dataset.variables[axes.lon]
    if lat.ndim == lon.ndim == 1:
        north, east = _degrees(lat), _degrees(lon)
        if np.isfinite(east).all() and (np.abs(north) <= 90.001).all():
            return CellCentres.of_axes(north.clip(-90, 90), east)
    else:
        north, east = (_degrees(one.set_dims(plane)) for one in (lat, lon))
        if np.isfinite(north + east).any() and not (np.abs(north) > 90.001).any():
            return CellCentres.curvilinear(north, east, _stated_area(dataset, name, plane))
    raise InputError(
        f"The coordinates {quoted(axes.lat)} and {quoted(axes.lon)} are not latitudes and "
        "longitudes in degrees. Add those to the file, or regrid it."
    )


def _coordinate(
    dataset: "xr.Dataset", variable: "xr.Variable", spatial: tuple[str, ...], kind: str
) -> str | None:
    listed = str(variable.attrs.get("coordinates", variable.encoding.get("coordinates"))).split()

    def claim(name: str) -> tuple[bool, bool, bool]:
        """By the conventions, by name, or as a bare x or y that is in degrees."""
        one = dataset.variables[name]
        units, standard = str(one.attrs.get("units", "")), one.attrs.get("standard_name")
        if standard == f"grid_{kind}":  # about a rotated pole
            return False, False, False
        bare = name.lower() == _PLANAR[kind] and (
            units.startswith("degree") or (not units and one.dtype.kind == "f")
        )
        by_rule = standard == kind or bool(_UNITS[kind].fullmatch(units))
        return by_rule, bool(_NAMES[kind].fullmatch(name)), bare

    candidates = [
        str(name)
        for name, one in dataset.variables.items()
        if one.ndim in (1, 2)
        and set(one.dims) <= set(spatial)
        and one.dtype.kind in "iuf"
        and any(claim(str(name)))
    ]
    return max(
        candidates,
        key=lambda name: (any(claim(name)[:2]), name in listed, claim(name)),
        default=None,
    )


def _degrees(variable: "xr.Variable") -> Floats:
    values = Packing.of(variable.attrs, variable.dtype, as_stored=False).unpack(variable.values)
    return np.degrees(values) if str(variable.attrs.get("units")).startswith("radian") else values


def _stated_area(dataset: "xr.Dataset", name: str, plane: dict[str, int]) -> Floats | None:
    measures = str(dataset.variables[name].attrs.get("cell_measures", ""))
    named = [
        *re.findall(r"area:\s*(\S+)", measures),
        *filter(_AREA.fullmatch, map(str, dataset.variables)),
    ]
    for one in (dataset.variables[key] for key in named if key in dataset.variables):
        if set(one.dims) == set(plane) and one.dtype.kind in "iuf":
            area = Packing.of(one.attrs, one.dtype).unpack(one.transpose(*plane).values)
            if (area > 0).any():
                return np.where(area > 0, area / np.nanmax(area), 0.0)
    return None


def _unstructured(described: str) -> InputError:
    return InputError(
        f"The grid is unstructured, a list of places with no rows and columns: {described}. "
        "Regrid it to latitude and longitude first, for example with: cdo remapcon,r360x180"
    )
