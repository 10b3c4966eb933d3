"""Small pieces of HTML that several parts need."""

from typing import Any

from dash import html
from dash.development.base_component import Component


def data(**attributes: str) -> dict[str, Any]:
    """`data-*` attributes, by which the scripts in assets/ find what they act on."""
    return {f"data-{name.replace('_', '-')}": value for name, value in attributes.items()}


def alert(children: Any) -> Component:
    return html.P(children, role="alert", className="notice error")


def notice(children: Any) -> Component:
    return html.P(children, role="status", className="notice")
