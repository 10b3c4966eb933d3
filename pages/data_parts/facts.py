"""A list of named facts."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component


def facts(named: Mapping[str, Any], style: str = "facts") -> Component:
    """Those that are empty are left out."""
    pairs = [html.Div([html.Dt(name), html.Dd(value)]) for name, value in named.items() if value]
    return html.Dl(pairs, className=style)
