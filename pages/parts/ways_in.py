"""The home page's two ways to a series: a file of one's own, and the catalogue."""

from dash import Input, Output, callback, dcc, html
from dash.development.base_component import Component
from dash_mantine_components import TextInput

from pages.parts.markup import alert, data
from pages.parts.series_picker import offered_series
from pages.parts.site import address
from trendbreak.settings import settings


def ways_in(path: str) -> Component:
    """Either opens the series on the page at `path`."""
    return html.Div([_drop_zone(), _catalogue(path)], className="ways-in")


def _drop_zone() -> Component:
    kinds = (
        f"CSV, text, Excel or NetCDF, as you downloaded it, up to {settings().max_upload_mb:g} MB"
    )
    zone = [
        html.H2("Drop a file here"),
        html.Button("Upload a file", className="primary-button", **data(open_file="")),
        html.Span(kinds, className="caption"),
    ]
    refusal = [html.Div(id="home-problem"), dcc.Store(id="request", data={"number": 0})]
    return html.Section([html.Div(zone, className="drop"), *refusal])


@callback(Output("home-problem", "children"), Input("request", "data"), prevent_initial_call=True)
def show_refusal(request: dict[str, dict[str, str]] | None) -> Component | None:
    return alert(request["problem"]["message"]) if request and "problem" in request else None


def _catalogue(path: str) -> Component:
    groups = [
        html.Section(
            [
                html.H3(group),
                html.Ul(
                    [
                        html.Li(
                            dcc.Link(title, href=address(path, series=one)), **data(entry=group)
                        )
                        for one, title in series
                    ],
                    className="data-list",
                ),
            ]
        )
        for group, series in offered_series().items()
    ]
    named: dict[str, str] = {"aria-label": "Search the catalogue"}
    search = TextInput(id="catalogue-search", placeholder="Search", size="xs", **named)
    more = dcc.Link("All data, with records to download", href=address("/data"))
    return html.Section(
        [
            html.Div([html.H2("Or pick from the catalogue"), search], className="card-heading"),
            html.Div(groups, className="scrolls"),
            html.Div(more, className="caption"),
        ],
        className="card short-catalogue",
    )
