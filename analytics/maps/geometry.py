"""Where a grid's cells lie on the sphere, and how large they are."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analytics.arrays import Floats

Mask = NDArray[np.bool_]
Span = tuple[float, float]

# In degrees. Coordinates are often stored in single precision.
_ROUNDING = 1e-4


@dataclass(frozen=True, eq=False)
class CellCentres:
    """Each cell's centre in degrees and its relative area, as (rows, columns) arrays.

    Rows and columns need not follow parallels and meridians. A cell with no place has no area.
    """

    lat: Floats
    lon: Floats
    area: Floats

    @classmethod
    def of_axes(cls, lat: Floats, lon: Floats) -> Self:
        """A cell's area is cos(latitude) × its two widths. A repeated meridian counts once."""
        widths = _widths(np.unwrap(lon, period=360))
        if len(lon) > 2 and abs(abs(lon[-1] - lon[0]) - 360) < _ROUNDING:
            widths[[0, -1]] /= 2
        area = np.outer(np.cos(np.radians(lat)) * _widths(lat), widths)
        return cls(*np.broadcast_arrays(lat[:, None], lon[None, :], area))

    @classmethod
    def curvilinear(cls, lat: Floats, lon: Floats, area: Floats | None = None) -> Self:
        """Without stated areas, a cell is the parallelogram that its neighbours span."""
        if area is None and min(lat.shape) > 1:
            places = on_sphere(lat, lon)
            area = np.linalg.norm(np.cross(_steps(places, 0), _steps(places, 1)), axis=-1)
        elif area is None:
            area = np.cos(np.radians(lat))
        return cls(lat, lon, np.where(np.isfinite(lat + lon + area), area, 0.0))

    def within(self, lat: Span | None, lon: Span | None) -> Mask:
        """The cells whose centres lie in a box, which runs eastward from `lon[0]` to `lon[1]`."""
        inside = np.isfinite(self.lat + self.lon)
        if lat is not None:
            inside &= (self.lat >= min(lat) - _ROUNDING) & (self.lat <= max(lat) + _ROUNDING)
        if lon is not None and abs(lon[1] - lon[0]) < 360:
            inside &= (self.lon - lon[0] + _ROUNDING) % 360 <= (
                lon[1] - lon[0]
            ) % 360 + 2 * _ROUNDING
        return inside

    def nearest(self, lat: float, lon: float) -> tuple[int, int] | None:
        """The row and column of the cell at a place, or None if the grid does not reach it."""
        places = on_sphere(self.lat, self.lon)
        distances = np.linalg.norm(places - on_sphere(lat, lon), axis=-1)
        # The cells of a row at the pole share one place, and only longitude tells them apart.
        turn = np.abs((self.lon - lon + 180) % 360 - 180)
        row, column = np.unravel_index(np.nanargmin(distances + 1e-12 * turn), distances.shape)
        around = places[max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2]
        reach = np.nanmax(np.linalg.norm(around - places[row, column], axis=-1))
        return None if distances[row, column] > reach > 0 else (int(row), int(column))


def on_sphere(lat: ArrayLike, lon: ArrayLike) -> Floats:
    """Unit vectors, along a new last axis."""
    north, east = np.radians(lat), np.radians(lon)
    parts = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return np.stack(np.broadcast_arrays(*parts), axis=-1)


def area_mean(values: Floats, area: Floats) -> tuple[Floats, Floats]:
    """For each row of (times, cells): the mean of the cells with a value, and their area."""
    present = ~np.isnan(values)
    covered = (present * area).sum(axis=1)
    total = (np.where(present, values, 0.0) * area).sum(axis=1)
    return total / np.where(covered > 0, covered, np.nan), covered


def _widths(centres: Floats) -> Floats:
    """Half the way to each neighbour, but all alike where only rounding tells them apart."""
    if len(centres) < 2:
        return np.ones(len(centres))
    widths = np.abs(np.gradient(centres))
    return np.ones(len(centres)) if np.ptp(widths) < _ROUNDING else widths


def _steps(places: Floats, axis: int) -> Floats:
    """The mean of the steps to a cell's two neighbours, or the one step that is known."""
    ahead = np.diff(places, axis=axis, append=np.nan)
    behind = np.diff(places, axis=axis, prepend=np.nan)
    return np.where(
        np.isnan(ahead), behind, np.where(np.isnan(behind), ahead, (ahead + behind) / 2)
    )
