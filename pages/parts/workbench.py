"""The layout and the one callback that every analysis page shares.

The callback always works from all that the page now holds, and Dash drops the reply to a call
that a newer one has overtaken. So a stale answer can never replace a newer one.
"""

from dataclasses import asdict
from functools import partial
from typing import Any

from dash import (
    ClientsideFunction,
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    dcc,
    html,
    no_update,
)
from dash.development.base_component import Component

from pages.parts.analysis import AnalysisPage, completed, first_series, is_valid
from pages.parts.answer import NO_ANSWER, answer_of_job, graph, partial_answer
from pages.parts.computation import EVICTED, Computation, Problem
from pages.parts.edits import edit_inputs, held_and_asked
from pages.parts.examples import example_links
from pages.parts.frequencies import with_one_frequency
from pages.parts.grids import sweep_of
from pages.parts.markup import alert, data, notice
from pages.parts.scripts import follow_store
from pages.parts.site import Page, SpecDict, Visit, address, address_of
from pages.parts.watcher import job_watcher, watching
from trendbreak.specs.paths import with_value
from trendbreak.specs.versions import is_outdated, upgraded

ANALYSIS_PAGES: dict[str, AnalysisPage] = {}

_OUTPUTS = {
    "state": Output("workbench", "data"),
    "form": Output("form", "children"),
    "watch": Output({"watch": "answer"}, "data"),
    "problem": Output("problem", "children"),
    "freshness": Output("answer", "className"),
    "verdict": Output("verdict", "children"),
    "heading": Output("main-heading", "children"),
    "caption": Output("main-caption", "children"),
    "drawing": Output("drawing", "data"),
    "onward": Output("onward", "children"),
}


def analysis_page(page: AnalysisPage) -> Page:
    ANALYSIS_PAGES[page.path] = page
    return Page(page.path, page.label, page.order, partial(_layout, page), page.analyses)


def _layout(page: AnalysisPage, visit: Visit) -> Component:
    spec, complaint = page.opening(visit)
    series = first_series(spec)
    brought = series != first_series(page.examples[0].spec)
    state = {
        "page": page.path,
        "visit": visit.number,
        "spec": spec,
        "computation": asdict(Computation.start(spec)),
        "series": series if brought else None,
        "opened_at": address_of(spec),
    }
    parts = vars(NO_ANSWER) | _changes(page, state, {})
    settings = html.Details(
        [html.Summary("Settings"), html.Div(parts["form"], id="form", className="form")],
        open=True,
        className="settings card kept" if page.present_controls else "settings card",
    )
    examples = example_links(page.presets(visit) if page.presets else page.examples)
    tabs = [dcc.Link(label, href=address(path)) for label, path in page.tabs.items()]
    return html.Div(
        [
            html.Div(
                [
                    html.Div(tabs, className="tabs") if tabs else None,
                    html.H1(page.question),
                    html.P(page.summary),
                    examples,
                ],
                className="introduction",
            ),
            html.Div(
                [alert(complaint) if complaint else None, *_answer(parts)], className="results"
            ),
            html.Aside(settings),
            dcc.Store(id="workbench", data=parts["state"]),
            dcc.Store(id="request", data=None),
        ],
        className="workbench",
    )


def _answer(parts: dict[str, Any]) -> list[Component]:
    main_figure = [
        html.Div(parts["heading"], id="main-heading"),
        graph(parts["drawing"]["figure"], id="main-figure"),
        html.Figcaption(parts["caption"], id="main-caption"),
    ]
    onward = [
        html.Button("Copy link", className="quiet-button", **data(copy_link="")),
        html.Span(parts["onward"], id="onward"),
    ]
    polite: dict[str, Any] = {"aria-live": "polite"}
    verdict = [
        html.Div(parts["verdict"], id="verdict", **polite),
        html.Div(onward, className="button-row"),
    ]
    return [
        job_watcher("answer", parts["watch"]),
        html.Div(parts["problem"], id="problem"),
        html.Div(
            [
                html.Section(verdict, className="card verdict-card"),
                html.Figure(main_figure, className="card"),
                html.Div(id="details"),
                dcc.Store(id="drawing", data={"details": parts["drawing"]["details"]}),
            ],
            id="answer",
            className=parts["freshness"],
        ),
    ]


