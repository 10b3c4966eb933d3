"""The marks that every figure is built from.

A chart is plain Plotly JSON, which is many times quicker to build than `go.Figure`. All text
goes through `plain`, because Plotly would render a `<a href>` in a series' name.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import Floats
from analytics.gaps import gaps_in
from analytics.periods import Period
from trendbreak.presentation import palette
from trendbreak.presentation.chart_layout import Json, axis_ids, frame, paper_extras, plain
from trendbreak.presentation.chart_table import Column, table_rows
from trendbreak.presentation.csv_text import csv_text
from trendbreak.presentation.time_axis import TimeAxis

if TYPE_CHECKING:
    import plotly.graph_objects as go

    from trendbreak.result_data import Sample

Values = ArrayLike | Sequence[float | None]

_HOVER = "%{x}: %{y:.4~g}<extra>%{fullData.name}</extra>"
_HOVER_WITH_TEXT = "%{hovertext}: %{y:.4~g}<extra>%{fullData.name}</extra>"


class Chart:
    """One figure: a panel for each title in `y`, stacked over a shared x axis.

    Give `calendar` where x is the sample's time: hovering then names periods, and dragging
    across a page's main figure sets the sample. Times are always given as decimal years, and the
    axis shows them as ages or days where these suit. Marks take Plotly's own options as keywords.
    """

    def __init__(
        self,
        key: str,
        title: str,
        *,
        y: str | Sequence[str],
        x: str | None = None,
        caption: str = "",
        calendar: "Sample | None" = None,
        time_axis: TimeAxis | None = None,
        shares: Sequence[float] | None = None,
        height: int = 340,
        wide: bool = False,
    ) -> None:
        self.key, self.title, self.caption, self.wide = key, title, caption, wide
        self.calendar = calendar
        self.source = ""
        self.links: Sequence[Json] = ()
        """Specs that a page opens on a click. A point's `customdata` is its place among them."""
        self.traces: list[Json] = []
        self.time_axis = time_axis or TimeAxis.of(calendar)
        x = self.time_axis.title if x is None else x
        self._x_title, self._y_titles = x, [y] if isinstance(y, str) else y
        self.layout = frame(x, self._y_titles, shares, height)
        self.layout["xaxis"] |= self.time_axis.options
        self._columns: list[Column] = []
        self._has_row_labels = False

    def line(
        self,
        x: Values,
        y: Values,
        name: str,
        colour: str,
        *,
        width: float = 2,
        dash: str = "solid",
        steps: bool = False,
        **options: Any,
    ) -> None:
        shape = "hvh" if steps else "linear"
        style = {"color": colour, "width": width, "dash": dash, "shape": shape}
        options = {"mode": "lines", "line": style} | options
        self.trace(x, y, name, **options)

    def points(
        self,
        x: Values,
        y: Values,
        name: str,
        colour: str,
        *,
        symbol: str = "circle",
        size: float | Sequence[float] = 8,
        **options: Any,
    ) -> None:
        marker = {"color": colour, "symbol": symbol, "size": size}
        options = {"mode": "markers", "marker": marker} | options
        self.trace(x, y, name, **options)

    def bars(self, x: Values, y: Values, name: str, colour: str, **options: Any) -> None:
        options = {"type": "bar", "marker": {"color": colour}} | options
        self.trace(x, y, name, **options)

    def band(
        self, x: Values, low: Values, high: Values, name: str, colour: str, **options: Any
    ) -> None:
        edge: Json = {
            "mode": "lines",
            "line": {"width": 0},
            "hoverinfo": "skip",
            "legendgroup": name,
        }
        fill: Json = {"fill": "tonexty", "fillcolor": palette.translucent(colour, 0.2)}
        edges = np.array([x, low, high], dtype=float)
        for side, values in (("lower", low), ("upper", high)):
            self.tabulate(f"{name}, {side} edge", x, values, options.get("panel", 0))
        edge["tabulated"] = False
        if (missing := np.isnan(edges).any(axis=0)).any():  # a fill between lines would bridge gaps
            across, up = _outlines(edges, gaps_in(missing))
            fill["fill"] = "toself"
            self.trace(across, up, name, **edge | fill | options)
            return
        lower: Json = edge | options | {"legend": False}
        self.trace(x, low, f"{name}, lower edge", **lower)
        self.trace(x, high, name, **edge | fill | options)

    def intervals(
        self,
        labels: Values,
        estimates: Sequence[float],
        bounds: Sequence[Sequence[float] | None],
        name: str,
        colour: str,
        *,
        horizontal: bool = False,
        **options: Any,
    ) -> None:
        """Estimates with whiskers, as in a forest plot."""
        low, high = ([None if pair is None else pair[side] for pair in bounds] for side in (0, 1))
        centre = np.array(estimates, dtype=float)
        whiskers = {
            "array": _listed(np.array(high, dtype=float) - centre),
            "arrayminus": _listed(centre - np.array(low, dtype=float)),
            "color": colour,
            "thickness": 1.5,
            "width": 3,
        }
        if horizontal:
            hover = "%{x:.4~g}<extra>%{fullData.name}</extra>"
            options = {"error_x": whiskers, "hovertemplate": hover} | options
            self.points(estimates, labels, name, colour, **options)
        else:
            self.points(labels, estimates, name, colour, error_y=whiskers, **options)
        for word, ends in (("from", low), ("to", high)):
            x, y = (ends, labels) if horizontal else (labels, ends)
            self.tabulate(f"{name}, {word}", x, y, options.get("panel", 0))

    def surface(self, x: Values, y: Values, z: Any, name: str, **options: Any) -> None:
        """A heat map, or with `type="contour"` its contours. `z` has a row for each y."""
        columns, rows, heights = _listed(x), _listed(y), [_listed(row) for row in z]
        for row, values in zip(rows, heights, strict=True):
            at = f"{self._y_titles[0]} = {row}" if self._y_titles[0] else row
            self._columns.append(Column(f"{name} at {at}", columns, values))
        scale = {
            "title": {"text": plain(name), "side": "right"},
            "thickness": 12,
            "outlinewidth": 0,
        }
        self.traces.append(
            {
                "type": "heatmap",
                "x": _escaped(columns),
                "y": _escaped(rows),
                "z": heights,
                "name": plain(name),
                "colorscale": palette.SEQUENTIAL,
                "colorbar": scale,
                "hovertemplate": "%{x}, %{y}: %{z:.3~g}<extra></extra>",
            }
            | options
        )

    def trace(
        self,
        x: Values,
        y: Values,
        name: str,
        *,
        panel: int = 0,
        legend: bool = True,
        hover: Sequence[str] | None = None,
        tabulated: bool = True,
        **options: Any,
    ) -> None:
        """Any x–y trace. `hover` replaces x in the hover label; `legend=False` leaves it out.

        A mark that only decorates is not `tabulated` in the figure's CSV.
        """
        times, up = _listed(x), _listed(y)
        across = self.time_axis.places(times)
        if tabulated:
            self.tabulate(name, x, y, panel)
        trace = {"type": "scatter", "x": _escaped(across), "y": _escaped(up), "name": plain(name)}
        if "legendgroup" in options:
            options["legendgroup"] = plain(options["legendgroup"])
        if options.get("hoverinfo") != "skip":
            hover = self._dates(times) if hover is None else hover
            trace["hovertemplate"] = _HOVER if hover is None else _HOVER_WITH_TEXT
            if hover is not None:
                trace["hovertext"] = _escaped(list(hover))
        self.traces.append(trace | {"yaxis": axis_ids(panel)[0], "showlegend": legend} | options)

    def tabulate(self, name: str, x: Values, y: Values, panel: int) -> None:
        """Add a column to the CSV. Labels down the side, as in a forest plot, are its rows."""
        across, up = self.time_axis.places(_listed(x)), _listed(y)
        if up and isinstance(up[0], str):
            self._columns.append(Column(name, up, across))
            self._has_row_labels = True
        else:
            self._columns.append(Column(name, across, up, self._y_titles[panel]))

    def _dates(self, times: list[Any]) -> Sequence[str] | None:
        """What hovering says in place of x, where x alone would not name the date."""
        if scale := self.time_axis.scale:
            return ["" if time is None else scale.text(time) for time in times]
        if self.calendar is None or (frequency := self.calendar.frequency) == 1:
            return None
        return [
            "" if time is None else str(Period(round(time * frequency), frequency))
            for time in times
        ]

    def rule(
        self,
        *,
        x: float | None = None,
        y: float | None = None,
        label: str = "",
        colour: str = palette.GREY,
        dash: str = "dash",
        panel: int = 0,
    ) -> None:
        """A vertical line at `x` or a horizontal one at `y`, across one panel."""
        axis = axis_ids(panel)[0]
        if x is not None:
            here = self.time_axis.place(x)
            place = {"x0": here, "x1": here, "y0": 0, "y1": 1}
            place |= {"xref": "x", "yref": f"{axis} domain"}
            at = {"x": x, "y": 1, "yref": f"{axis} domain", "xanchor": "left", "yanchor": "top"}
        else:
            place = {"xref": "x domain", "x0": 0, "x1": 1, "yref": axis, "y0": y, "y1": y}
            at = {"x": 1, "xref": "x domain", "y": y, "xanchor": "right", "yanchor": "bottom"}
        line = {"color": colour, "width": 1.25, "dash": dash}
        self.layout["shapes"].append({"type": "line", "line": line} | place)
        if label:
            self.label(text=label, panel=panel, **at)

    def shade(self, start: float, end: float, colour: str, *, panel: int = 0) -> None:
        """A vertical strip from `start` to `end`, behind the data."""
        start, end = self.time_axis.places([start, end])
        self.layout["shapes"].append(
            {"type": "rect", "xref": "x", "x0": start, "x1": end, "y0": 0, "y1": 1}
            | {"yref": f"{axis_ids(panel)[0]} domain", "layer": "below", "line": {"width": 0}}
            | {"fillcolor": palette.translucent(colour, 0.14)}
        )

    def label(self, x: Any, y: Any, text: str, *, panel: int = 0, **options: Any) -> None:
        x = self.time_axis.place(x) if options.get("xref", "x") == "x" else x
        note = {"x": x, "y": y, "text": plain(text), "showarrow": False, "font": {"size": 12}}
        self.layout["annotations"].append(note | {"yref": axis_ids(panel)[0]} | options)

    def x_axis(self, **options: Any) -> None:
        if "range" in options and self.time_axis.scale:
            options |= {"range": self.time_axis.places(options["range"]), "autorange": False}
        self.layout["xaxis"].update(options)

    def y_axis(self, panel: int = 0, **options: Any) -> None:
        self.layout[axis_ids(panel)[1]].update(options)

    def to_json(self) -> Json:
        """For a page, which shows the title and source itself. An export adds `meta.paper`."""
        extras = paper_extras(self.layout, self.title, self.source)
        return {"data": self.traces, "layout": self.layout | {"meta": {"paper": extras}}}

    def to_plotly(self) -> "go.Figure":
        import plotly.graph_objects as go

        layout = self.layout | paper_extras(self.layout, self.title, self.source)
        return go.Figure({"data": self.traces, "layout": layout | {"template": "none"}})

    def to_csv(self) -> str:
        calendar = None if self.time_axis.scale or self._has_row_labels else self.calendar
        frequency = calendar.frequency if calendar else None

        def written(key: Any) -> Any:
            if frequency is None or isinstance(key, str):
                return key
            ordinal = round(key * frequency)
            return str(Period(ordinal, frequency)) if abs(key * frequency - ordinal) < 1e-6 else key

        heading = self._y_titles[0] if self._has_row_labels else self._x_title
        heading = "Period" if frequency and frequency > 1 else heading or "Label"
        return csv_text(table_rows(heading, self._columns, written))


def _outlines(edges: Floats, stretches: Sequence[range]) -> Floats:
    """The x and y round each stretch of a band, whose `edges` are its x, low and high."""
    pieces = [np.empty((2, 0))]
    for stretch in stretches:
        part = edges[:, stretch.start : stretch.stop]
        pieces += [part[[0, 1]], part[[0, 2], ::-1], np.full((2, 1), np.nan)]
    return np.concatenate(pieces, axis=1)


def _listed(values: Values) -> list[Any]:
    """Plain Python values, with None for NaN: Plotly leaves a gap there."""
    return [None if value != value else value for value in np.asarray(values).tolist()]


def _escaped(values: list[Any]) -> list[Any]:
    return [plain(value) if isinstance(value, str) else value for value in values]
