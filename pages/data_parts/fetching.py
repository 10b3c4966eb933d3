"""The background jobs that download series for the page."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from analytics.errors import InputError
from trendbreak.jobs import jobs
from trendbreak.sources import catalog, stand_ins
from trendbreak.web import visitor


@dataclass
class News:
    """`running` holds a job's id for each entry that is still on its way."""

    running: dict[str, str] = field(default_factory=dict)
    arrived: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def advance(running: Mapping[str, str], asked: Mapping[str, Any]) -> News:
    """Start the downloads that were asked for, and see which have ended."""
    news, wanted = News(), dict(running)
    try:
        by_address = {catalog.entry(id).address: id for id in asked.get("download", [])}
        for id in by_address.values():  # one file brings all its entries
            wanted[id] = jobs().submit_download(id, visitor()).id
    except InputError as error:
        news.failures.append(str(error))
    for id, job in wanted.items():
        status = jobs().status(job)
        if status is not None and not status.finished:
            news.running[id] = job
        elif status is not None and status.state == "done":
            stand_ins.forget(visitor(), id)
            news.arrived += _in_file_of(id)
        elif status is not None and status.state == "failed":
            news.failures.append(status.error or "")
        else:
            news.failures.append(f"The download of “{catalog.entry(id).title}” was stopped.")
    return news


def _in_file_of(id: str) -> list[str]:
    address = catalog.entry(id).address
    together = [one.id for one in catalog.entries() if one.address == address]
    references = catalog.references(visitor())
    return [one for one in together if "download" in references.get(one, {})]
