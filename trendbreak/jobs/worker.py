"""One worker process: it takes a job from the queue, reports on it, and stores how it ended."""

import json
import logging
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from numba.core import event

from analytics.draws import using_threads
from analytics.errors import InputError
from analytics.progress import reporting_to
from trendbreak.jobs import tasks, warm_up
from trendbreak.jobs.board import Board
from trendbreak.jobs.processes import exit_with
from trendbreak.jobs.queue import Weight
from trendbreak.jobs.status import Ending, failure
from trendbreak.jobs.supervisor import past_memory_limit
from trendbreak.settings import settings
from trendbreak.storage import StorageError
from trendbreak.storage.store import StorageFullError

Answer = TypeVar("Answer")

log = logging.getLogger(__name__)

COMPILING = "Compiling: this happens only on the first start"
_REPORT_SECONDS = 0.1
_SECONDS_TO_STOP = 1.5
_IDLE_BEFORE_WARMING = 0.5


class _StoppedError(BaseException):
    """Raised inside a computation that is no longer wanted, past any `except Exception`."""


class _Attempt(event.Listener):
    """The state of one job's computation, which also listens for the compiler."""

    def __init__(self, job: str) -> None:
        self.job = job
        self.progress = (0.0, "")
        self.stopping = False
        self.over = threading.Event()
        self._compilers = 0
        self._computing_since: float | None = None

    def report(self, fraction: float, label: str) -> None:
        if self.stopping:
            raise _StoppedError
        self.progress = (round(min(max(float(fraction), 0.0), 1.0), 3), label)

    def start_clock(self) -> None:
        self._computing_since = time.monotonic()

    def on_start(self, _: Any) -> None:
        self._compilers += 1

    def on_end(self, _: Any) -> None:
        self.start_clock()
        self._compilers -= 1

    @property
    def shown(self) -> tuple[float, str]:
        return (0.0, COMPILING) if self._compilers else self.progress

    @property
    def seconds(self) -> float:
        """Time spent on the job itself. Loading and compiling would have to be done anyway."""
        since = self._computing_since
        return 0.0 if since is None or self._compilers else time.monotonic() - since


class Worker:
    def __init__(self, node: str, parent: int) -> None:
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
            attempt = _Attempt(run.job)
            threading.Thread(target=self._watch, args=[attempt], daemon=True).start()
            try:
                ending = self._compute(attempt)
            finally:
                attempt.over.set()
            _persist(lambda: board.change(lambda queue: queue.finish(*me, ending)))
            self._last_job = time.monotonic()
        return True

    def _compute(self, attempt: _Attempt) -> Ending | None:
        board, job = self._board, attempt.job
        try:
            if board.has_result(job):  # it was asked for again just as it finished
                return None
            if (task := board.task(job)) is None:
                raise _StoppedError
            log.info("Job %s started", job)
            with (
                event.install_listener("numba:compile", attempt),
                reporting_to(attempt.report),
                using_threads(settings().threads),
            ):
                computation = tasks.prepare(job, task, board)
                attempt.start_clock()
                result = json.dumps(computation(), allow_nan=False, separators=(",", ":"))
            attempt.report(1, "")
            _persist(lambda: board.set_result(job, result.encode()), unless=StorageFullError)
        except _StoppedError:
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

    def _watch(self, attempt: _Attempt) -> None:
        """Publish progress, and stop a job that is no longer wanted: by force if it must be."""
        me, shown, deadline = (self._node, self._pid), attempt.shown, None
        while not attempt.over.wait(_REPORT_SECONDS):
            with suppress(StorageError):
                run = self._board.queue().run_in(*me)
                if run is None or run.stopping:
                    attempt.stopping = attempt.stopping or not attempt.over.is_set()
                elif run.weight < Weight.LONG and attempt.seconds > settings().quick_seconds:
                    self._board.change(lambda queue: queue.mark_long(*me))
                elif attempt.shown != shown:
                    self._board.set_progress(attempt.job, *(shown := attempt.shown))
            if attempt.stopping and attempt.seconds:
                deadline = deadline or time.monotonic() + _SECONDS_TO_STOP
                if time.monotonic() > deadline and not attempt.over.is_set():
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
