"""A map in a few shares of its area."""

import numpy as np

from analytics.arrays import Floats
from analytics.maps.geometry import Mask
from analytics.maps.outcomes import CellStatus, densest_span
from trendbreak.analyses.trend_map.result import MappedCells, MapSummary

MOST = 2 / 3


def summary_of(cells: MappedCells, area: Floats, rate: float) -> MapSummary:
    """`area` is that of each analysed cell."""
    changed, trending = cells.finds("p_break", rate), cells.finds("p_slope", rate)
    counts = np.bincount(cells.status.ravel(), minlength=len(CellStatus))
    upward = when = None
    if changed.any():
        upward = share_of(area[changed], (cells["slope_after"] > cells["slope_before"])[changed])
        when = densest_span(cells["date"][changed], area[changed], MOST)
    return MapSummary(
        cells={status.name.lower(): int(counts[status]) for status in CellStatus},
        cells_changed=int(changed.sum()),
        changed=share_of(area, changed),
        upward=upward,
        when=when,
        rising=share_of(area, trending & (cells["slope"] > 0)),
        falling=share_of(area, trending & (cells["slope"] < 0)),
    )


def share_of(area: Floats, chosen: Mask) -> float:
    return float(area[chosen].sum() / area.sum()) if area.any() else 0.0


def share_text(share: float) -> str:
    """Never rounded to none or to all."""
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:.0%}"
