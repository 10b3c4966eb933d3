"""The home page: real temperatures with their trend, and the questions on offer."""

from typing import Any

import numpy as np
from dash import Input, Output, State, callback, dcc, html, no_update
from dash.development.base_component import Component

from pages.parts.analysis import AnalysisPage, completed, first_series
from pages.parts.answer import answer_of_job, graph
from pages.parts.computation import Computation
from pages.parts.site import Page, Visit, address, address_of
from pages.parts.thumbnail import series_thumbnail, thumbnail
from pages.parts.watcher import job_watcher, watching
from pages.parts.workbench import ANALYSIS_PAGES
from trendbreak.jobs import jobs
from trendbreak.presentation import palette
from trendbreak.presentation.chart import Chart
from trendbreak.sources.load import load_series, parse_series

_INTRODUCTION = (
    "Pick a series or bring your own, ask a question, and get an answer with honest uncertainty."
)


def layout(_: Visit) -> Component:
    lead, *others = _questions()
    started = {lead.path: Computation.start(lead.examples[0].spec)}
    # While kernels compile, these would hold up whatever the visitor asks for next.
    if jobs().is_warm:
        started |= {page.path: Computation.start(page.examples[0].spec, wait=0) for page in others}
    state = {"computations": {path: vars(one) for path, one in started.items()}}
    parts: dict[str, Any] = {"verdict": None, "caption": None} | _changes(state)
    explore = dcc.Link(
        "Explore this trend", href=_example_address(lead), className="primary-button"
    )
    own_data = dcc.Link("Bring your own data", href=address("/data"), className="quiet-button")
    pitch = [
        html.H1("Find and test breaks in climate series"),
        html.P(_INTRODUCTION, className="muted"),
        html.Div(parts["verdict"], id="home-verdict"),
        html.Div([explore, own_data], className="button-row"),
    ]
    figure = [
        graph(parts.get("figure") or _bare_series(lead), id="home-figure"),
        html.Figcaption(parts["caption"], id="home-caption"),
    ]
    return html.Div(
        [
            job_watcher("home", parts["watch"]),
            html.Section(
                [html.Div(pitch), html.Figure(figure, className="card")], className="hero"
            ),
            html.H2("What would you like to know?"),
            html.Div(parts["cards"], id="questions", className="questions"),
            dcc.Store(id="home", data=parts["state"]),
        ],
        className="home",
    )


@callback(
    output={
        "state": Output("home", "data"),
        "watch": Output({"watch": "home"}, "data"),
        "cards": Output("questions", "children"),
        "verdict": Output("home-verdict", "children"),
        "figure": Output("home-figure", "figure"),
        "caption": Output("home-caption", "children"),
    },
    inputs={"_tick": Input({"tick": "home"}, "data"), "state": State("home", "data")},
    prevent_initial_call=True,
)
def refresh(_tick: Any, state: dict[str, Any]) -> dict[str, Any]:
    return dict.fromkeys(("verdict", "figure", "caption"), no_update) | _changes(state)


def _changes(state: dict[str, Any]) -> dict[str, Any]:
    pages = _questions()
    progress = [Computation(**state["computations"].get(one.path, {})).progress() for one in pages]
    lead = progress[0]
    waiting = [*lead.pending, *(job for one in progress if not one.best for job in one.pending)]
    changes = {
        "state": state | {"shown": lead.best},
        "watch": watching(waiting, next(iter(lead.pending), None)),
        "cards": [_card(page, one.best) for page, one in zip(pages, progress, strict=True)],
    }
    if lead.best and lead.best != state.get("shown") and (answer := answer_of_job(lead.best)):
        figure = answer.drawing["figure"]
        figure["layout"]["dragmode"] = False
        changes |= {"verdict": answer.verdict[0], "figure": figure, "caption": answer.caption}
    return changes


def _bare_series(page: AnalysisPage) -> dict[str, Any]:
    """Stands in until the first answer comes, which takes a while on the very first start."""
    series = load_series(parse_series(first_series(page.examples[0].spec)))
    chart = Chart("series", series.name, y=f"{series.name} ({series.units})", height=440)
    times = series.start.time + np.arange(len(series)) / series.frequency
    chart.line(times, series.values, series.name, palette.series_colour(0), width=1.5)
    return chart.to_json()


def _card(page: AnalysisPage, job: str | None) -> Component:
    answer = answer_of_job(job) if job else None
    picture = (
        thumbnail(answer.drawing["figure"])
        if answer
        else series_thumbnail(first_series(page.examples[0].spec))
    )
    return dcc.Link(
        [picture, html.H3(page.question), html.P(page.summary, className="muted")],
        href=_example_address(page),
        className="card question",
    )


def _questions() -> list[AnalysisPage]:
    """The pages that ask a question of a series, rather than of another analysis."""
    pages = (page for page in ANALYSIS_PAGES.values() if first_series(page.examples[0].spec))
    return sorted((page for page in pages if page.grid), key=lambda page: page.order)


def _example_address(page: AnalysisPage) -> str:
    return address_of(completed(page.examples[0].spec))


PAGE = Page("/", "", 0, layout)
