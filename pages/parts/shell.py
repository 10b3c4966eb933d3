"""The frame around every page: the menu, the theme and the router."""

from typing import Any
from urllib.parse import parse_qsl

import dash_mantine_components as dmc
from dash import (
    ClientsideFunction,
    Input,
    Output,
    callback,
    clientside_callback,
    dcc,
    get_asset_url,
    html,
    strip_relative_path,
)
from dash.development.base_component import Component

from pages.parts.markup import data
from pages.parts.site import Visit, address, all_pages
from pages.parts.working import WorkingSeries
from trendbreak.presentation.chart_layout import FONT

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{links}{%css%}</head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""

_BLUES = "e6f3fb cde6f5 9ccdeb 69b3e0 3f9cd6 2086c6 0072b2 00639c 005384 00436b"
THEME = {
    "fontFamily": FONT,
    "colors": {"ocean": [f"#{shade}" for shade in _BLUES.split()]},
    "primaryColor": "ocean",
    "primaryShade": 6,
    "defaultRadius": "md",
}


def index() -> str:
    icon = f'<link rel="icon" type="image/svg+xml" href="{get_asset_url("logo.svg")}">'
    # Dash would ask for Plotly only once a graph is on the page.
    plotly = address("/_dash-component-suites/plotly/package_data/plotly.min.js")
    preload = f'<link id="plotly-source" rel="preload" as="script" href="{plotly}">'
    return _INDEX.replace("{links}", icon + preload)


def layout() -> Component:
    return dmc.MantineProvider(
        [
            html.A("Skip to the content", href="#page", className="skip-link"),
            _header(),
            html.Main(id="page", tabIndex=-1),
            dcc.Store(id="address", data=None),
        ],
        theme=THEME,
        defaultColorScheme="auto",
    )


def _header() -> Component:
    logo = html.Img(src=get_asset_url("logo.svg"), alt="", width=26, height=26)
    links = [dcc.Link(page.label, href=address(page.path)) for page in all_pages() if page.label]
    presenting = html.Button(
        "Present",
        title="Large type, with the figure beside its controls",
        className="quiet-button",
        **data(present=""),
    )
    theme = dmc.ColorSchemeToggle(
        lightIcon=html.Span(className="icon sun"),
        darkIcon=html.Span(className="icon moon"),
        color="gray",
        **{"aria-label": "Switch between the light and the dark theme"},
    )
    return html.Header(
        [
            dcc.Link([logo, "Trendbreak"], href=address("/"), className="brand"),
            html.Nav(links, id="menu"),
            html.Div([presenting, theme], className="header-tools"),
        ],
        className="site-header",
    )


@callback(
    Output("page", "children"),
    Input("address", "data"),
    prevent_initial_call=True,
)
def show_page(location: dict[str, Any]) -> Component:
    path = "/" + (strip_relative_path(location["path"]) or "")
    query = dict(parse_qsl(location["search"].removeprefix("?")))
    working = WorkingSeries.recalled(location["working"])
    visit = Visit(query, number=location["visit"], working=working, pages=location["pages"])
    layouts = {page.path: page.layout for page in all_pages()}
    # A new key makes a new page, rather than the last one's controls with other values.
    return html.Div(layouts.get(path, _not_found)(visit), key=str(visit.number))


def _not_found(_: Visit) -> Component:
    home = dcc.Link("Choose a question on the home page.", href=address("/"))
    return html.Div(
        [html.H1("There is no such page"), html.P(["This link may be cut short. ", home])],
        className="prose",
    )


clientside_callback(
    ClientsideFunction("navigation", "start"), Output("address", "data"), Input("menu", "id")
)
clientside_callback(ClientsideFunction("navigation", "entitle"), Input("page", "children"))
