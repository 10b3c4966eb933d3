"""A result on a page: the headline and the main figure first, and then all the rest."""

import json
from dataclasses import dataclass
from typing import Any

from dash import html
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

from analytics.errors import InputError
from pages.parts.cards import chart_caption, chart_heading, figure_json
from pages.parts.cards import chart_card as chart_card
from pages.parts.cards import graph as graph
from pages.parts.cards import table_card as table_card
from pages.parts.details import details, details_address
from pages.parts.markup import data
from pages.parts.notices import advice_list
from pages.parts.site import SpecDict
from trendbreak.analyses import find_analysis
from trendbreak.jobs import JobStatus, jobs
from trendbreak.outcomes import Outcome
from trendbreak.presentation import words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.chart_layout import PLOTLY_CONFIG
from trendbreak.presentation.view import headline_of
from trendbreak.results import Result
from trendbreak.specs.parse import parse_spec
from trendbreak.web import cache

Drawing = dict[str, Any]
"""What assets/answer.js draws: `places` by their ids, the main `figure`, and the `details` or the
address that they are at."""


@dataclass(frozen=True)
class Answer:
    """The released form of a `Drawing`, for pages that lay out an answer themselves."""

    verdict: Any
    heading: Any
    caption: Any
    drawing: dict[str, Any]


BLANK_FIGURE = {
    "data": [],
    "layout": {"height": 440, "xaxis": {"visible": False}, "yaxis": {"visible": False}},
}
NO_ANSWER = Answer(None, None, None, {"figure": BLANK_FIGURE, "details": None})


def answer_frame() -> Component:
    """The empty places of an answer."""
    polite: dict[str, Any] = {"aria-live": "polite"}
    figure = [
        html.Div(id="main-heading"),
        html.Div(
            html.Div(id="main-figure", className="dash-graph"), className="plot-frame", tabIndex=0
        ),
        html.Figcaption(id="main-caption"),
    ]
    first = [
        html.P(id="headline", className="headline", **polite),
        html.Figure(figure),
        html.Div(id="cautions"),
        html.Details([html.Summary(id="fold-title"), html.Div(id="verdict")], className="fold"),
        html.Div(
            [
                html.Button("Copy link", className="quiet-button", **data(copy_link="")),
                html.Span(id="onward"),
            ],
            className="button-row",
        ),
    ]
    return html.Div(
        [html.Section(first, className="card answer-card"), html.Div(id="details")],
        id="answer",
        className="empty",
    )


def answer_of_job(job: str) -> Drawing | None:
    """A finished job's answer, drawn once for everyone who asks."""
    key = f"answer/{job}"
    if (drawn := cache.get(key)) is None:
        if (stored := jobs().result(job)) is None:
            return None
        drawn = to_json_plotly(answer_of(Result.from_dict(stored), job))
        cache.set(key, drawn)
    return json.loads(drawn)


def partial_answer(spec: SpecDict, parts: list[JobStatus]) -> Drawing | None:
    """What a composite's finished parts say so far."""
    outcomes = [
        Outcome(jobs().result(part.id) if part.state == "done" else None, part.error)
        for part in parts
    ]
    try:
        return answer_of(find_analysis(spec["analysis"]).combine(parse_spec(spec), outcomes), None)
    except InputError:  # the job itself will report it
        return None


def answer_of(result: Result, job: str | None) -> Drawing:
    """Without a job, as for a result still in the making, there is nothing to download."""
    view = result.view()
    main = view.charts[0]
    notes = sum(one.severity == "note" for one in result.advice)
    places = {
        "headline": headline_of(result),
        "main-heading": chart_heading(main, job),
        "main-caption": chart_caption(main),
        "cautions": advice_list(result.advice, "caution"),
        "fold-title": "The full answer" + f", with {words.plural(notes, 'note')}" * bool(notes),
        "verdict": verdict(result),
    }
    rest = {"details_at": details_address(job)} if job else {"details": details(result, view, None)}
    return {"places": places, "figure": _main_figure(main)} | rest


def verdict(result: Result) -> list[Component | None]:
    return [html.P(result.verdict, className="verdict"), advice_list(result.advice, "note")]


def _main_figure(chart: Chart) -> dict[str, Any]:
    figure = figure_json(chart)
    if chart.calendar is not None:
        calendar = chart.time_axis.for_dragging(chart.calendar.times)
        calendar["frequency"] = int(chart.calendar.frequency)
        meta = figure["layout"]["meta"] | {"calendar": calendar}
        figure["layout"] |= {"dragmode": "select", "selectdirection": "h", "meta": meta}
    return figure | {"config": PLOTLY_CONFIG}
