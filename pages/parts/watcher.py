"""Waiting for jobs. The browser polls only their status, and a page draws when one has ended."""

from collections.abc import Iterable
from typing import Any

from dash import MATCH, dcc, html
from dash.development.base_component import Component

from pages.parts.markup import data
from pages.parts.scripts import follow_store


def watching(
    jobs: Iterable[str | None], progress: str | None = None, *, live: bool = False
) -> dict[str, Any]:
    """What to put in `{"watch": name}`: `{"tick": name}` then changes as each job ends.

    The job `progress` drives the bar and its Cancel button. `live` also ticks as it advances.
    """
    return {"jobs": [job for job in jobs if job], "progress": progress, "live": live}


def job_watcher(name: str, initial: dict[str, Any] | None = None) -> Component:
    """A watcher's two stores and its progress bar, which shows only while a job runs."""
    bar = html.Div(
        [
            html.Span(className="progress-label"),
            html.Progress(max="1", title="Progress"),
            html.Button("Cancel", className="quiet-button", **data(cancel=name)),
        ],
        className="progress",
        **data(progress=name),
    )
    return html.Div(
        [bar, dcc.Store(id={"watch": name}, data=initial), dcc.Store(id={"tick": name})],
        className="watcher",
    )


follow_store({"watch": MATCH}, "jobs.watch")
