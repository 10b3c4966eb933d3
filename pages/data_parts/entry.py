"""Catalogue entries on the page: their credit, and getting those that are not here yet."""

from collections.abc import Sequence

from dash import dcc, html
from dash.development.base_component import Component

from pages.data_parts.facts import facts
from pages.parts.examples import Example
from pages.parts.markup import data
from pages.parts.site import SpecDict, address, address_of
from trendbreak.sources import catalog, copies
from trendbreak.sources.catalog import Entry

STAND_IN = "stand-in:"
"""Starts the path of an upload that is meant for an entry, whose id follows."""


def entry_card(entry: Entry, series: SpecDict) -> Component:
    provider = entry.address and html.A(
        entry.link, href=entry.link, target="_blank", rel="noreferrer"
    )
    credit = {
        "Provider": entry.provider,
        "Vintage": entry.vintage,
        "Baseline": entry.baseline,
        "Citation": entry.citation,
        "Terms": entry.terms,
        "Taken from": entry.package,
        "Address": provider,
        "Stored copies": _copies(entry, series),
        "Catalogue id": html.Code(entry.id),
    }
    return html.Section(
        [
            html.H2(f"About {entry.title}"),
            *(_getting(entry) if entry.downloadable else []),
            facts(credit, "facts rows"),
        ],
        className="card",
    )


def example_card(spec: SpecDict) -> Component:
    """What a worked example still needs, or else the way to it."""
    resolved, missing = Example("", spec).resolved()
    if not missing:
        onward = dcc.Link("Open the example", href=address_of(resolved), className="primary-button")
        body = [html.P("All its series are here."), html.Div(onward, className="button-row")]
    else:
        rows = [
            html.Li(
                [html.Span(catalog.entry(id).title), _upload_button(id, "Upload", "link-button")]
            )
            for id in missing
        ]
        body = [
            html.P("It needs these series. Download them, or upload the providers' files."),
            html.Ul(rows, className="data-list"),
            html.Div(_download_button(missing, "Download them all"), className="button-row"),
        ]
    return html.Section([html.H2("Your worked example"), *body], className="card verdict-card")


def _getting(entry: Entry) -> list[Component]:
    stored = copies.newest(entry.id) is not None
    download = _download_button([entry.id], "Download again" if stored else "Download")
    explanation = (
        "A new download is kept beside the earlier ones, so no link changes."
        if stored
        else "The server fetches it from the provider. With no network, upload the file."
    )
    buttons = [download, _upload_button(entry.id, "Upload it instead", "quiet-button")]
    return [html.Div(buttons, className="button-row"), html.P(explanation, className="caption")]


def _download_button(ids: Sequence[str], label: str) -> Component:
    return html.Button(label, className="primary-button", **data(download=" ".join(ids)))


def _upload_button(id: str, label: str, style: str) -> Component:
    return html.Button(label, className=style, **data(upload=STAND_IN + id))


def _copies(entry: Entry, series: SpecDict) -> list[Component]:
    def line(copy: copies.DownloadRecord) -> Component:
        text = f"{copy.date}, {copy.start} to {copy.end}, SHA-256 {copy.hash[:12]}"
        if series.get("download") == copy.hash:
            return html.Div(f"{text} (shown)")
        return html.Div(dcc.Link(text, href=address("/data", series=copy.reference)))

    return [line(copy) for copy in copies.copies(entry.id)]
