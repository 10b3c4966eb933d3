"""Figures and tables as cards, with their downloads."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from pages.parts.exports import export_link
from pages.parts.markup import data
from pages.parts.site import address_of
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.chart_layout import PLOTLY_CONFIG
from trendbreak.presentation.map_chart import MapChart
from trendbreak.presentation.table import Cell, Link, Table

_ROWS_BEFORE_SCROLLING = 16
_MOST_ROWS = 600
_GRID_WIDTH = 720  # a grid's labels need this much, so on a phone it scrolls sideways


def figure_json(chart: Chart) -> dict[str, Any]:
    figure = chart.to_json()
    if chart.links:
        figure["layout"]["meta"]["links"] = [address_of(spec) for spec in chart.links]
        figure["layout"]["dragmode"] = False
        figure["layout"]["meta"]["least_width"] = _GRID_WIDTH
    return figure


def graph(figure: Any, **properties: Any) -> Component:
    config: Any = PLOTLY_CONFIG
    plot = dcc.Graph(
        figure=figure, config=config, responsive=True, style=_box(figure), **properties
    )
    return html.Div(plot, className="plot-frame", tabIndex=0)


def _box(figure: Any) -> dict[str, int]:
    """A responsive graph fills its box, so the box has the figure's size."""
    layout = figure["layout"]
    return {"height": layout["height"], "minWidth": layout.get("meta", {}).get("least_width", 0)}


def chart_card(chart: Chart, job: str | None = None) -> Component:
    plot = graph(figure_json(chart))
    return html.Figure(
        [chart_heading(chart, job), plot, html.Figcaption(chart_caption(chart))],
        className="card wide" if chart.wide else "card",
    )


def table_card(table: Table, job: str | None = None) -> Component:
    alignment = ["number" if numeric else None for numeric in table.numeric]
    head = html.Tr([html.Th(n, className=a) for n, a in zip(table.columns, alignment, strict=True)])
    body = [
        html.Tr([*map(_table_cell, row, texts, alignment)])
        for row, texts in zip(table.rows[:_MOST_ROWS], table.shown_rows, strict=False)
    ]
    is_long = len(body) > _ROWS_BEFORE_SCROLLING
    extent = f" Scroll for all {len(body)} rows." * is_long
    if len(body) < len(table.rows):
        extent = f" The first {_MOST_ROWS} rows are shown; the CSV has all."
    download = [export_link("CSV", job, f"table/{table.key}.csv")] if job else []
    scrolling = "scrolls long" if is_long else "scrolls"
    return html.Section(
        [
            _heading(table.title, download),
            html.Div(
                html.Table([html.Thead(head), html.Tbody(body)]), className=scrolling, tabIndex=0
            ),
            html.P(table.note + extent, className="caption") if table.note or extent else None,
        ],
        className="card",
    )


def _table_cell(cell: Cell, text: str, alignment: str | None) -> Component:
    content = dcc.Link(text, href=address_of(cell.spec)) if isinstance(cell, Link) else text
    return html.Td(content, className=alignment)


def _heading(title: str, tools: list[Component]) -> Component:
    return html.Div([html.H2(title), html.Div(tools, className="tools")], className="card-heading")


def chart_heading(chart: Chart, job: str | None) -> Component:
    images = [
        html.Button(
            kind.upper(), title=f"Download as {kind.upper()}", **data(image=kind, name=chart.key)
        )
        for kind in ("png", "svg")
    ]
    numbers = [export_link("CSV", job, f"figure/{chart.key}.csv")] if job else []
    if job and isinstance(chart, MapChart):
        numbers.append(export_link("NetCDF", job, "maps.nc"))
    return _heading(chart.title, [*images, *numbers])


def chart_caption(chart: Chart) -> list[Any]:
    return [chart.caption, html.Span(chart.source, className="source")]
