"""Small plots as images, which cost a page far less than graphs do."""

from collections import defaultdict
from typing import Any
from urllib.parse import quote

import numpy as np
from dash import html
from dash.development.base_component import Component

from pages.parts.site import SpecDict
from trendbreak.presentation import palette
from trendbreak.presentation.map_canvas import world_coasts
from trendbreak.sources.load import load_series
from trendbreak.specs.series import SeriesSpec

_WIDTH, _HEIGHT, _MARGIN = 360, 120, 4
_MOST_POINTS = 600


def thumbnail(figure: dict[str, Any]) -> Component:
    """The long lines of a figure, panel by panel."""
    panels = defaultdict(list)
    for trace in figure["data"]:
        is_curve = trace.get("line", {}).get("width") and len(trace["x"]) > 12
        if (
            is_curve
            and "visible" not in trace
            and None not in trace["y"]
            and np.ptp(trace["y"]) > 0
        ):
            panels[trace["yaxis"]].append(trace)
    height = _HEIGHT / max(len(panels), 1)
    lines = [
        line
        for row, traces in enumerate(panels.values())
        for line in _polylines(traces, row * height, height)
    ]
    return _image(lines)


def world_thumbnail() -> Component:
    """The longer coasts, from 75°N to 45°S."""
    coasts = world_coasts() * [[1], [-1]] + [[180], [75]]
    lines = []
    for coast in np.split(coasts.T, np.flatnonzero(np.isnan(coasts[0])) + 1):
        if len(coast) > 25:
            shifted = coast[:-1:3] - [360 * (np.nanmean(coast[:, 0]) // 360), 0]
            points = " ".join(f"{x:.0f},{y:.0f}" for x, y in shifted)
            lines.append(f'<polygon points="{points}" fill="{palette.SKY}"/>')
    return _image(lines)


def _image(lines: list[str]) -> Component:
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" fill="none" '
        f'stroke-linejoin="round">{"".join(lines)}</svg>'
    )
    return html.Img(
        src=f"data:image/svg+xml,{quote(svg, safe=' ,.=')}", alt="", className="thumbnail"
    )


def series_thumbnail(series: SpecDict | None) -> Component:
    loaded = load_series(SeriesSpec.model_validate(series))
    x, y = loaded.years[loaded.present], loaded.values[loaded.present]
    line = {"color": palette.series_colour(0), "width": 1}
    return thumbnail({"data": [{"x": x, "y": y, "yaxis": "y", "line": line}]})


def _polylines(traces: list[dict[str, Any]], top: float, height: float) -> list[str]:
    x_all, y_all = (np.concatenate([trace[axis] for trace in traces]) for axis in "xy")
    lines = []
    for trace in traces:
        every = 1 + len(trace["x"]) // _MOST_POINTS
        x = np.interp(trace["x"], [x_all.min(), x_all.max()], [_MARGIN, _WIDTH - _MARGIN])
        y = np.interp(
            trace["y"], [y_all.min(), y_all.max()], [top + height - _MARGIN, top + _MARGIN]
        )
        points = " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x[::every], y[::every], strict=True))
        style = f'stroke="{trace["line"]["color"]}" stroke-width="{0.8 * trace["line"]["width"]:g}"'
        lines.append(f'<polyline points="{points}" {style}/>')
    return lines
