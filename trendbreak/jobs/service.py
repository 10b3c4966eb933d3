"""Submitting, watching and cancelling jobs: the same on one machine and on many."""

import json
import re
import threading
import time
from collections.abc import Callable
from typing import Any, Protocol

from trendbreak.jobs.board import Board
from trendbreak.jobs.orders import Order, download_order, order_for
from trendbreak.jobs.outcomes import parts_label
from trendbreak.jobs.queue import Queue
from trendbreak.jobs.status import Ending, JobStatus, failure
from trendbreak.settings import settings
from trendbreak.storage import StorageError, durable

_LOOK_AGAIN_SECONDS = 0.25


class Workers(Protocol):
    def ring(self) -> None:
        """Tell idle workers that the queue has something for them."""

    def close(self) -> None: ...


class Jobs:
    def __init__(self) -> None:
        self._board = Board()
        self._waiters: set[threading.Event] = set()
        self._places: tuple[Queue | None, dict[str, int]] = (None, {})
        self._workers = _connect(self._board, self._wake_waiters)

    def submit(self, spec: Any, visitor: str, *, turn_of: str | None = None) -> JobStatus:
        """Start a spec's job, or share one. `turn_of` is whose turn it takes, if not theirs."""
        return self._place(order_for(spec), visitor, turn_of or visitor)

    def submit_download(self, entry_id: str, visitor: str) -> JobStatus:
        """Download a catalogue entry afresh. The result is its `DownloadRecord` as JSON."""
        order = download_order(entry_id)
        if order.id not in self._board.queue().jobs:
            self._board.set_result(order.id, None)
        return self._place(order, visitor, visitor)

    def status(self, id: str) -> JobStatus | None:
        """`None` for a job that is not known, or whose result is no longer stored."""
        return self._status(id, *self._current()) if _is_id(id) else None

    def parts(self, id: str) -> list[JobStatus]:
        """The statuses of a composite's parts, in order. Any other job has none."""
        queue, fault = self._current()
        gone = failure("This result is no longer stored.")
        return [
            Ending("failed", part["error"], part["field"]).status(part["id"])
            if "error" in part
            else self._status(part["id"], queue, fault) or gone.status(part["id"])
            for part in (self._board.parts(id) if _is_id(id) else [])
        ]

    def wait(self, id: str, seconds: float) -> JobStatus | None:
        """The status once the job has ended, or after that many seconds."""
        deadline, news = time.monotonic() + seconds, threading.Event()
        self._waiters.add(news)
        try:
            while (status := self.status(id)) and not status.finished:
                if (left := deadline - time.monotonic()) <= 0:
                    break
                news.wait(min(left, _LOOK_AGAIN_SECONDS))
                news.clear()
            return status
        finally:
            self._waiters.discard(news)

    def result(self, id: str) -> dict[str, Any] | None:
        stored = self.result_json(id)
        return None if stored is None else json.loads(stored)

    def result_json(self, id: str) -> bytes | None:
        return self._board.result(id) if _is_id(id) else None

    def cancel(self, id: str, visitor: str) -> bool:
        """Stop wanting a job, which runs on if someone else does. False if it is not theirs."""
        allowed = self._board.change(lambda queue: queue.withdraw(id, visitor))
        self._wake_waiters()
        return allowed

    @property
    def is_warm(self) -> bool:
        """Whether some worker has all the kernels compiled."""
        return any(node.warm for node in self._board.queue().nodes.values())

    def health(self) -> str | None:
        """Why no job can run just now, if that is so."""
        try:
            durable()  # refuses data in a format that it cannot read
            queue, fault = self._current()
        except StorageError as error:
            return str(error)
        return fault.error if fault else None if queue.nodes else "No worker is running."

    def close(self) -> None:
        self._workers.close()

    def _place(self, order: Order, visitor: str, owner: str) -> JobStatus:
        while order.parts and self._board.is_marred(order.id):
            order = order.again()
        if self._board.has_result(order.id):
            return JobStatus(order.id, "done", 1.0)
        if order.listing:
            self._board.set_parts(order.id, order.listing)
        parts = [part for part in order.parts if not self._board.has_result(part.id)]

        def add(queue: Queue) -> None:
            needs = [part.id for part in order.parts]
            if queue.add({order.id: order.weight}, visitor, owner, needs) and parts:
                queue.add({part.id: part.weight for part in parts}, order.id, owner)

        self._board.change(add, {one.id: one.task for one in (order, *parts)})
        self._workers.ring()
        return self.status(order.id) or JobStatus(order.id, "queued")

    def _current(self) -> tuple[Queue, Ending | None]:
        """The queue with lapsed leases dealt with, or else the fault that stalls every job."""
        queue = self._board.queue()
        if not queue.is_overdue(self._board.now()):
            return queue, None
        try:
            self._board.change(lambda queue: queue.expire(self._board.now()))
        except StorageError as error:
            return queue, failure(error)
        return self._board.queue(), None

    def _status(self, id: str, queue: Queue, fault: Ending | None) -> JobStatus | None:
        # In this order: a result or an ending is stored before its job leaves the queue.
        if id in queue.jobs and fault is None:
            return self._unfinished(id, queue)
        if self._board.has_result(id):
            return JobStatus(id, "done", 1.0)
        ending = fault if id in queue.jobs else self._board.ending(id)
        return ending.status(id) if ending else None

    def _unfinished(self, id: str, queue: Queue) -> JobStatus:
        if queue.run_of(id) and not queue.jobs[id].needs:
            return JobStatus(id, "running", *self._board.progress(id))
        seen, places = self._places
        if seen is not queue:
            places = {waiting: place for place, waiting in enumerate(queue.line(), 1)}
            self._places = queue, places
        needs = queue.jobs[id].needs or [id]
        if all(part in places for part in needs):
            return JobStatus(id, "queued", place=min(places[part] for part in needs))
        done = sum(part not in queue.jobs for part in needs)
        return JobStatus(id, "running", done / len(needs), parts_label(done, len(needs)))

    def _wake_waiters(self) -> None:
        for waiter in tuple(self._waiters):
            waiter.set()


def _connect(board: Board, on_news: Callable[[], None]) -> Workers:
    if settings().redis_url:
        from trendbreak.jobs.hosted import CeleryWorkers

        return CeleryWorkers(board, on_news)
    from trendbreak.jobs.local import LocalWorkers

    return LocalWorkers(board, on_news)


def _is_id(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch("[0-9a-f]{32}", text) is not None
