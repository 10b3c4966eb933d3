"""What a page says beside an answer: advice, problems, and the buttons that act on them."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from pages.parts.computation import Problem
from pages.parts.form import Form
from pages.parts.frequencies import with_one_frequency
from pages.parts.markup import alert, data, notice
from pages.parts.site import SpecDict, address
from pages.parts.working import subject
from trendbreak.presentation.labels import setting_label
from trendbreak.presentation.page_words import change_label, in_page_words, in_percent
from trendbreak.results import Advice
from trendbreak.specs.paths import value_at
from trendbreak.specs.versions import is_outdated

_UPGRADE = html.Button("Use today's defaults", className="quiet-button", **data(action="upgrade"))


def advice_list(advice: Sequence[Advice], severity: str) -> Component | None:
    items = [
        html.Li(
            [
                html.Span(in_page_words(one.text, {})),
                _change_button(one.change, one.action) if one.change else None,
            ]
        )
        for one in advice
        if one.severity == severity
    ]
    return html.Ul(items, className=f"advice {severity}s") if items else None


def reworded(problem: Problem, form: Form) -> Problem:
    """With the labels of the form's controls in place of the spec's keys."""
    labels = {key: setting_label(key) for key in form.spec if "_" in key}
    labels |= {one.path: one.label for one in form.controls if one.path in labels}
    message = problem.message
    if problem.field:
        own = next((one for one in form.controls if one.path == problem.field), None)
        name = problem.field.rpartition(".")[2]
        labels[problem.field] = own.label if own else setting_label(name)
        message = in_percent(message) if getattr(own, "percent", False) else message
    return replace(problem, message=in_page_words(message, labels))


def problem_notice(problem: Problem, spec: SpecDict) -> Component:
    way_out = None
    if with_one_frequency(spec) != spec:
        way_out = _action_button("Add that step", "match frequencies")
    elif problem.change and "version" in problem.change:
        way_out = _UPGRADE
    elif problem.change:
        way_out = _change_button(problem.change)
    elif problem.can_retry:
        way_out = _action_button("Run again", "retry")
    line = html.Strong(f"Line {problem.line:,}: ") if problem.line else None
    return alert([line, problem.message, " ", way_out, " ", _file_link(problem, spec)])


def upgrade_offer(spec: SpecDict) -> Component | None:
    if not is_outdated(spec) or "noise" not in subject(spec):  # as a lesson has no other defaults
        return None
    return notice(["This link keeps the first release's defaults, and so its numbers. ", _UPGRADE])


def _file_link(problem: Problem, spec: SpecDict) -> Component | None:
    series = value_at(spec, problem.field or "")
    if not isinstance(series, dict) or "upload" not in series:
        return None
    how = dcc.Link("See how the file was read", href=address("/data", series=series))
    return map_link(problem, series) or how


def map_link(problem: Problem, series: SpecDict) -> Component | None:
    """For an upload that was refused as a series because it is a gridded field."""
    if "upload" not in series or "Maps page" not in problem.message:
        return None
    spec = {"analysis": "trend_map", "field": {"upload": series["upload"]}}
    return dcc.Link("Map this field", href=address("/maps", spec=spec), className="quiet-button")


def _action_button(label: str, action: str) -> Component:
    return html.Button(label, className="quiet-button", **data(action=action))


def _change_button(change: dict[str, Any], label: str | None = None) -> Component:
    label = label or change_label(change)
    return html.Button(label, className="quiet-button", **data(set=json.dumps(change)))
