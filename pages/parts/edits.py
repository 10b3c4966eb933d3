"""How a page's one callback hears of its form, its scripts and its jobs."""

from typing import Any

from dash import ALL, Input, State, ctx


def edit_inputs(watcher: str, store: str) -> dict[str, Any]:
    """The callback takes `request` and `state`, and passes them to `held_and_asked`."""
    return {
        "_values": Input({"control": ALL}, "value"),
        "_switches": Input({"toggle": ALL}, "checked"),
        "request": Input("request", "data"),
        "_tick": Input({"tick": watcher}, "data"),
        "state": State(store, "data"),
    }


def held_and_asked(request: Any, state: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """What each control holds, by its path, and what a script has newly asked.

    `request` is the last thing asked: see `request` in assets/0-base.js.
    """
    widgets = [*ctx.inputs_list[0], *ctx.inputs_list[1]]
    held = {next(iter(widget["id"].values())): widget.get("value") for widget in widgets}
    return held, request if request and request["number"] != state.get("request") else {}
