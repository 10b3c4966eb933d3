"""The data page without a series: bring a file, see one's uploads, browse the catalogue."""

from collections import defaultdict
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, callback, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from analytics.errors import InputError
from pages.parts.markup import alert, data
from pages.parts.site import SpecDict, address
from trendbreak.presentation.labels import series_label
from trendbreak.settings import MEGABYTE, settings
from trendbreak.sources import catalog
from trendbreak.sources.catalog import Entry
from trendbreak.storage import uploads
from trendbreak.web import visitor


def layout(in_use: SpecDict | None, complaint: str | None = None) -> Component:
    introduction = [
        html.H1("Which series do you want to study?"),
        html.P("Bring a file as you downloaded it, or choose from the catalogue."),
    ]
    if in_use:
        link = dcc.Link(
            series_label(in_use), href=address("/data", series=in_use), className="chip"
        )
        label = html.Span("In use", className="muted")
        introduction.append(html.Div([label, link], className="examples"))
    return html.Div(
        [
            html.Div(introduction, className="introduction"),
            html.Div(alert(complaint) if complaint else None, id="browse-problem"),
            html.Div([_file_card(), _paste_card()], className="data-columns"),
            html.Div(_own_uploads(), id="own-uploads"),
            _catalogue(),
            dcc.Store(id="request", data=None),
        ],
        className="data-browser",
        **data(files_open=address("/data")),
    )


@callback(
    Output("own-uploads", "children"),
    Output("browse-problem", "children"),
    Input("request", "data"),
    prevent_initial_call=True,
)
def answer(request: dict[str, Any] | None) -> tuple[Component | None, Component | None]:
    if request is None:
        raise PreventUpdate
    problem = request.get("problem", {}).get("message")
    if "delete" in request:
        try:
            uploads.delete(request["delete"], visitor())
        except InputError as error:
            problem = str(error)
    return _own_uploads(), alert(problem) if problem else None


def _file_card() -> Component:
    kinds = (
        f"CSV, text, Excel or NetCDF, up to {settings().max_upload_mb:g} MB. You will see what "
        "was understood, and can correct it."
    )
    choose = html.Button("Upload a file", className="primary-button", **data(open_file=""))
    return html.Section(
        [
            html.H2("From a file"),
            html.Div([choose, html.Span("or drop it here", className="muted")], className="drop"),
            html.P(kinds, className="caption"),
        ],
        className="card",
    )


def _paste_card() -> Component:
    sample = "year\ttemperature\n1880\t-0.17\n1881\t-0.09"
    box = dmc.Textarea(id="pasted", placeholder=sample, autosize=True, minRows=3, maxRows=8, mt=10)
    read = html.Button("Read this text", className="quiet-button", **data(paste="pasted"))
    return html.Section(
        [
            html.H2(html.Label("From pasted text", htmlFor="pasted")),
            box,
            html.Div(read, className="button-row"),
        ],
        className="card",
    )


def _own_uploads() -> Component | None:
    def row(upload: uploads.OwnedUpload) -> Component:
        large = upload.size >= MEGABYTE
        size = f"{upload.size / MEGABYTE:.1f} MB" if large else f"{-(-upload.size // 1024)} kB"
        named: dict[str, Any] = {"aria-label": f"Delete {upload.name}"}
        return html.Li(
            [
                dcc.Link(upload.name, href=address("/data", series={"upload": upload.hash})),
                html.Span(f"{size}, {upload.added[:10]}", className="caption"),
                html.Button("Delete", className="link-button", **named, **data(delete=upload.hash)),
            ]
        )

    if not (owned := uploads.owned_by(visitor())):
        return None
    note = "Only you can list or delete them. Anyone to whom you send a link can use its file."
    return html.Section(
        [
            html.H2("Your uploads"),
            html.Ul([row(upload) for upload in owned], className="data-list"),
            html.P(note, className="caption"),
        ],
        className="card",
    )


def _catalogue() -> Component:
    groups, references = defaultdict(list), catalog.references(visitor())
    for entry in sorted(catalog.entries(), key=lambda entry: entry.file is None):
        groups[entry.group].append(_entry_row(entry, references.get(entry.id)))
    search = [
        html.Label("Search", htmlFor="catalogue-search", className="muted"),
        dmc.TextInput(id="catalogue-search", placeholder="Title or provider"),
    ]
    cards = [
        html.Section(
            [html.H3(group), html.Ul(rows, className="data-list")],
            className="card",
        )
        for group, rows in groups.items()
    ]
    return html.Div(
        [
            html.Div([html.H2("The catalogue"), html.Div(search)], className="catalogue-heading"),
            *(alert(problem) for problem in catalog.problems()),
            html.Div(cards, className="catalogue"),
            html.P("No series matches. Try fewer words, or upload a file.", className="no-match"),
        ]
    )


def _state(entry: Entry, reference: SpecDict | None) -> str:
    if entry.bundled:
        return "Team folder" if entry.file else "Bundled"
    if reference is None:
        return "To download"
    return "Uploaded" if "stand_in" in reference else "Downloaded"


def _entry_row(entry: Entry, reference: SpecDict | None) -> Component:
    state, waiting = _state(entry, reference), reference is None
    title = [
        dcc.Link(entry.title, href=address("/data", entry=entry.id)),
        html.Span(f"{entry.spacing.title()} · {entry.provider}", className="source muted"),
    ]
    return html.Li(
        [html.Div(title), html.Span(state, className="data-badge" + " waiting" * waiting)],
        **data(entry=f"{entry.id} {entry.group}"),
    )
