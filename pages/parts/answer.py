"""A result on a page: the verdict, the figures, the tables, the method and the downloads."""

import json
from dataclasses import dataclass
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

from analytics.errors import InputError
from pages.parts.exports import export_link
from pages.parts.markup import data
from pages.parts.site import SpecDict, address_of
from trendbreak.analyses import find_analysis
from trendbreak.jobs import JobStatus, jobs
from trendbreak.jobs.outcomes import Outcome
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.chart_layout import PLOTLY_CONFIG
from trendbreak.presentation.report import python_lines
from trendbreak.presentation.table import Cell, Link, Table
from trendbreak.presentation.view import Account, formula_parts
from trendbreak.results import Result
from trendbreak.specs.parse import parse_spec
from trendbreak.web import cache

BLANK_FIGURE = {
    "data": [],
    "layout": {"height": 440, "xaxis": {"visible": False}, "yaxis": {"visible": False}},
}
_ROWS_BEFORE_SCROLLING = 16
_MOST_ROWS = 600
_GRID_WIDTH = 720  # a grid's labels need this much, so on a phone it scrolls sideways


@dataclass(frozen=True)
class Answer:
    """The parts that a page replaces. `drawing` holds the main `figure` and the `details`, which
    assets/drawing.js draws once the words are on the screen."""

    verdict: Any
    heading: Any
    caption: Any
    drawing: dict[str, Any]


NO_ANSWER = Answer(None, None, None, {"figure": BLANK_FIGURE, "details": None})


def answer_of_job(job: str) -> Answer | None:
    """A finished job's answer, drawn once for everyone who asks."""
    key = f"answer/{job}"
    if (drawn := cache.get(key)) is None:
        if (stored := jobs().result(job)) is None:
            return None
        drawn = to_json_plotly(vars(answer_of(Result.from_dict(stored), job)))
        cache.set(key, drawn)
    return Answer(**json.loads(drawn))


def partial_answer(spec: SpecDict, parts: list[JobStatus]) -> Answer | None:
    """What a composite's finished parts say so far."""
    outcomes = [
        Outcome(jobs().result(part.id) if part.state == "done" else None, part.error)
        for part in parts
    ]
    try:
        return answer_of(find_analysis(spec["analysis"]).combine(parse_spec(spec), outcomes), None)
    except InputError:  # the job itself will report it
        return None


def answer_of(result: Result, job: str | None) -> Answer:
    """Without a job, as for a result still in the making, there is nothing to download."""
    view = result.view()
    main, *others = view.charts
    figure = _figure(main)
    if main.calendar is not None:
        calendar = main.time_axis.for_dragging(main.calendar.times)
        calendar["frequency"] = int(main.calendar.frequency)
        meta = figure["layout"]["meta"] | {"calendar": calendar}
        figure["layout"] |= {"dragmode": "select", "selectdirection": "h", "meta": meta}
    tables = [table_card(table, job) for table in view.tables]
    charts = [html.Div([chart_card(chart, job) for chart in others], className="chart-grid")]
    details = [
        *(charts + tables if view.charts_first else tables + charts),
        _account(view.account),
        _downloads(result, job) if job else None,
    ]
    drawing = {"figure": figure, "style": _box(figure), "details": details}
    return Answer(verdict(result), _chart_heading(main, job), _caption(main), drawing)


def _figure(chart: Chart) -> dict[str, Any]:
    figure = chart.to_json()
    if chart.links:
        figure["layout"]["meta"]["links"] = [address_of(spec) for spec in chart.links]
        figure["layout"]["dragmode"] = False
        figure["layout"]["meta"]["least_width"] = _GRID_WIDTH
    return figure


def verdict(result: Result) -> list[Component | None]:
    warnings = html.Ul([html.Li(text) for text in result.warnings], className="warnings")
    return [html.P(result.verdict, className="verdict"), warnings if result.warnings else None]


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
    plot = graph(_figure(chart))
    return html.Figure(
        [_chart_heading(chart, job), plot, html.Figcaption(_caption(chart))],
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


def _chart_heading(chart: Chart, job: str | None) -> Component:
    images = [
        html.Button(
            kind.upper(), title=f"Download as {kind.upper()}", **data(image=kind, name=chart.key)
        )
        for kind in ("png", "svg")
    ]
    numbers = [export_link("CSV", job, f"figure/{chart.key}.csv")] if job else []
    return _heading(chart.title, [*images, *numbers])


def _caption(chart: Chart) -> list[Any]:
    return [chart.caption, html.Span(chart.source, className="source")]


def _account(account: Account) -> Component:
    formulas = [
        html.P(
            [getattr(html, tag.title())(text) for tag, text in formula_parts(formula)],
            className="formula",
        )
        for formula in account.formulas
    ]
    paragraphs = [html.P(paragraph) for paragraph in account.paragraphs]
    citation = html.P(account.citation, className="caption")
    return html.Section([html.H2("Method"), *formulas, *paragraphs, citation], className="card")


def _downloads(result: Result, job: str) -> Component:
    files = {"HTML report": "report.html", "JSON result": "result.json", "Python": "analysis.py"}
    links = [export_link(label, job, name, "quiet-button") for label, name in files.items()]
    code = html.Pre(python_lines(result.spec), tabIndex=0)
    return html.Section(
        [
            html.H2("Take it with you"),
            html.Div(links, className="button-row"),
            html.Details([html.Summary("The Python that reproduces it"), code], className="fold"),
        ],
        className="card",
    )