@callback(output=_OUTPUTS, inputs=edit_inputs("answer", "workbench"), prevent_initial_call=True)
def refresh(request: Any, state: dict[str, Any], **_: Any) -> dict[str, Any]:
    page = ANALYSIS_PAGES[state["page"]]
    held, asked = held_and_asked(request, state)
    spec = page.form(state["spec"]).edited(held, asked.get("action"))
    for path, value in asked.get("set", {}).items():
        spec = with_value(spec, path, value)
    if asked.get("action") == "match frequencies":
        spec = with_one_frequency(spec)
    if asked.get("action") == "upgrade" and is_valid(spec):
        spec = upgraded(spec)
    state = state | {"request": request and request["number"]}
    spec = completed(spec)
    if spec != state["spec"] or asked.get("action") == "retry":
        state |= _restarted(state, spec)
    elif asked.get("action") == "cancel":  # the job itself runs on if someone else wants it
        state["computation"] = state["computation"] | {"cancelled": True}
    elif "problem" in asked:
        state["complaint"] = asked["problem"]
    return dict.fromkeys(_OUTPUTS, no_update) | _changes(page, state, held)


def _restarted(state: dict[str, Any], spec: SpecDict) -> dict[str, Any]:
    computation = Computation.start(spec)
    Computation(**state["computation"]).withdraw(keeping=computation)
    changes: dict[str, Any] = {"spec": spec, "computation": asdict(computation), "complaint": None}
    if is_valid(spec):
        changes["address"] = address_of(spec)
        if not is_valid(state["spec"]) or first_series(spec) != first_series(state["spec"]):
            changes["series"] = first_series(spec)
    return changes


def _changes(page: AnalysisPage, state: dict[str, Any], held: dict[str, Any]) -> dict[str, Any]:
    """The parts of the page that no longer match the state of its jobs."""
    computation = Computation(**state["computation"])
    progress = computation.progress()
    problem = Problem(**state["complaint"]) if state.get("complaint") else progress.problem
    changes: dict[str, Any] = {}
    if progress.best and progress.best != state.get("shown"):
        if answer := answer_of_job(progress.best):
            changes |= vars(answer)
            state = state | {"shown": progress.best}
        else:
            problem = EVICTED
    parts = [] if progress.best else computation.parts()
    if done := sum(part.state == "done" for part in parts):
        stage = f"{computation.whole}/{done}"
        if stage != state.get("shown") and (answer := partial_answer(state["spec"], parts)):
            changes |= vars(answer)
            state = state | {"shown": stage}

    form = page.form(state["spec"])
    culprit = form.control_for(problem.field) if problem else None
    errors = {culprit: problem.message} if problem and culprit else {}
    signature = form.signature(errors)
    if signature != state.get("form") or form.differing(held):
        changes["form"] = form.draw(errors)

    return changes | {
        "state": state | {"form": signature},
        "watch": watching(
            progress.pending, computation.whole if progress.pending else None, live=bool(parts)
        ),
        "problem": _problem_notice(problem, state["spec"])
        if problem
        else _upgrade_offer(state["spec"]),
        "freshness": _freshness(state.get("shown"), computation),
        "onward": _onward_links(page, state["spec"]),
    }


def _freshness(shown: str | None, computation: Computation) -> str:
    if shown is None:
        return "empty"
    if shown.startswith(f"{computation.whole}/"):
        return "preliminary"
    return {computation.preview: "preliminary", computation.whole: "current"}.get(shown, "stale")


def _problem_notice(problem: Problem, spec: SpecDict) -> Component:
    if with_one_frequency(spec) != spec:
        label, action = "Add that step", "match frequencies"
    elif problem.can_retry:
        label, action = "Run again", "retry"
    else:
        return alert(problem.message)
    way_out = html.Button(label, className="quiet-button", **data(action=action))
    return alert([problem.message, " ", way_out])


def _upgrade_offer(spec: SpecDict) -> Component | None:
    if not is_outdated(spec):
        return None
    button = html.Button("Use today's defaults", className="quiet-button", **data(action="upgrade"))
    return notice(["This link keeps the first release's defaults, and so its numbers. ", button])


def _onward_links(page: AnalysisPage, spec: SpecDict) -> list[Component]:
    if not is_valid(spec):
        return []
    links = {"Save": address("/saved", spec=spec)} | (page.onward(spec) if page.onward else {})
    if page.grid:
        sweep = sweep_of(spec, page.grid(spec))
        links["Does the answer survive?"] = address("/sensitivity", spec=sweep)
    return [dcc.Link(label, href=href, className="quiet-button") for label, href in links.items()]


follow_store("workbench", "navigation.record")
follow_store("drawing", "drawing.show")
clientside_callback(
    ClientsideFunction("figures", "selectSample"),
    Input("main-figure", "selectedData"),
    State("main-figure", "figure"),
    prevent_initial_call=True,
)
