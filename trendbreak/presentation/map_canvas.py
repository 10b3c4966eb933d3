"""A grid laid flat by longitude and latitude, with its coastlines and hatching as plain lines.

Plotly's own maps would fetch their outlines from another host.
"""

import json
import math
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.maps.geometry import CellCentres, Mask, Span, on_sphere
from trendbreak.fields.places import longitude_span
from trendbreak.locations import DATA

_MOST_PIXELS = 720  # along either side; a finer grid is thinned for drawing
_CURVILINEAR_PIXELS = 400
_STRIPES = 110
_STEPS_ALONG_A_STRIPE = 500


@dataclass(frozen=True, eq=False)
class Canvas:
    """Pixels centred on rising `lon` and `lat`. Each shows one of the flattened `cells`, or −1."""

    lon: Floats
    lat: Floats
    cells: Ints
    is_global: bool

    @classmethod
    def of(cls, centres: CellCentres, is_curvilinear: bool, centre: float | None) -> Self:
        """A map that goes all round has `centre` in its middle, or else starts as its grid does."""
        span = longitude_span(centres.lon)
        if span is not None:
            west = span[0] - 1e-6
        elif centre is not None:
            west = centre - 180.0
        else:
            west = -180.0 if np.nanmin(centres.lon) < -90 else 0.0
        east = west + (centres.lon - west) % 360
        if is_curvilinear:
            return cls(*_resampled(centres, east), span is None)
        (lon, columns), (lat, rows) = _thinned(east[0]), _thinned(centres.lat[:, 0])
        return cls(lon, lat, rows[:, None] * east.shape[1] + columns, span is None)

    @property
    def lon_edges(self) -> Floats:
        return _edges(self.lon)

    @property
    def lat_edges(self) -> Floats:
        return _edges(self.lat).clip(-90, 90)

    @property
    def stretch(self) -> float:
        """A degree north over a degree east, so that a region's middle keeps its shape."""
        middle = math.radians((self.lat[0] + self.lat[-1]) / 2)
        return 1.0 if self.is_global else 1 / max(math.cos(middle), 0.3)

    @property
    def aspect(self) -> float:
        """Height over width."""
        return float(self.stretch * np.ptp(self.lat_edges) / np.ptp(self.lon_edges))

    def pixels(self, on_grid: np.ndarray, elsewhere: float = np.nan) -> np.ndarray:
        return np.where(self.cells < 0, elsewhere, on_grid.ravel()[self.cells])

    def eastings(self, lon: Floats | float) -> Floats:
        """Longitudes as they lie on this canvas."""
        west = (self.lon[0] + self.lon[-1]) / 2 - 180
        return west + (np.asarray(lon) - west) % 360

    def coastlines(self) -> Floats:
        """Rows of longitudes and latitudes, with NaN between the lines."""
        (west, east), (south, north) = self.lon_edges[[0, -1]], self.lat_edges[[0, -1]]
        lon, lat = np.hstack(
            [world_coasts() + np.array([[turn], [0]]) for turn in (-360, 0, 360, 720)]
        )
        seen = (lon >= west) & (lon <= east) & (lat >= south) & (lat <= north)
        seen |= np.roll(seen, 1) | np.roll(seen, -1)
        return np.where(seen, [lon, lat], np.nan)[:, seen | np.roll(seen, 1)]

    def hatching(self, on_grid: Mask) -> Floats:
        """The same, of diagonal stripes over the marked cells."""
        across, up = self.lon_edges, self.lat_edges
        marked = np.pad(self.pixels(on_grid, False).astype(bool), 1)
        width, run = np.ptp(across), np.ptp(up) * self.stretch
        starts = np.arange(-run, width, max(width, 2 * run) / _STRIPES * 1.5)
        along = np.linspace(-1e-9, 1 + 1e-9, _STEPS_ALONG_A_STRIPE)
        lon, lat = np.broadcast_arrays(
            across[0] + starts[:, None] + run * along, up[0] + np.ptp(up) * along
        )
        inked = marked[np.searchsorted(up, lat), np.searchsorted(across, lon)].ravel()
        ends = np.flatnonzero(np.diff(inked, prepend=False)).reshape(-1, 2)
        ends[:, 1] -= 1
        strokes = np.array([lon.ravel()[ends], lat.ravel()[ends]])
        return np.pad(strokes, ((0, 0), (0, 0), (0, 1)), constant_values=np.nan).reshape(2, -1)

    def outline(self, lat: Span | None, lon: Span | None) -> Floats:
        """The same, of a box, which may leave one side of the map and come in at the other."""
        south, north = sorted(lat or self.lat_edges[[0, -1]])
        west, east = self.lon_edges[[0, -1]]
        if lon is not None and abs(lon[1] - lon[0]) < 360:
            west = float(self.eastings(lon[0]))
            east = west + (lon[1] - lon[0]) % 360
        box = np.array([[west, east, east, west, west], [south, south, north, north, south]])
        box = np.pad(box, ((0, 0), (0, 1)), constant_values=np.nan)
        return np.hstack([box, box - [[360], [0]]])


def _thinned(degrees: Floats) -> tuple[Floats, Ints]:
    distinct, where = np.unique(degrees, return_index=True)
    every = math.ceil(len(distinct) / _MOST_PIXELS)
    return distinct[every // 2 :: every], where[every // 2 :: every]


def _edges(centres: Floats) -> Floats:
    if len(centres) == 1:
        return centres[0] + np.array([-0.5, 0.5])
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])


def _resampled(centres: CellCentres, east: Floats) -> tuple[Floats, Floats, Ints]:
    """Each pixel takes the nearest cell, unless it lies beyond that cell's own corners."""
    from scipy.spatial import KDTree

    places = on_sphere(centres.lat, centres.lon)
    half_steps = [
        np.linalg.norm(np.gradient(places, axis=axis), axis=-1) / 2
        for axis in (0, 1)
        if places.shape[axis] > 1
    ]
    reach = np.linalg.norm(half_steps, axis=0).ravel() if half_steps else np.ones(1)
    usual = np.nanmedian(reach) if np.isfinite(reach).any() else 0.01
    reach, margin = 1.1 * np.nan_to_num(reach, nan=usual), np.degrees(usual) / 2
    count = min(_CURVILINEAR_PIXELS, 6 * max(east.shape))
    lon = np.linspace(np.nanmin(east) - margin, np.nanmax(east) + margin, count)
    lat = np.linspace(
        max(np.nanmin(centres.lat) - margin, -90), min(np.nanmax(centres.lat) + margin, 90), count
    )
    placed = np.flatnonzero(np.isfinite(places).all(axis=-1))
    tree = KDTree(places.reshape(-1, 3)[placed])
    distances, nearest = tree.query(on_sphere(lat[:, None], lon), distance_upper_bound=reach.max())
    cells = placed[np.minimum(nearest, len(placed) - 1)]
    return lon, lat, np.where(distances <= reach[cells], cells, -1)


@cache
def world_coasts() -> Floats:
    text = (DATA / "fields" / "coastlines.json").read_text(encoding="utf-8")
    lines = [
        np.pad([np.unwrap(lon, period=360), lat], ((0, 0), (0, 1)), constant_values=np.nan)
        for lon, lat in json.loads(text)["lines"]
    ]
    return np.hstack(lines)
