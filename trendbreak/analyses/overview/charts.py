"""The figures of an `overview` result."""

from typing import Any

import numpy as np

from trendbreak.analyses.overview.result import OverviewResult, WeighedShape
from trendbreak.analyses.trend.charts import draw_breaks, draw_values, trend_chart
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.time_axis import TimeAxis

_RIVAL_STYLES = {
    "flat": (palette.GREY, "dot"),
    "line": (palette.INK, "dash"),
    "bend": (palette.GREEN, "solid"),
    "jump": (palette.PURPLE, "solid"),
    "curve": (palette.ORANGE, "solid"),
}
_COLOURED_SHARE = 0.95  # of the windows; the shortest have slopes far beyond the rest
_FADED = 0.3


def shape(result: OverviewResult) -> Chart:
    caption = "Click a shape in the legend to see it beside the answer."
    chart = trend_chart(result, result.breaks, "shape", "The series and its shape", caption)
    times = result.sample.times
    if result.band:
        name = f"{words.percent(result.spec['level'])} band"
        chart.band(times, result.band.low, result.band.high, name, palette.FIT)
    draw_values(chart, result, result.season, result.outliers)
    for one in sorted(result.shapes, key=lambda one: one.shape != result.shape):
        if one.shape == result.shape:
            chart.line(times, one.fitted, f"{label(one)} (the answer)", palette.FIT, width=2.5)
        else:
            colour, dash = _RIVAL_STYLES[one.shape]
            chart.line(times, one.fitted, label(one), colour, dash=dash, visible="legendonly")
    draw_breaks(chart, result, result.breaks)
    return chart


def label(one: WeighedShape) -> str:
    return f"{len(one.dates)} {one.shape}s" if len(one.dates) > 1 else one.shape.capitalize()


def triangle(result: OverviewResult) -> Chart | None:
    found, sample = result.triangle, result.sample
    unit = words.slope_unit(result.data[0].units, sample)
    slopes = unit.factor * np.array(found.slopes, dtype=float).T
    if not np.isfinite(slopes).any():
        return None
    axis = TimeAxis.of(sample)
    measure = axis.title[0].lower() + axis.title[1:]
    chart = Chart(
        "triangle",
        "The trend from every start to every end",
        x=f"First {measure}",
        y=f"Last {measure}",
        caption=f"Strong colours inside the outline are significant at "
        f"{words.percent(1 - result.spec['level'])}, allowing for slow swings. Pale ones are not. "
        "Among so many windows some pass by chance, so choose yours before you look."
        if found.significant
        else "",
        calendar=sample,
        height=460,
        wide=True,
    )
    chart.y_axis(**axis.options)
    x, y = (
        axis.places([marks.time_of(date) for date in own]) for own in (found.starts, found.ends)
    )
    reach = float(np.nanquantile(np.abs(slopes), _COLOURED_SHARE)) or 1.0
    scale: dict[str, Any] = {"colorscale": palette.DIVERGING, "zmin": -reach, "zmax": reach}
    scale |= {"hoverongaps": False, "hovertemplate": "%{x} to %{y}: %{z:.3~g}<extra></extra>"}
    name = f"Slope ({unit.label})"
    if not found.significant:
        chart.surface(x, y, slopes, name, **scale)
        return chart
    clear = np.array([[flag == "1" for flag in row] for row in found.significant]).T
    chart.surface(x, y, np.where(clear, slopes, np.nan), name, **scale)
    pale = np.where(clear, np.nan, slopes)
    chart.surface(x, y, pale, "Not significant", opacity=_FADED, showscale=False, **scale)
    outline = {"start": 0.5, "end": 0.5, "size": 1, "coloring": "none"}
    chart.traces.append(
        {"type": "contour", "x": x, "y": y, "z": clear.astype(int).tolist(), "contours": outline}
        | {"line": {"color": palette.INK, "width": 1}, "hoverinfo": "skip", "showlegend": False}
    )
    return chart
