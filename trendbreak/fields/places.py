"""Places in words."""

import numpy as np

from analytics.arrays import Floats
from analytics.maps.geometry import CellCentres, Span
from trendbreak.specs.gridded import Region


def latitude_text(degrees: float) -> str:
    degrees = round(degrees, 2)
    return f"{abs(degrees):g}°{'N' if degrees > 0 else 'S' if degrees < 0 else ''}"


def longitude_text(degrees: float) -> str:
    east = round((degrees + 180) % 360 - 180, 2)
    return f"{abs(east):g}°{'' if abs(east) in (0, 180) else 'E' if east > 0 else 'W'}"


def point_text(lat: float, lon: float) -> str:
    return f"{latitude_text(lat)} {longitude_text(lon)}"


def region_text(region: Region) -> str:
    parts = []
    if region.lat is not None:
        parts.append("–".join(map(latitude_text, sorted(region.lat))))
    if region.lon is not None and abs(region.lon[1] - region.lon[0]) < 360:
        parts.append("–".join(map(longitude_text, region.lon)))
    return " ".join(parts) or "the whole grid"


def extent_text(centres: CellCentres) -> str:
    lat = float(np.nanmin(centres.lat)), float(np.nanmax(centres.lat))
    return region_text(Region(lat=lat, lon=longitude_span(centres.lon)))


def longitude_span(lon: Floats) -> Span | None:
    """The western and eastern ends of some longitudes, or None if they go all round."""
    distinct = np.unique(lon[np.isfinite(lon)] % 360)
    gaps = np.diff(distinct, append=distinct[0] + 360)
    widest = int(gaps.argmax())
    if len(distinct) > 2 and gaps[widest] <= max(1.6 * np.sort(gaps)[-2], 2.5):
        return None
    west = (distinct[(widest + 1) % len(distinct)] + 180) % 360 - 180
    return float(west), float(west + 360 - gaps[widest])
