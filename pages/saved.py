"""The shared list of analyses saved by name. With `?spec=…` it also offers to save that one."""

from itertools import chain, count
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update
from dash.development.base_component import Component

from analytics.errors import InputError
from pages.parts.markup import alert, notice
from pages.parts.series_strip import period_text, working_strip
from pages.parts.site import Page, SpecDict, Visit, address_of, all_pages
from pages.parts.working import series_in, subject, whole_sample
from trendbreak.analyses import find_analysis
from trendbreak.presentation import words
from trendbreak.presentation.labels import series_label
from trendbreak.specs.parse import decode_spec, parse_spec
from trendbreak.storage import saved
from trendbreak.storage.names import LONGEST
from trendbreak.web import visitor

_MOST_SHOWN = 100
_SUMMARY = "Everyone who uses this server sees this list, and can open what is on it."
_NAME_HELP = "Saving shares the analysis, and any file that it uses, with everyone here."
_NOTHING_YET = "Nothing is saved yet. Ask a question, then choose “Save” under its answer."


def layout(visit: Visit) -> Component:
    spec, message = None, None
    if "spec" in visit.query:
        try:
            spec = parse_spec(decode_spec(visit.query["spec"])).to_dict()
        except InputError as error:
            message = alert(f"This link is broken, so there is nothing to save. {error}")
    search = dmc.TextInput(id="saved-search", label="Find by name", debounce=250, maw=320, mb="sm")
    return dmc.Stack(
        [
            working_strip(visit.working),
            html.Div([html.H1("Saved analyses"), html.P(_SUMMARY, className="muted")]),
            html.Div(_offer(spec), id="saved-offer", hidden=spec is None),
            html.Div(message, id="saved-message"),
            html.Section([search, html.Div(_listing(""), id="saved-list")], className="card"),
            dcc.Store(id="saved-spec", data=spec),
        ],
        gap="xs",
        maw=900,
        mx="auto",
    )


@callback(
    Output("saved-list", "children"),
    Output("saved-message", "children"),
    Output("saved-offer", "hidden"),
    Input("saved-search", "value"),
    Input("saved-save", "n_clicks"),
    Input("saved-name", "n_submit"),
    Input({"unsave": ALL}, "submit_n_clicks"),
    State("saved-name", "value"),
    State("saved-spec", "data"),
    prevent_initial_call=True,
)
def refresh(
    search: str | None, _save: Any, _enter: Any, _remove: Any, name: str | None, spec: Any
) -> tuple[Any, Any, Any]:
    asked = ctx.triggered_id if ctx.triggered[0]["value"] else None
    message: Any = no_update
    is_saved: Any = no_update
    try:
        if asked in ("saved-save", "saved-name"):
            entry = saved.save(name or "", parse_spec(spec).to_dict(), visitor())
            message, is_saved = notice(f"Saved as “{entry.name}”."), True
        elif isinstance(asked, dict):
            saved.remove(asked["unsave"], visitor())
            message = notice("Removed from the list. Links to it still work.")
    except InputError as error:
        message = alert(str(error))
    return _listing(search or ""), message, is_saved


def _offer(spec: SpecDict | None) -> Component:
    name = dmc.TextInput(
        id="saved-name",
        value=_suggested_name(spec) if spec else "",
        label="Name",
        description=_NAME_HELP,
        inputProps={"maxLength": LONGEST},
    )
    buttons = [html.Button("Save to the list", id="saved-save", className="primary-button")]
    back = _link("Back to the analysis", spec, "quiet-button")
    question = find_analysis(spec["analysis"]).question if spec else ""
    return html.Section(
        [
            html.H2("Save this analysis"),
            dmc.Text(question, c="dimmed", mb="xs"),
            name,
            html.Div([*buttons, back], className="button-row"),
        ],
        className="card",
    )


def _suggested_name(spec: SpecDict) -> str:
    """The series, its period and the question, numbered if that name is taken."""
    question, shown = find_analysis(spec["analysis"]).question, subject(spec)
    series = words.listed([series_label(one) for one in series_in(spec).values()][:2])
    about = ", ".join(
        filter(None, [series[: LONGEST // 3], period_text(whole_sample(shown), shown)])
    )
    name = (f"{about}: {question}" if about else question)[: LONGEST - len(" (999)")]
    try:
        taken = {entry.name.casefold() for entry in saved.listed()}
    except InputError:  # the list itself says why
        return name
    numbered = (f"{name} ({number})" for number in count(2))
    return next(one for one in chain([name], numbered) if one.casefold() not in taken)


def _listing(search: str) -> Any:
    try:
        entries = saved.listed()
        found = [one for one in entries if search.strip().casefold() in one.name.casefold()]
        rows = [_row(one) for one in found[:_MOST_SHOWN]]
    except InputError as error:
        return alert(str(error))
    if not rows:
        return html.P("No name matches." if entries else _NOTHING_YET, className="muted")
    head = html.Tr([html.Th(title) for title in ("Name", "Question", "Saved", "Yours")])
    table = html.Table([html.Thead(head), html.Tbody(rows)])
    cut = f"The newest {len(rows)} of {len(found):,} are shown. Find the others by name."
    return [
        html.Div(table, className="scrolls", tabIndex=0),
        html.P(cut, className="caption") if len(rows) < len(found) else None,
    ]


def _row(entry: saved.SavedAnalysis) -> Component:
    remove = dcc.ConfirmDialogProvider(
        html.Button("Remove", className="link-button"),
        id={"unsave": entry.id},
        message=f"Remove “{entry.name}” from everyone's list?",
    )
    return html.Tr(
        [
            html.Td(_link(entry.name, saved.spec_of(entry.id)), style={"overflowWrap": "anywhere"}),
            html.Td(find_analysis(entry.analysis).question),
            html.Td(entry.added[:10], style={"whiteSpace": "nowrap"}),
            html.Td(remove if entry.owner == visitor() else None),
        ]
    )


def _link(label: str, spec: SpecDict | None, style: str | None = None) -> Any:
    if spec is None or not any(spec["analysis"] in page.analyses for page in all_pages()):
        return label
    return dcc.Link(label, href=address_of(spec), className=style)


PAGE = Page("/saved", "Saved", 95, layout)
