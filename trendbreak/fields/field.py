"""A field that is open for reading: one variable, in time, rows and columns."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.maps.geometry import CellCentres, Mask
from analytics.maps.timeline import Timeline
from trendbreak.fields.axes import FieldAxes
from trendbreak.fields.packing import Packing
from trendbreak.fields.places import extent_text, region_text
from trendbreak.sources.readers.formats.archives import unless_damaged
from trendbreak.specs.gridded import Region

if TYPE_CHECKING:
    import xarray as xr


@dataclass(frozen=True, eq=False)
class GriddedField:
    """`stored` is lazy and still packed, in the source's own order of dimensions.

    `inside` marks the cells of the region. `labels` are the source's own coordinates of its rows
    and columns, where it has them.
    """

    stored: "xr.Variable"
    axes: FieldAxes
    packing: Packing
    timeline: Timeline
    centres: CellCentres
    inside: Mask
    labels: tuple[np.ndarray | None, np.ndarray | None]
    is_curvilinear: bool
    is_file: bool
    name: str
    units: str
    source: str
    notes: tuple[str, ...] = ()

    @property
    def shape(self) -> tuple[int, int]:
        return self.inside.shape

    @property
    def is_in_memory(self) -> bool:
        return not self.is_file and getattr(self.stored, "_in_memory", False)

    def read(self, steps: slice) -> Floats:
        """Some time steps of every cell, as (steps, cells), with NaN outside the region."""
        with unless_damaged("NetCDF file") if self.is_file else nullcontext():
            slab = self.stored.isel({self.axes.dimensions[0]: steps}).compute()
        return unpacked(slab.transpose(*self.axes.dimensions).values, self.packing, self.inside)

    def part(self, rows: slice | Ints, columns: slice | Ints = slice(None)) -> Self:
        _, down, across = self.axes.dimensions
        lat, lon, area = (one[rows][:, columns] for one in vars(self.centres).values())
        row_labels, column_labels = (
            None if own is None else own[kept]
            for own, kept in zip(self.labels, (rows, columns), strict=True)
        )
        return replace(
            self,
            stored=self.stored.isel({down: rows, across: columns}),
            centres=CellCentres(lat, lon, area),
            inside=self.inside[rows][:, columns],
            labels=(row_labels, column_labels),
        )

    def cropped(self, region: Region | None) -> Self:
        """The rows and columns that reach into a region."""
        if region is None:
            return self
        inside = self.centres.within(region.lat, region.lon)
        if not inside.any():
            raise InputError(
                f"No cell has its centre within {region_text(region)}: the field covers "
                f"{extent_text(self.centres)}. Choose a larger region, or another.",
                "region",
            )
        rows, columns = (_as_slice(np.flatnonzero(inside.any(axis=axis))) for axis in (1, 0))
        return replace(self, inside=inside).part(rows, columns)


def unpacked(stored: np.ndarray, packing: Packing, inside: Mask) -> Floats:
    """From (steps, rows, columns) as stored to (steps, cells)."""
    values = packing.unpack(stored).reshape(len(stored), -1)
    values[:, ~inside.ravel()] = np.nan
    return values


def _as_slice(indices: Ints) -> slice | Ints:
    """A slice where that will do, since files give one much faster."""
    first, last = int(indices[0]), int(indices[-1])
    return slice(first, last + 1) if last - first < len(indices) else indices
