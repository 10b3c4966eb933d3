"""Watches one node's worker processes from outside: their lease, their limits and their deaths."""

import logging
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

from trendbreak.jobs import warm_up
from trendbreak.jobs.board import Board
from trendbreak.jobs.processes import is_alive
from trendbreak.jobs.queue import Node, Queue, Run
from trendbreak.jobs.status import Ending, failure
from trendbreak.settings import MEGABYTE, PREFIX, settings
from trendbreak.storage import StorageError

log = logging.getLogger(__name__)

_TICK_SECONDS = 0.1
_TIDY_SECONDS = 3600
_STALLED_SECONDS = 90
_SMALLER = "Use fewer draws, fewer breaks or a shorter sample, or ask the host to raise"

DIED = failure(
    "The worker process died while it ran this job; the machine may be short of memory. "
    "Run it again."
)


def past_time_limit() -> Ending:
    limit = f"time limit of {settings().max_job_seconds:g} seconds"
    return failure(f"The job ran past the {limit}. {_SMALLER} {PREFIX}MAX_JOB_SECONDS.")


def past_memory_limit() -> Ending:
    limit = f"memory limit of {settings().max_job_mb:g} MB"
    return failure(f"The job went past the {limit}. {_SMALLER} {PREFIX}MAX_JOB_MB.")


class Supervisor:
    """`ring` is called at each tick to wake idle processes, and `on_news` when a job is ended."""

    def __init__(
        self, node: str, workers: int, ring: Callable[[], None], on_news: Callable[[], None]
    ) -> None:
        self._node, self._workers, self._ring, self._on_news = node, workers, ring, on_news
        self._board = Board()
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._keep_watch, daemon=True)
        self._compiler = warm_up.in_background(os.getpid()) if settings().warm_up else None
        self._killed: dict[int, Ending] = {}
        self._claims, self._moved, self._tidied = 0, time.monotonic(), 0.0

    def start(self) -> None:
        with suppress(StorageError):
            self._board.change(self._renew)
        self._thread.start()

    def close(self) -> None:
        """Hand back the node's jobs. Its owner then ends the processes."""
        self._closed.set()
        if self._thread.is_alive():
            self._thread.join()
        if self._compiler is not None:
            self._compiler.kill()
            self._compiler.wait()
        with suppress(StorageError):
            self._board.change(lambda queue: queue.retire(self._node))

    def _keep_watch(self) -> None:
        complaint = None
        while not self._closed.wait(_TICK_SECONDS):
            try:
                self._tick()
                complaint = None
            except Exception as error:
                if complaint != (complaint := str(error)):
                    log.error("%s", error, exc_info=not isinstance(error, StorageError))

    def _tick(self) -> None:
        queue, now = self._board.queue(), self._board.now()
        for run in queue.runs_on(self._node):
            self._inspect(run, now)
        node = queue.nodes.get(self._node)
        if self._is_stalled(queue):
            self._board.change(lambda queue: queue.retire(self._node))
        elif node is None or node.warm != self._is_warm or self._needs_renewing(queue, now):
            self._board.change(self._renew)
        if queue.in_the_way(self._node):
            self._board.change(self._make_way)
        self._ring()
        if now > self._tidied + _TIDY_SECONDS:
            self._tidied = now
            self._board.forget_old_notes()

    def _inspect(self, run: Run, now: float) -> None:
        if not is_alive(run.pid):
            ending = self._killed.get(run.pid, DIED)
            self._board.change(lambda queue: self._bury(queue, run, ending))
            self._killed.pop(run.pid, None)
            self._on_news()
            return
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(run.pid)
            if process.memory_info().rss > settings().max_job_mb * MEGABYTE:
                self._killed[run.pid] = past_memory_limit()
            elif now - run.started > settings().max_job_seconds:
                self._killed[run.pid] = past_time_limit()
            if run.pid in self._killed:
                process.kill()

    def _bury(self, queue: Queue, run: Run, ending: Ending) -> None:
        # It may have stored its result with its last breath.
        queue.finish(self._node, run.pid, None if self._board.has_result(run.job) else ending)

    def _make_way(self, queue: Queue) -> None:
        if run := queue.in_the_way(self._node):
            run.stopping = True

    def _needs_renewing(self, queue: Queue, now: float) -> bool:
        left = queue.nodes[self._node].expires - now
        return left < 0.75 * settings().lease_seconds or queue.is_overdue(now)

    def _renew(self, queue: Queue) -> None:
        now = self._board.now()
        node = queue.nodes.setdefault(self._node, Node(self._workers, now))
        node.expires, node.warm = now + settings().lease_seconds, self._is_warm
        queue.expire(now)

    def _is_stalled(self, queue: Queue) -> bool:
        """Processes that never take their jobs must not keep them waiting behind a live lease."""
        node = queue.nodes.get(self._node)
        is_owed = node.claims == self._claims and queue.startable(self._node) if node else True
        is_stalled = time.monotonic() - self._moved > _STALLED_SECONDS
        if not queue.jobs or not is_owed or (node is None and not is_stalled):
            self._claims, self._moved = node.claims if node else 0, time.monotonic()
            return False
        return is_stalled

    @property
    def _is_warm(self) -> bool:
        return self._compiler is None or self._compiler.poll() is not None
