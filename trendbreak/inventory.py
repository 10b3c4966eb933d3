"""What a server stores, as its host sees it. Each kind can be listed and removed."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from trendbreak.jobs import ledger, released
from trendbreak.jobs.status import Ending
from trendbreak.settings import settings
from trendbreak.sources import copies
from trendbreak.storage import job_state, saved, uploads, usage
from trendbreak.storage.store import encode


@dataclass(frozen=True)
class StoredItem:
    id: str
    name: str
    size: int
    last_use: datetime
    remark: str = ""


@dataclass(frozen=True)
class StoredKind:
    items: Callable[[], list[StoredItem]]
    remove: Callable[[str], None]


def catch_up() -> None:
    """So that an earlier release's jobs can be cleared before the server starts on them."""
    released.take_over(_dispatch)


def unused_uploads(days: float) -> list[StoredItem]:
    """Those last used so long ago, that no saved analysis and no unfinished job needs."""
    tasks = [job_state().get_json(f"task:{id}") for id in ledger.records()]
    needed = _saved_by_upload().keys() | uploads.mentioned_in(tasks)
    now = datetime.now(UTC)
    return [
        item
        for item in _uploads()
        if item.id not in needed and (now - item.last_use) / timedelta(days=1) >= days
    ]


def _saved_by_upload() -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for entry in saved.listed():
        for hash in uploads.mentioned_in(saved.spec_of(entry.id)):
            names.setdefault(hash, []).append(f"“{entry.name}”")
    return names


def _uploads() -> list[StoredItem]:
    needing = _saved_by_upload()
    return [
        StoredItem(
            hash,
            ", ".join(sorted({one.name for one in sent})[:3]),
            sent[0].size,
            usage.last("uploads", hash, max(one.added for one in sent)),
            f"needed by {', '.join(needing[hash])}" if hash in needing else "",
        )
        for hash, sent in uploads.everyones().items()
    ]


def _saved() -> list[StoredItem]:
    return [
        StoredItem(
            one.id,
            one.name,
            len(encode(saved.spec_of(one.id))),
            saved.last_use(one),
            one.analysis,
        )
        for one in saved.listed()
    ]


def _remove_saved(id: str) -> None:
    for one in saved.listed():
        if one.id == id:
            saved.remove(id, one.owner)


def _downloads() -> list[StoredItem]:
    """One file can hold several entries of the catalogue."""
    files: dict[str, list[copies.DownloadRecord]] = {}
    for copy in copies.every_copy():
        files.setdefault(copy.hash, []).append(copy)
    return [
        StoredItem(
            hash,
            ", ".join(copy.id for copy in held),
            held[0].size,
            usage.last("downloads", hash, held[0].date),
            f"downloaded {held[0].date}",
        )
        for hash, held in files.items()
    ]


def _jobs() -> list[StoredItem]:
    """Unfinished jobs that visitors asked for. A composite stands for its parts."""
    records, items = ledger.records(), []
    for id, job in records.items():
        task = job_state().get(f"task:{id}")
        if task is None or all(who in records for who in job.wanted_by):
            continue
        asked = json.loads(task)
        name = asked["spec"]["analysis"] if "spec" in asked else _errand(asked)
        state = "running" if job.process else "waiting"
        if job.parts:
            state = f"{job.parts - len(job.needs)} of {job.parts} parts done"
        watched = datetime.fromtimestamp(job.watched, UTC)
        items.append(StoredItem(id, name, len(task), watched, state))
    return items


def _errand(task: dict[str, Any]) -> str:
    if "download" in task:
        return f"download of {task['download']}"
    return f"reading of {', '.join(task['names'].values()) or 'a field'}"


def _remove_job(id: str) -> None:
    ledger.change(lambda jobs: jobs.end(id, Ending("cancelled", "The host stopped it.")), _dispatch)


def _dispatch(issued: list[ledger.Ticket], voided: list[ledger.Ticket]) -> None:
    """One machine's engine is in its web server, which follows the ledger by itself."""
    if settings().redis_url:
        from trendbreak.jobs.hosted import RqEngine

        RqEngine().dispatch(issued, voided)


KINDS = {
    "uploads": StoredKind(_uploads, uploads.remove),
    "saved": StoredKind(_saved, _remove_saved),
    "jobs": StoredKind(_jobs, _remove_job),
    "downloads": StoredKind(_downloads, copies.remove),
}
