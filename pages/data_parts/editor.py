"""The data page with a series: its settings on the left, and all that is known of it."""

import json
from contextlib import suppress
from typing import Any

from dash import (
    Output,
    callback,
    dcc,
    html,
    no_update,
)
from dash.development.base_component import Component

from analytics.errors import InputError
from pages.data_parts import fetching
from pages.data_parts.charts import series_csv
from pages.data_parts.controls import ANSWERS, REMEDIES, controls
from pages.data_parts.entry import STAND_IN, example_card
from pages.data_parts.inspection import Inspection, inspect, tidied
from pages.data_parts.preview import preview
from pages.parts.edits import edit_inputs, held_and_asked
from pages.parts.form import Form
from pages.parts.markup import alert, data
from pages.parts.notices import map_link
from pages.parts.scripts import follow_store
from pages.parts.site import SpecDict, address
from pages.parts.watcher import job_watcher, watching
from trendbreak.sources import catalog, stand_ins
from trendbreak.sources.load import parse_series, reading_of
from trendbreak.sources.matching import with_matching_parts
from trendbreak.sources.readers import Reading
from trendbreak.specs.paths import value_at, with_value
from trendbreak.web import visitor

_OUTPUTS = {
    "state": Output("data-state", "data"),
    "form": Output("data-form", "children"),
    "watch": Output({"watch": "download"}, "data"),
    "problem": Output("data-problem", "children"),
    "example": Output("data-example", "children"),
    "preview": Output("data-preview", "children"),
    "freshness": Output("data-preview", "className"),
    "file": Output("data-file", "data"),
}


def layout(series: SpecDict, example: SpecDict | None) -> Component:
    """`example` is the worked example that sent the visitor here for its series."""
    state: dict[str, Any] = {"shown": tidied(series), "example": example, "downloads": {}}
    state["opened_at"] = _address(state)
    parts = _parts(state, inspect(state["shown"]), {}, [])
    introduction = [
        dcc.Link("← All data", href=address("/data"), className="link-button"),
        html.H1("Is this the series you mean?"),
        html.P("Check it, prepare it with steps, then ask a question of it."),
    ]
    form = html.Div(parts["form"], id="data-form", className="form")
    results = [
        job_watcher("download", parts["watch"]),
        html.Div(parts["problem"], id="data-problem"),
        html.Div(parts["example"], id="data-example"),
        html.Div(parts["preview"], id="data-preview"),
    ]
    settings = html.Details([html.Summary("Settings"), form], open=True, className="settings card")
    return html.Div(
        [
            html.Div(introduction, className="introduction"),
            html.Div(results, className="results"),
            html.Aside(settings),
            dcc.Store(id="data-state", data=parts["state"]),
            dcc.Store(id="request", data=None),
            dcc.Download(id="data-file"),
        ],
        className="workbench",
    )


@callback(output=_OUTPUTS, inputs=edit_inputs("download", "data-state"), prevent_initial_call=True)
def refresh(request: Any, state: dict[str, Any], **_: Any) -> dict[str, Any]:
    held, asked = held_and_asked(request, state)
    before = state["shown"]
    series = _edited(before, held, asked)
    news = fetching.advance(state["downloads"], asked)
    if series.get("catalog") in news.arrived:
        unpinned = {key: series[key] for key in ("name", "units", "steps") if key in series}
        series = unpinned | (catalog.reference(series["catalog"]) or {})
    found = inspect(series)
    complaints = [*news.failures, *([asked["problem"]["message"]] if "problem" in asked else [])]
    if series == before and not (asked or news.arrived):
        complaints = [*state.get("complaints", []), *complaints]
    state = state | {"shown": series, "downloads": news.running, "complaints": complaints}
    state["request"] = request and request["number"]
    if series != before and found.checked:
        state["address"] = _address(state)
        if found.checked.stand_in and found.entry and found.reading and found.prepared:
            stand_ins.adopt(visitor(), found.checked, found.reading, catalog.entries())
    parts = _parts(state, found, held, complaints)
    if series == before and not news.arrived:
        del parts["preview"]
    return dict.fromkeys(_OUTPUTS, no_update) | parts | _file(asked.get("action"), found)


