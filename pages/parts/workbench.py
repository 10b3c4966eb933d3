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
    callback,
    clientside_callback,
    dcc,
    html,
    no_update,
)
from dash.development.base_component import Component

from pages.parts.analysis import AnalysisPage, completed, is_valid
from pages.parts.answer import answer_frame, answer_of_job, partial_answer
from pages.parts.computation import EVICTED, Computation, Problem
from pages.parts.edits import edit_inputs, held_and_asked
from pages.parts.examples import example_links
from pages.parts.frequencies import with_one_frequency
from pages.parts.grids import sweep_of
from pages.parts.markup import alert, data
from pages.parts.notices import problem_notice, reworded, upgrade_offer
from pages.parts.opening import for_new_series, has_new_series, opening
from pages.parts.series_strip import page_strip
from pages.parts.site import Page, SpecDict, Visit, address, address_of
from pages.parts.watcher import job_watcher, watching
from pages.parts.working import WorkingSeries, after_edit
from trendbreak.specs.base import LATEST_VERSION
from trendbreak.specs.paths import with_value
from trendbreak.specs.versions import upgraded

ANALYSIS_PAGES: dict[str, AnalysisPage] = {}

_OUTPUTS = {
    "state": Output("workbench", "data"),
    "form": Output("form", "children"),
    "watch": Output({"watch": "answer"}, "data"),
    "status": Output("status", "data"),
    "drawing": Output("drawing", "data"),
}


def analysis_page(page: AnalysisPage) -> Page:
    ANALYSIS_PAGES[page.path] = page
    return Page(page.path, page.label, page.order, partial(_layout, page), page.analyses)


def _layout(page: AnalysisPage, visit: Visit) -> Component:
    opened = opening(page, visit)
    state = {
        "page": page.path,
        "visit": visit.number,
        "spec": opened.spec,
        "last_valid": opened.spec,
        "example": opened.example,
        "working": opened.working and asdict(opened.working),
        "computation": asdict(Computation.start(opened.spec)),
        "opened_at": address_of(opened.spec),
    }
    parts = _changes(page, state, {})
    settings = [html.Summary("Settings"), html.Div(parts["form"], id="form", className="form")]
    tabs = [dcc.Link(label, href=address(path)) for label, path in page.tabs.items()]
    introduction = [
        html.Div(tabs, className="tabs") if tabs else None,
        html.H1(page.question),
        html.P(page.summary),
        example_links(page.examples_for(visit)),
    ]
    results = [
        alert(opened.complaint) if opened.complaint else None,
        job_watcher("answer", parts["watch"]),
        html.Div(id="problem"),
        answer_frame(),
    ]
    workbench = [
        html.Div(introduction, className="introduction"),
        html.Div(results, className="results"),
        html.Aside(html.Details(settings, open=True, className="settings card")),
        dcc.Store(id="workbench", data=parts["state"]),
        dcc.Store(id="drawing", data=parts.get("drawing")),
        dcc.Store(id="status", data=parts["status"]),
        dcc.Store(id="request", data={"number": 0}),  # an empty store would ask at once
    ]
    takes_files = data(files_open=address(page.path)) if page.start_with else {}
    return html.Div(
        [html.Div(id="series-in-view"), html.Div(workbench, className="workbench")], **takes_files
    )


@callback(output=_OUTPUTS, inputs=edit_inputs("answer", "workbench"), prevent_initial_call=True)
def refresh(request: Any, state: dict[str, Any], **_: Any) -> dict[str, Any]:
    page = ANALYSIS_PAGES[state["page"]]
    held, asked = held_and_asked(request, state)
    spec = _edited(page, state["spec"], held, asked)
    state = state | {"request": request and request["number"]}
    if spec != state["spec"] or asked.get("action") == "retry":
        state |= _restarted(page, state, spec)
    elif asked.get("action") == "cancel":  # the job itself runs on if someone else wants it
        state["computation"] = state["computation"] | {"cancelled": True}
    elif "problem" in asked:
        state["complaint"] = asked["problem"]
    return dict.fromkeys(_OUTPUTS, no_update) | _changes(page, state, held)


