"""Handing a store's data to a function in assets/."""

from typing import Any

from dash import Input, Output, State, clientside_callback


def follow_store(store: str | dict[str, Any], function: str) -> None:
    """Call `function(data, id)` when the store comes onto the page, and whenever it changes."""
    call = f"dash_clientside.{function}(data, id); return dash_clientside.no_update;"
    clientside_callback(
        f"(data, id) => {{ {call} }}",
        Output(store, "clear_data"),  # without an output, Dash skips the first call
        Input(store, "data"),
        State(store, "id"),
    )
