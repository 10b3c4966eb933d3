"""A chart whose axes are longitude and latitude. Its arrays travel as bytes."""

import base64
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from analytics.arrays import Floats
from analytics.maps.geometry import CellCentres, Mask
from trendbreak.fields.places import latitude_text, longitude_text
from trendbreak.presentation import palette
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.chart_layout import Json, paper_extras, plain
from trendbreak.presentation.csv_text import csv_text
from trendbreak.presentation.map_canvas import Canvas

if TYPE_CHECKING:
    import plotly.graph_objects as go

# A map keeps its own light ground in the dark theme, so these are not the palette's INK and GRID.
GROUND = "#d5d9dd"
LINES = "#15181c"
_STRIPES = "rgba(21,24,28,0.42)"
_TICK_STEPS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 20, 30, 60)
_BEYOND_THE_SCALE = 0.02
_FEWEST_YEARS = 20
_HEIGHT = 540


class MapChart(Chart):
    """Cells are given on the field's grid, whose `centres` the canvas was made from."""

    def __init__(
        self, key: str, title: str, caption: str, canvas: Canvas, centres: CellCentres
    ) -> None:
        super().__init__(key, title, x="", y="", caption=caption, height=_HEIGHT, wide=True)
        self.canvas, self._centres = canvas, centres
        self._layers: dict[str, np.ndarray] = {}
        fixed: dict[str, Any] = {"showgrid": False, "mirror": True, "constrain": "domain"}
        fixed |= {"automargin": False, "tickangle": 0, "domain": [0, 1]}
        self.x_axis(**fixed, **_ticks(canvas.lon_edges, longitude_text))
        self.y_axis(**fixed, **_ticks(canvas.lat_edges, latitude_text), constraintoward="top")
        self.y_axis(scaleanchor="x", scaleratio=canvas.stretch)
        self.layout |= {"plot_bgcolor": GROUND, "margin": {"l": 50, "r": 16, "t": 62, "b": 56}}
        self.layout["margin"]["autoexpand"] = False
        self.layout["legend"] |= {"x": 0.5, "xanchor": "center", "y": 0, "yref": "container"}
        self.layout["legend"] |= {"itemclick": False, "itemdoubleclick": False}

    def diverging(self, values: Floats, label: str) -> None:
        """Centred on zero. The few largest values lie beyond the scale's ends."""
        sizes = np.abs(values[np.isfinite(values)])
        end = float(np.quantile(sizes, 1 - _BEYOND_THE_SCALE)) if sizes.size else 0.0
        end = end or float(sizes.max(initial=0)) or 1.0
        self._heat(values, label, palette.DIVERGING, (-end, end), ".3~g")

    def years(self, values: Floats, label: str) -> None:
        """The scale leaves out a few at each end, and is wide enough not to dramatise a year."""
        known = values[np.isfinite(values)]
        shares = [_BEYOND_THE_SCALE, 1 - _BEYOND_THE_SCALE]
        low, high = np.quantile(known, shares).tolist() if known.size else (0, 0)
        spare = max(_FEWEST_YEARS - (high - low), 0) / 2
        self._heat(values, label, palette.SEQUENTIAL, (low - spare, high + spare), "d")

    def blanks(self, kinds: Mapping[str, tuple[Mask, str]]) -> None:
        """Cells with no number to show, by the reason for that, each with its colour."""
        for reason, (cells, colour) in kinds.items():
            if not cells.any():
                continue
            if colour != GROUND:
                self._paint(cells, colour, hovertemplate=f"{plain(reason)}<extra></extra>")
            self._key(reason, {"symbol": "square", "color": colour})

    def hatch(self, cells: Mask, meaning: str) -> None:
        """The cells are also paled, so that what stands out is what was found."""
        self._layers[meaning] = cells
        if cells.any():
            self._paint(cells, "white", opacity=0.55, hoverinfo="skip")
        self._lines(self.canvas.hatching(cells), _STRIPES, 0.8)
        self._key(f"Pale and hatched: {meaning}", {"symbol": "square-x", "color": "white"})

    def coasts(self) -> None:
        self._lines(self.canvas.coastlines(), LINES, 0.9)

    def mark_box(self, outline: Floats) -> None:
        self._lines(outline, "white", 4.5)
        self._lines(outline, LINES, 2)

    def mark_point(self, lat: float, lon: float) -> None:
        marker = {"size": 11, "color": LINES, "line": {"color": "white", "width": 2}}
        place = {"x": [float(self.canvas.eastings(lon))], "y": [lat], "mode": "markers"}
        self.traces.append(_SILENT | place | {"marker": marker, "showlegend": False})

    def to_json(self) -> Json:
        """`meta.map` lets a page keep the map's shape, and turn clicks and boxes into places."""
        figure = super().to_json()
        keys = sum(bool(trace.get("showlegend")) for trace in self.traces)
        figure["layout"]["meta"]["map"] = {"aspect": self.canvas.aspect, "keys": keys}
        figure["layout"]["meta"]["paper"] = self._for_paper()
        figure["layout"] |= {"dragmode": "select", "selectdirection": "any"}
        typed = [{key: _typed(value) for key, value in one.items()} for one in self.traces]
        return figure | {"data": typed}

    def to_plotly(self) -> "go.Figure":
        import plotly.graph_objects as go

        layout = self.layout | self._for_paper() | {"template": "none"}
        return go.Figure({"data": self.traces, "layout": layout})

    def to_csv(self) -> str:
        columns = {"latitude": self._centres.lat, "longitude": self._centres.lon} | self._layers
        shown = np.isfinite(next(iter(self._layers.values())))
        rows = zip(*(values[shown].tolist() for values in columns.values()), strict=True)
        return csv_text([list(columns), *rows])

    def _for_paper(self) -> Json:
        extras = paper_extras(self.layout, self.title, self.source)
        high = round(min(934 * self.canvas.aspect, 640))
        extras["margin"] |= {"t": 110, "b": extras["margin"]["b"] + 20}
        extras["height"] = extras["margin"]["t"] + high + extras["margin"]["b"]
        extras["title"]["y"] = 1 - 40 / extras["height"]  # Plotly lifts it clear of the colour bar
        extras["annotations"] = [note | {"yshift": -66} for note in extras["annotations"]]
        under_ticks = {"yref": "paper", "y": -28 / high, "yanchor": "top"}
        axes = {name: self.layout[name] for name in ("xaxis", "yaxis")}  # as yet unfitted
        return extras | axes | {"legend": self.layout["legend"] | under_ticks}

    def _heat(
        self, values: Floats, label: str, scale: Any, ends: tuple[float, float], digits: str
    ) -> None:
        self._layers[label] = values
        if np.isnan(values).all():
            return
        bar = {"orientation": "h", "y": 1, "yanchor": "bottom", "ypad": 3, "thickness": 11}
        bar |= {
            "len": 0.7,
            "xpad": 0,
            "outlinewidth": 0,
            "exponentformat": "power",
            "ticks": "outside",
        }
        bar |= {"title": {"text": plain(label), "side": "top", "font": {"size": 13}}, "ticklen": 3}
        hover = f"%{{y:.4~g}}°N %{{x:.4~g}}°E: %{{z:{digits}}}<extra></extra>"
        self.traces.append(
            self._raster(values)
            | {"colorscale": scale, "zmin": ends[0], "zmax": ends[1], "colorbar": bar}
            | {"name": plain(label), "hovertemplate": hover}
        )

    def _paint(self, cells: Mask, colour: str, **options: Any) -> None:
        flat = {"colorscale": [[0, colour], [1, colour]], "showscale": False}
        self.traces.append(self._raster(np.where(cells, 1.0, np.nan)) | flat | options)

    def _raster(self, values: Floats) -> Json:
        canvas = self.canvas
        place = {"x": canvas.lon_edges.tolist(), "y": canvas.lat_edges.tolist()}
        return {"type": "heatmap", "z": canvas.pixels(values), "hoverongaps": False} | place

    def _lines(self, lines: Floats, colour: str, width: float) -> None:
        style = {"mode": "lines", "line": {"color": colour, "width": width}, "showlegend": False}
        self.traces.append(_SILENT | {"x": lines[0], "y": lines[1]} | style)

    def _key(self, name: str, marker: Json) -> None:
        marker |= {"size": 12, "line": {"color": "#5c636a", "width": 1}}
        nowhere = {"x": [None], "y": [None], "mode": "markers", "showlegend": True}
        self.traces.append(_SILENT | nowhere | {"name": plain(name), "marker": marker})


_SILENT: Json = {"type": "scatter", "hoverinfo": "skip"}


def _ticks(edges: Floats, text: Callable[[float], str]) -> Json:
    low, high = edges[[0, -1]].tolist()
    step = next((one for one in _TICK_STEPS if (high - low) / one <= 6.1), _TICK_STEPS[-1])
    places = (step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)).tolist()
    return {"range": [low, high], "tickvals": places, "ticktext": [*map(text, places)]}


def _typed(value: Any) -> Any:
    if not isinstance(value, np.ndarray):
        return value
    data = base64.b64encode(value.astype("<f4").tobytes()).decode()
    return {"dtype": "f4", "bdata": data, "shape": ",".join(map(str, value.shape))}
