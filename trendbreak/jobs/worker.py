"""One worker process: it takes a job from the queue, reports on it, and stores how it ended."""

import json
import logging
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from analytics.draws import using_threads
from analytics.errors import InputError
from trendbreak.jobs import tasks, warm_up
from trendbreak.jobs.attempt import Attempt, StoppedError
from trendbreak.jobs.board import Board
from trendbreak.jobs.processes import exit_with, give_way
from trendbreak.jobs.queue import Weight
from trendbreak.jobs.status import Ending, failure
from trendbreak.jobs.supervisor import past_memory_limit
from trendbreak.settings import settings
from trendbreak.storage import StorageError
from trendbreak.storage.store import StorageFullError

Answer = TypeVar("Answer")

log = logging.getLogger(__name__)

_REPORT_SECONDS = 0.1
_SECONDS_TO_STOP = 1.5
_IDLE_BEFORE_WARMING = 0.5


class Worker:
    def __init__(self, node: str, parent: int) -> None:
        give_way()
        exit_with(parent)
        self._node, self._pid, self._board = node, os.getpid(), Board()
        self._busy, self._last_job = threading.Lock(), 0.0
        if settings().warm_up:
            threading.Thread(target=self._warm_up_while_idle, daemon=True).start()

    def take_job(self) -> bool:
        """Run the next job, if the queue has one for this node."""
        self._last_job = time.monotonic()
        board, me = self._board, (self._node, self._pid)
        with self._busy:
            run = board.change(lambda queue: queue.claim(*me, board.now()))
            if run is None:
                return False
            attempt = Attempt(run.job)
            threading.Thread(target=self._watch, args=[attempt], daemon=True).start()
            try:
                ending = self._compute(attempt)
            finally:
                attempt.over.set()
            _persist(lambda: board.change(lambda queue: queue.finish(*me, ending)))
            self._last_job = time.monotonic()
        return True

    def _compute(self, attempt: Attempt) -> Ending | None:
        board, job = self._board, attempt.job
        try:
            if board.has_result(job):  # it was asked for again just as it finished
                return None
            if (task := board.task(job)) is None:
                raise StoppedError
            log.info("Job %s started", job)
            with attempt.listening(), using_threads(settings().threads):
                computation = tasks.prepare(job, task, board)
                result = json.dumps(computation(), allow_nan=False, separators=(",", ":"))
            attempt.report(1, "")
            _persist(lambda: board.set_result(job, result.encode()), unless=StorageFullError)
        except StoppedError:
            return Ending("cancelled")
        except InputError as error:
            return failure(error)
        except MemoryError:
            return past_memory_limit()
        except Exception as error:
            log.exception("Job %s failed", job)
            return failure(
                f"Trendbreak itself went wrong on this job ({type(error).__name__}). Try other "
                "settings, and tell the host: the server's log has the details."
            )
        return None

    def _watch(self, attempt: Attempt) -> None:
        """Publish progress, and stop a job that is no longer wanted: by force if it must be."""
        me, shown, deadline = (self._node, self._pid), attempt.shown, None
        while not attempt.over.wait(_REPORT_SECONDS):
            seconds = attempt.seconds_at_work()
            with suppress(StorageError):
                run = self._board.queue().run_in(*me)
                if run is None or run.stopping:
                    attempt.stopping = True
                elif run.weight < Weight.LONG and seconds > settings().quick_seconds:
                    self._board.change(lambda queue: queue.mark_long(*me))
                elif attempt.shown != shown:
                    self._board.set_progress(attempt.job, *(shown := attempt.shown))
            if attempt.stopping:
                deadline = deadline or time.monotonic() + _SECONDS_TO_STOP
                is_deaf = time.monotonic() > deadline and seconds > _SECONDS_TO_STOP
                if is_deaf and not attempt.over.is_set():
                    os._exit(1)

    def _warm_up_while_idle(self) -> None:
        with self._busy:
            warm_up.load_first_analysis()
        while not self._is_compiled():
            time.sleep(_IDLE_BEFORE_WARMING)
        for spec in warm_up.specs():
            while self._busy.locked() or time.monotonic() < self._last_job + _IDLE_BEFORE_WARMING:
                time.sleep(_IDLE_BEFORE_WARMING)
            with self._busy:
                warm_up.run_quietly(spec)

    def _is_compiled(self) -> bool:
        with suppress(StorageError, KeyError):
            return self._board.queue().nodes[self._node].warm
        return False


def _persist(write: Callable[[], Answer], unless: type[Exception] | tuple[()] = ()) -> Answer:
    """Keep trying while the storage is away. Meanwhile the lease lapses, and visitors are told."""
    while True:
        try:
            return write()
        except unless:
            raise
        except StorageError:
            time.sleep(0.25)


_worker: Worker | None = None


def start(node: str, parent: int) -> int:
    """Make this process a worker of `node`, and return its process id."""
    global _worker
    _worker = Worker(node, parent)
    return os.getpid()


def take_job() -> bool:
    return _worker is not None and _worker.take_job()
