"""The web server's rounds: they end the jobs that nobody watches or that nobody can run."""

import logging
import threading
import time
from collections.abc import Sequence
from operator import methodcaller
from typing import Protocol

from trendbreak.jobs import ledger, released, status
from trendbreak.jobs.ledger import Ticket
from trendbreak.settings import settings
from trendbreak.storage import StorageError, job_state
from trendbreak.storage.store import encode

log = logging.getLogger(__name__)

_SHARE_OF_A_CORE = 0.02


class Engine(Protocol):
    def dispatch(self, issued: Sequence[Ticket], voided: Sequence[Ticket]) -> None: ...

    def mend(self, tickets: Sequence[Ticket]) -> None:
        """These are all the tickets that hold. Take up any that a crash has dropped."""

    def place(self, ticket: Ticket) -> int: ...

    def has_workers(self) -> bool: ...

    def is_warm(self) -> bool: ...

    def close(self) -> None: ...


class Keeper:
    """`trouble` is what stopped the last round."""

    def __init__(self, engine: Engine) -> None:
        self.trouble: Exception | None = None
        self._engine, self._closed = engine, threading.Event()
        self._away = self._staffed = time.monotonic()
        self._try_round()
        self._thread = threading.Thread(target=self._keep_on, daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closed.set()
        self._thread.join()

    def _keep_on(self) -> None:
        """A round reads every record, so a long queue gets fewer, and requests stay quick."""
        pause = usual = min(settings().lease_seconds / 3, 2)
        while not self._closed.wait(pause):
            started = time.thread_time()
            self._try_round()
            pause = max(usual, (time.thread_time() - started) / _SHARE_OF_A_CORE)

    def _try_round(self) -> None:
        try:
            self._round()
            self.trouble = None
        except Exception as error:
            if str(self.trouble) != str(error):
                log.error("%s", error, exc_info=not isinstance(error, StorageError))
            self.trouble = error
            self._away = self._staffed = time.monotonic()

    def _round(self) -> None:
        engine, lease, now = self._engine, settings().lease_seconds, job_state().now()
        job_state().set("writable", encode(now))
        released.take_over(engine.dispatch)
        jobs = ledger.records()
        in_turn = sorted(jobs.values(), key=lambda job: (job.process is None, job.watched))
        engine.mend([job.ticket for job in in_turn if job.ticket])
        if not jobs or engine.has_workers():
            self._staffed = time.monotonic()
        elif time.monotonic() > self._staffed + 2 * lease:
            ledger.change(methodcaller("strand", jobs), engine.dispatch)
        if time.monotonic() > self._away + lease:  # pages have had time to come back
            for id, job in jobs.items():
                if any(job.wanted_by.values()) and now > job.watched + settings().unwatched_seconds:
                    ledger.change(methodcaller("abandon", id, status.UNWATCHED), engine.dispatch)
