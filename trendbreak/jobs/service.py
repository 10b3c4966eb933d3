"""Submitting, watching and cancelling jobs: the same on one machine and on many."""

import json
import time
from contextlib import suppress
from typing import Any

from trendbreak.jobs import kept, ledger
from trendbreak.jobs.keeper import Engine, Keeper
from trendbreak.jobs.orders import Order, download_order, order_for
from trendbreak.jobs.status import Ending, JobStatus, failure
from trendbreak.outcomes import parts_label
from trendbreak.settings import settings
from trendbreak.storage import StorageError, durable, job_state
from trendbreak.storage.store import StorageAwayError, StorageFullError


class Jobs:
    def __init__(self) -> None:
        self._engine = _connect()
        self._keeper = Keeper(self._engine)

    def submit(
        self, spec: Any, visitor: str, *, turn_of: str | None = None, for_page: bool = False
    ) -> JobStatus:
        """Start a spec's job, or share one. `turn_of` is whose turn it takes, if not theirs.

        A job `for_page` stops when nobody has asked for its status for some minutes.
        """
        return self.place(order_for(spec), visitor, turn_of, for_page=for_page)

    def submit_download(self, entry_id: str, visitor: str) -> JobStatus:
        """Download a catalogue entry afresh. The result is its `DownloadRecord` as JSON."""
        order = download_order(entry_id)
        if ledger.record(order.id) is None:
            kept.set_result(order.id, None)
        return self.place(order, visitor)

    def place(
        self, order: Order, visitor: str, turn_of: str | None = None, *, for_page: bool = False
    ) -> JobStatus:
        while order.parts and kept.is_marred(order.id):
            order = order.again()
        if kept.has_result(order.id):
            return JobStatus(order.id, "done", 1.0)
        if order.listing:
            kept.set_parts(order.id, order.listing)
        parts = [part for part in order.parts if not kept.has_result(part.id)]
        ledger.change(
            lambda jobs: jobs.want(order, visitor, turn_of or visitor, parts, for_page),
            self._engine.dispatch,
        )
        return self.status(order.id) or JobStatus(order.id, "queued")

    def status(self, id: str) -> JobStatus | None:
        """`None` for a job that is not known, or whose result is no longer stored."""
        if not ledger.is_id(id):
            return None
        trouble = self._keeper.trouble  # a full storage cannot even record that its jobs failed
        fault = failure(trouble) if isinstance(trouble, StorageFullError) else None
        if (job := ledger.record(id)) and not fault:
            self._note_watcher(id, job)
            return self._unfinished(id, job)
        if kept.has_result(id):
            return JobStatus(id, "done", 1.0)
        ending = fault if job else kept.ending(id)
        return ending.status(id) if ending else None

    def parts(self, id: str) -> list[JobStatus]:
        """The statuses of a composite's parts, in order. Any other job has none."""
        gone = failure("This result is no longer stored.")
        listing = kept.parts(id) if ledger.is_id(id) else []
        needs = set(whole.needs) if listing and (whole := ledger.record(id)) else set()

        def status(part: dict[str, Any]) -> JobStatus:
            if "error" in part:
                return Ending("failed", part["error"], part["field"]).status(part["id"])
            if part["id"] in needs and (job := ledger.record(part["id"])) and not job.process:
                return JobStatus(part["id"], "queued")  # without asking the engine for each place
            return self.status(part["id"]) or gone.status(part["id"])

        return [status(part) for part in listing]

    def wait(self, id: str, seconds: float) -> JobStatus | None:
        """The status once the job has ended, or after that many seconds."""
        started = time.monotonic()
        while (status := self.status(id)) and not status.finished:
            if (waited := time.monotonic() - started) >= seconds:
                break
            time.sleep(min(0.004 + waited / 10, 0.1, seconds - waited))
        return status

    def result(self, id: str) -> dict[str, Any] | None:
        stored = self.result_json(id)
        return None if stored is None else json.loads(stored)

    def result_json(self, id: str) -> bytes | None:
        return kept.result(id) if ledger.is_id(id) else None

    def cancel(self, id: str, visitor: str) -> bool:
        """Stop wanting a job, which runs on if someone else does. False if it is not theirs."""
        return ledger.change(lambda jobs: jobs.withdraw(id, visitor), self._engine.dispatch)

    @property
    def is_warm(self) -> bool:
        """Whether some worker has all the kernels compiled."""
        return self._engine.is_warm()

    def health(self) -> str | None:
        """Why no job can run just now, if that is so."""
        try:
            durable()  # refuses data in a format that it cannot read
            trouble = self._keeper.trouble
            if isinstance(trouble, StorageError) and not isinstance(trouble, StorageAwayError):
                return str(trouble)
            return None if self._engine.has_workers() else "No worker is running."
        except StorageError as error:
            return str(error)

    def close(self) -> None:
        self._keeper.close()
        self._engine.close()

    def _unfinished(self, id: str, job: ledger.JobRecord) -> JobStatus:
        first = ledger.record(job.needs[0]) if job.needs else job
        done = job.parts - len(job.needs)
        if first and first.ticket and not first.process and not done:
            return JobStatus(id, "queued", place=self._engine.place(first.ticket))
        if job.parts:
            return JobStatus(id, "running", done / job.parts, parts_label(done, job.parts))
        return JobStatus(id, "running", *job_state().get_json(f"progress:{id}", ()))

    def _note_watcher(self, id: str, job: ledger.JobRecord) -> None:
        def note(jobs: ledger.Ledger) -> None:
            if found := jobs.get(id):
                found.watched = now

        now = job_state().now()
        if any(job.wanted_by.values()) and now > job.watched + settings().unwatched_seconds / 10:
            with suppress(StorageError):
                ledger.change(note, self._engine.dispatch)


def _connect() -> Engine:
    if settings().redis_url:
        from trendbreak.jobs.hosted import RqEngine

        return RqEngine()
    from trendbreak.jobs.local import LocalEngine

    return LocalEngine()
