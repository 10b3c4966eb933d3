"""One worker process: it runs the tickets that an engine brings, and stores how each job ended."""

import json
import logging
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import psutil

from analytics.draws import using_threads
from analytics.errors import InputError
from trendbreak import processes, warm_up
from trendbreak.jobs import kept, ledger, status, tasks
from trendbreak.jobs.attempt import Attempt, StoppedError
from trendbreak.jobs.orders import Weight
from trendbreak.jobs.seats import Seat
from trendbreak.settings import MEGABYTE, settings
from trendbreak.storage import StorageError, job_state, uploads
from trendbreak.storage.store import StorageAwayError, StorageFullError, encode

Answer = TypeVar("Answer")

log = logging.getLogger(__name__)

_REPORT_SECONDS = 0.1
_SECONDS_TO_STOP = 1.5


class Worker:
    """`compiler` is the id of the process that fills this machine's kernel cache, if one does."""

    def __init__(
        self, seat: Seat, dispatch: ledger.Dispatch, parent: int, compiler: int | None
    ) -> None:
        processes.serve(parent)
        self._seat, self._dispatch, self._busy = seat, dispatch, threading.Lock()
        self._me = seat.process = processes.identity(os.getpid())
        if compiler is not None:
            threading.Thread(target=warm_up.load, args=[compiler, self._busy], daemon=True).start()

    def run(self, ticket: str, meanwhile: Callable[[], None] = lambda: None) -> None:
        """`meanwhile` is called often while the job runs."""
        self._seat.ticket, attempt = ticket, Attempt(ledger.job_of(ticket))
        watcher = threading.Thread(target=self._watch, args=[attempt, meanwhile], daemon=True)
        try:
            if taken := self._change(self._take):
                self._seat.weight = taken.weight
                watcher.start()
                with self._busy:
                    ending = self._compute(attempt)
                self._change(lambda jobs: jobs.release(attempt.job, self._me, ending))
        finally:  # a watcher left behind would end the next job
            attempt.over.set()
            if watcher.is_alive():
                watcher.join()
            self._seat.vacate()

    def _take(self, jobs: ledger.Ledger) -> ledger.Ticket | None:
        job = jobs.holder(self._seat.ticket)
        other = job.process if job and job.process != self._me else None
        if other and not settings().redis_url and processes.exists(other):
            return None  # another server on the same folder has it
        return jobs.start(self._seat.ticket, self._me)

    def _compute(self, attempt: Attempt) -> status.Ending | None:
        job = attempt.job
        try:
            if _persist(lambda: kept.has_result(job)):  # asked for again just as it finished
                return None
            if (task := _persist(lambda: job_state().get_json(f"task:{job}"))) is None:
                raise StoppedError
            log.info("Job %s started", job)
            names = uploads.named(task.get("names", {}))
            with attempt.listening(), using_threads(settings().threads), names:
                answer = _persist(lambda: tasks.compute(job, task))
            result = json.dumps(answer, allow_nan=False, separators=(",", ":")).encode()
            attempt.report(1, "")
            _persist(lambda: kept.set_result(job, result))
        except StoppedError:
            return status.CANCELLED
        except InputError as error:
            return status.failure(error)
        except MemoryError:
            return status.past_memory_limit()
        except Exception as error:
            log.exception("Job %s failed", job)
            return status.failure(
                f"Trendbreak itself went wrong on this job ({type(error).__name__}). Try other "
                "settings, and tell the host: the server's log has the details."
            )
        return None

    def _watch(self, attempt: Attempt, meanwhile: Callable[[], None]) -> None:
        """Publish progress, and stop a job that is no longer wanted: by force if it must be."""
        shown, wanted, process = attempt.shown, time.monotonic(), psutil.Process()

        def publish(jobs: ledger.Ledger) -> None:
            job = jobs.get(attempt.job)
            attempt.stopping = job is None or job.process != self._me
            if not attempt.stopping and latest != shown:
                jobs.transaction.changes[f"progress:{attempt.job}"] = encode(latest)

        while not attempt.over.wait(_REPORT_SECONDS):
            if process.memory_info().rss > settings().max_job_mb * MEGABYTE:
                os._exit(status.OUT_OF_MEMORY)
            seconds, latest = attempt.seconds_at_work(), attempt.shown
            if seconds > settings().quick_seconds:
                self._seat.weight = max(self._seat.weight, Weight.LONG)
            with suppress(StorageError):
                meanwhile()
                ledger.change(publish, self._dispatch)
                shown = latest
            if not attempt.stopping or not self._busy.locked():
                wanted = time.monotonic()
            elif min(time.monotonic() - wanted, seconds) > _SECONDS_TO_STOP:
                os._exit(1)

    def _change(self, edit: Callable[[ledger.Ledger], Answer]) -> Answer:
        return _persist(lambda: ledger.change(edit, self._dispatch), StorageFullError)


def _persist(work: Callable[[], Answer], *despite: type[StorageError]) -> Answer:
    """Keep trying while the storage is away, and `despite` these faults too."""
    while True:
        with suppress(StorageAwayError, *despite):
            return work()
        time.sleep(0.25)
