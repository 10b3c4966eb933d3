"""The home page: the ways to a series, real temperatures with their answer, and the questions."""

from typing import Any, NamedTuple

from dash import Input, Output, State, callback, dcc, html, no_update
from dash.development.base_component import Component

from pages.parts.analysis import AnalysisPage
from pages.parts.answer import answer_of_job
from pages.parts.cards import graph
from pages.parts.computation import Computation
from pages.parts.markup import data
from pages.parts.series_strip import working_strip
from pages.parts.site import Page, SpecDict, Visit, address
from pages.parts.thumbnail import series_thumbnail, thumbnail, world_thumbnail
from pages.parts.watcher import job_watcher, watching
from pages.parts.ways_in import ways_in
from pages.parts.workbench import ANALYSIS_PAGES
from pages.parts.working import first_series
from trendbreak.jobs import jobs
from trendbreak.presentation import palette
from trendbreak.presentation.chart import Chart
from trendbreak.sources.load import load_series, parse_series

_INTRODUCTION = "Bring a series, and get one answer in plain words, with honest uncertainty."
_HEIGHT = 400
_STILL = {"dragmode": False, "height": _HEIGHT}


class HomeQuestion(NamedTuple):
    """`example` draws its picture."""

    text: str
    summary: str
    href: str
    example: SpecDict


def layout(visit: Visit) -> Component:
    lead, *others = _questions()
    started = {lead.text: Computation.start(lead.example)}
    # While kernels compile, these would hold up whatever the visitor asks for next.
    if jobs().is_warm:
        started |= {one.text: Computation.start(one.example, wait=0) for one in others}
    state = {"computations": {text: vars(one) for text, one in started.items()}}
    parts: dict[str, Any] = {"headline": None, "caption": None} | _changes(state)
    front_door = _asking_pages()[0].path
    explore = address(front_door, spec=lead.example)
    onward = [
        dcc.Link("Explore this trend", href=explore, className="quiet-button"),
        dcc.Link(others[0].text, href=others[0].href, className="quiet-button"),
    ]
    figure = [
        graph(parts.get("figure") or _bare_series(lead.example), id="home-figure"),
        html.Figcaption(parts["caption"], id="home-caption"),
    ]
    answer = [
        html.P(parts["headline"], id="home-headline", className="headline"),
        html.Figure(figure),
        html.Div(onward, className="button-row"),
    ]
    return html.Div(
        [
            working_strip(visit.working),
            job_watcher("home", parts["watch"]),
            html.H1("Find and test breaks in climate series"),
            html.P(_INTRODUCTION, className="muted"),
            html.Div(
                [ways_in(front_door), html.Section(answer, className="card")], className="hero"
            ),
            html.H2("What would you like to know?"),
            html.Div(parts["cards"], id="questions", className="questions"),
            dcc.Store(id="home", data=parts["state"]),
        ],
        className="home",
        **data(files_open=address(front_door)),
    )


@callback(
    output={
        "state": Output("home", "data"),
        "watch": Output({"watch": "home"}, "data"),
        "cards": Output("questions", "children"),
        "headline": Output("home-headline", "children"),
        "figure": Output("home-figure", "figure"),
        "caption": Output("home-caption", "children"),
    },
    inputs={"_tick": Input({"tick": "home"}, "data"), "state": State("home", "data")},
    prevent_initial_call=True,
)
def refresh(_tick: Any, state: dict[str, Any]) -> dict[str, Any]:
    return dict.fromkeys(("headline", "figure", "caption"), no_update) | _changes(state)


def _changes(state: dict[str, Any]) -> dict[str, Any]:
    asked = _questions()
    progress = [Computation(**state["computations"].get(one.text, {})).progress() for one in asked]
    lead = progress[0]
    waiting = [*lead.pending, *(job for one in progress if not one.best for job in one.pending)]
    changes = {
        "state": state | {"shown": lead.best},
        "watch": watching(waiting, next(iter(lead.pending), None)),
        "cards": [*map(_card, asked, (one.best for one in progress)), _maps_card()],
    }
    if lead.best and lead.best != state.get("shown") and (answer := answer_of_job(lead.best)):
        places, figure = answer["places"], answer["figure"]
        changes |= {
            "headline": places["headline"],
            "figure": {"data": figure["data"], "layout": figure["layout"] | _STILL},
            "caption": places["main-caption"],
        }
    return changes


def _bare_series(example: SpecDict) -> dict[str, Any]:
    """Stands in until the first answer comes, which takes a while on the very first start."""
    series = load_series(parse_series(first_series(example)))
    chart = Chart("series", series.name, y=f"{series.name} ({series.units})", height=_HEIGHT)
    chart.line(series.years, series.values, series.name, palette.series_colour(0), width=1.5)
    return chart.to_json()


def _card(question: HomeQuestion, job: str | None) -> Component:
    answer = answer_of_job(job) if job else None
    picture = (
        thumbnail(answer["figure"]) if answer else series_thumbnail(first_series(question.example))
    )
    return _linked_card(picture, question.text, question.summary, question.href)


def _maps_card() -> Component:
    page = ANALYSIS_PAGES["/maps"]
    return _linked_card(world_thumbnail(), page.question, page.summary, address(page.path))


def _linked_card(picture: Component, question: str, summary: str, href: str) -> Component:
    parts = [picture, html.H3(question), html.P(summary, className="muted")]
    return dcc.Link(parts, href=href, className="card question")


def _asking_pages() -> list[AnalysisPage]:
    """Those that ask a question of a series. A new series gets its answer on the first."""
    pages = [page for page in ANALYSIS_PAGES.values() if page.start_with]
    return sorted(pages, key=lambda page: page.order)


def _questions() -> list[HomeQuestion]:
    pages = _asking_pages()
    lead, *others = (
        HomeQuestion(page.question, page.summary, address(page.path), page.examples[0].spec)
        for page in pages
    )
    recent = pages[0].started_with({"catalog": "hadcrut5-global"}) or {}
    recent |= {"start": "1970"}
    speed_up = HomeQuestion(
        "Has warming sped up?",
        "Looks for a change in the rate of global warming since 1970, and says what could hide.",
        address(pages[0].path, spec=recent, example=1),
        recent,
    )
    return [lead, speed_up, *others]


PAGE = Page("/", "", 0, layout)