def _edited(
    page: AnalysisPage, before: SpecDict, held: dict[str, Any], asked: dict[str, Any]
) -> SpecDict:
    spec = page.form(before).edited(held, asked.get("action"))
    for path, value in asked.get("set", {}).items():
        spec = with_value(spec, path, value)
    if asked.get("action") == "match frequencies":
        spec = with_one_frequency(spec)
    if asked.get("action") == "upgrade" and is_valid(spec):
        spec = upgraded(spec)
    return before if spec == before else spec


def _restarted(page: AnalysisPage, state: dict[str, Any], spec: SpecDict) -> dict[str, Any]:
    changes: dict[str, Any] = {"complaint": None}
    if spec != state["spec"] and is_valid(spec):
        before = state["last_valid"]
        if page.start_with and has_new_series(before, spec):
            spec, changes["example"] = for_new_series(page, spec, state["example"]), None
        # An edited old link has all its settings filled in, so it keeps them all.
        spec = completed(spec | {"version": LATEST_VERSION})
        working = after_edit(_working(state), before, spec)
        changes |= {"address": address_of(spec), "last_valid": spec}
        changes["working"] = working and asdict(working)
    computation = Computation.start(spec)
    Computation(**state["computation"]).withdraw(keeping=computation)
    return changes | {"spec": spec, "computation": asdict(computation)}


def _working(state: dict[str, Any]) -> WorkingSeries | None:
    return state["working"] and WorkingSeries(**state["working"])


def _changes(page: AnalysisPage, state: dict[str, Any], held: dict[str, Any]) -> dict[str, Any]:
    """The parts of the page that no longer match the state of its jobs."""
    computation = Computation(**state["computation"])
    progress = computation.progress()
    problem = Problem(**state["complaint"]) if state.get("complaint") else progress.problem
    changes: dict[str, Any] = {}
    if progress.best and progress.best != state.get("shown"):
        if answer := answer_of_job(progress.best):
            state = state | {"shown": progress.best}
            changes["drawing"] = answer | {"key": progress.best}
        else:
            problem = EVICTED
    parts = [] if progress.best else computation.parts()
    if 0 < (done := sum(part.state == "done" for part in parts)) < len(parts):
        stage = f"{computation.whole}/{done}"
        if stage != state.get("shown") and (answer := partial_answer(state["spec"], parts)):
            changes["drawing"], state = answer | {"key": stage}, state | {"shown": stage}

    spec, form = state["spec"], page.form(state["spec"])
    problem = problem and reworded(problem, form)
    culprit = form.control_for(problem.field) if problem else None
    errors = {culprit: problem.message} if problem and culprit else {}
    signature = form.signature(errors)
    if signature != state.get("form") or form.differing(held):
        changes["form"] = form.draw(errors)

    places = {
        "problem": problem_notice(problem, spec) if problem else upgrade_offer(spec),
        "series-in-view": page_strip(page.path, state["last_valid"], _working(state)),
        "onward": _onward_links(page, spec),
    }
    return changes | {
        "state": state | {"form": signature},
        "watch": watching(
            progress.pending, computation.whole if progress.pending else None, live=bool(parts)
        ),
        "status": {"places": places, "freshness": _freshness(state.get("shown"), computation)},
    }


def _freshness(shown: str | None, computation: Computation) -> str:
    if shown is None:
        return "empty"
    if shown.startswith(f"{computation.whole}/"):
        return "preliminary"
    return {computation.preview: "preliminary", computation.whole: "current"}.get(shown, "stale")


def _onward_links(page: AnalysisPage, spec: SpecDict) -> list[Component]:
    if not is_valid(spec):
        return []
    links = {"Save": address("/saved", spec=spec)} | (page.onward(spec) if page.onward else {})
    if page.grid:
        sweep = sweep_of(spec, page.grid(spec))
        links["Does the answer survive?"] = address("/sensitivity", spec=sweep)
    return [dcc.Link(label, href=href, className="quiet-button") for label, href in links.items()]


clientside_callback(
    ClientsideFunction("answer", "show"),
    Output("status", "clear_data"),  # without an output, Dash skips the first call
    *(Input(store, "data") for store in ("workbench", "status", "drawing")),
)
