"""What `trend_map` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from analytics.maps.geometry import CellCentres
from analytics.maps.outcomes import CellStatus, discoveries
from trendbreak.fields.field import GriddedField
from trendbreak.packed import PackedArray
from trendbreak.results import Record, Result

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


class Grid(Record):
    """The field's own names and coordinates. `lat` and `lon` have two axes if it is curvilinear.

    `labels` are the coordinates of its rows and columns, by dimension, where those are others.
    """

    dimensions: tuple[str, str]
    lat_name: str
    lon_name: str
    lat: PackedArray
    lon: PackedArray
    area: PackedArray
    labels: dict[str, PackedArray]

    @classmethod
    def of(cls, field: GriddedField) -> Self:
        axes, lat, lon = field.axes, field.centres.lat, field.centres.lon
        labels = {
            name: PackedArray.of(own)
            for name, own in zip(axes.dimensions[1:], field.labels, strict=True)
            if own is not None and name not in (axes.lat, axes.lon)
        }
        return cls(
            dimensions=axes.dimensions[1:],
            lat_name=axes.lat,
            lon_name=axes.lon,
            lat=PackedArray.of(lat if field.is_curvilinear else lat[:, 0]),
            lon=PackedArray.of(lon if field.is_curvilinear else lon[0]),
            area=PackedArray.of(field.centres.area.astype(np.float32)),
            labels=labels,
        )

    @property
    def is_curvilinear(self) -> bool:
        return len(self.lat.shape) > 1

    @property
    def centres(self) -> CellCentres:
        lat = self.lat.array if self.is_curvilinear else self.lat.array[:, None]
        return CellCentres(*np.broadcast_arrays(lat, self.lon.array, self.area.array.astype(float)))


class MapSummary(Record):
    """`cells` counts those of each status. Shares are of the analysed area.

    The slope went `upward` in that share of the area that `changed`, and two thirds of that area
    changed within the years `when`. `rising` and `falling` are of the straight line's slope.
    """

    cells: dict[str, int]
    cells_changed: int
    changed: float
    upward: float | None
    when: tuple[int, int] | None
    rising: float
    falling: float


class PickedFit(Record):
    """The fit of the series at a point or in a box, which is the result's `data[0]`.

    `found` is whether its cell counts as a find on the map. A box is a single test, and has none.
    """

    place: str
    slope: float
    interval: tuple[float, float]
    p_slope: float
    p_break: float
    date: int
    slope_before: float
    slope_after: float
    found: bool | None


@dataclass(frozen=True)
class MappedCells:
    """Each cell's `status` on the grid, and the `statistics` of those analysed, row by row."""

    status: np.ndarray
    statistics: dict[str, np.ndarray]

    def __getitem__(self, name: str) -> np.ndarray:
        return self.statistics[name]

    @property
    def analysed(self) -> np.ndarray:
        return self.status == CellStatus.ANALYSED

    def finds(self, p_values: str, rate: float) -> np.ndarray:
        return discoveries(self[p_values], rate)

    def on_grid(self, values: np.ndarray) -> np.ndarray:
        """NaN, or false, in the cells that were not analysed."""
        whole = np.full(self.status.shape, False if values.dtype == bool else np.nan)
        whole[self.analysed] = values
        return whole


class TrendMapResult(Result):
    """`to_xarray()` gives the maps. `status` and `statistics` hold them packed."""

    name: str
    units: str
    summary: MapSummary
    picked: PickedFit | None = None
    grid: Grid
    status: PackedArray
    statistics: dict[str, PackedArray]

    @property
    def cells(self) -> MappedCells:
        statistics = {name: packed.array for name, packed in self.statistics.items()}
        return MappedCells(self.status.array, statistics)

    def to_xarray(self) -> "xr.Dataset":
        """The maps on the field's own grid, with CF attributes. Slopes are per decade."""
        from trendbreak.analyses.trend_map.dataset import as_dataset

        return as_dataset(self)

    def to_netcdf(self) -> bytes:
        """The content of a compressed NetCDF-4 file of `to_xarray()`."""
        from trendbreak.analyses.trend_map.dataset import as_netcdf

        return as_netcdf(self)

    def _main_frame(self) -> "pd.DataFrame":
        """A row for each cell."""
        return self.to_xarray().to_dataframe()