def _edited(series: SpecDict, held: dict[str, Any], asked: dict[str, Any]) -> SpecDict:
    spec = _form(series).edited(held, asked.get("action"))
    for path, value in asked.get("set", {}).items():
        if path.startswith(STAND_IN):
            spec = {"series": {"catalog": path.removeprefix(STAND_IN), "stand_in": value["upload"]}}
        else:
            spec = with_value(spec, path, value)
    if asked.get("action") == "match frequencies":
        return _matched(spec["series"])
    return tidied(spec["series"])


def _form(series: SpecDict) -> Form:
    return Form(controls({"series": series}, _reading(series)), {"series": series})


def _reading(series: SpecDict) -> Reading | None:
    """The file alone, so that a mistake in a step does not take its controls away."""
    source = {key: value for key, value in series.items() if key not in ("steps", "name")}
    try:
        checked = parse_series(source)
        return reading_of(checked) if checked.upload or checked.stand_in else None
    except InputError:
        return None


def _parts(
    state: dict[str, Any], found: Inspection, held: dict[str, Any], complaints: list[str]
) -> dict[str, Any]:
    series, problem = state["shown"], found.problem
    form = _form(series)
    culprit = form.control_for(problem.field) if problem and problem.field else None
    errors = {culprit: problem.message} if problem and culprit else {}
    signature = form.signature(errors)
    usable = found.prepared is not None and problem is None
    jobs = list(state["downloads"].values())
    parts: dict[str, Any] = {
        "state": state | {"form": signature, "series": series if usable else None},
        "watch": watching(jobs, jobs[0] if jobs else None),
        "problem": [*map(alert, complaints), _problem_notice(found, series)],
        "example": example_card(state["example"]) if state["example"] else None,
        "preview": preview(series, found) if found.checked else no_update,
        "freshness": "" if found.checked else "stale",
    }
    if signature != state.get("form") or form.differing(held):
        parts["form"] = form.draw(errors)
    return parts


def _problem_notice(found: Inspection, series: SpecDict) -> Component | None:
    """The problem, with a button for each way out that takes one click."""
    if (problem := found.problem) is None:
        return None
    question = (problem.field or "").removeprefix("series.read.")
    ways_out = {
        label: data(set=json.dumps({problem.field: value}))
        for value, label in ANSWERS.get(question, {}).items()
        if value != value_at(series, f"read.{question}")
    }
    for setting, label in REMEDIES.items():
        if problem.change and setting in problem.change:
            ways_out[label] = data(set=json.dumps(problem.change))
    if _matched(series) != series:
        ways_out["Add that step"] = data(action="match frequencies")
    buttons: list[Component] = [
        html.Button(label, className="quiet-button", **how) for label, how in ways_out.items()
    ]
    buttons += filter(None, [map_link(problem, series)])
    return alert([problem.message, html.Span(buttons, className="button-row") if buttons else None])


def _matched(series: SpecDict) -> SpecDict:
    with suppress(InputError):
        return tidied(with_matching_parts(parse_series(series)).model_dump(mode="json"))
    return series


def _address(state: dict[str, Any]) -> str:
    example = {"example": state["example"]} if state["example"] else {}
    return address("/data", series=state["shown"], **example)


def _file(action: str | None, found: Inspection) -> dict[str, Any]:
    if found.prepared and action == "csv":
        name, columns = "series", [(found.prepared.series.name, found.prepared.series)]
    elif found.prepared and found.prepared.filters and action == "filter csv":
        last = found.prepared.filters[-1]
        name = "filter"
        columns = [("before", last.before), ("after", last.after), ("removed", last.removed)]
        columns += [(f"removed for {effect.name}", effect.removed) for effect in last.effects]
    else:
        return {}
    # The byte-order mark makes Excel read °C and the like correctly.
    text = "\ufeff" + series_csv(columns)
    return {"file": {"content": text, "filename": f"trendbreak-{name}.csv", "type": "text/csv"}}


follow_store("data-state", "navigation.record")
