"""Workers on one machine: a bounded set of warm processes that belong to the web server."""

import logging
import multiprocessing
import os
import secrets
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress

import psutil
from pebble import ProcessPool

from trendbreak.jobs.board import Board
from trendbreak.jobs.processes import is_alive, start_logging
from trendbreak.jobs.queue import Queue
from trendbreak.jobs.supervisor import Supervisor
from trendbreak.settings import worker_count
from trendbreak.storage import StorageError

log = logging.getLogger(__name__)

_SECONDS_BETWEEN_STARTS = 1


def _become_worker(node: str, parent: int) -> int:
    from trendbreak.jobs import worker  # late: the web server itself never loads the compiler

    start_logging()
    return worker.start(node, parent)


def _take_job() -> bool:
    from trendbreak.jobs import worker

    return worker.take_job()


class _Slot:
    """One process in a pool of its own, because a killed one can take a shared lock with it."""

    def __init__(self, node: str, on_ready: Callable[[], None]) -> None:
        self.born = time.monotonic()
        self.task: Future[bool] | None = None
        self.pool = ProcessPool(1, context=multiprocessing.get_context("spawn"))
        self._started = self.pool.schedule(_become_worker, (node, os.getpid()))
        self._started.add_done_callback(lambda _: on_ready())

    @property
    def pid(self) -> int | None:
        started = self._started
        return started.result() if started.done() and not started.exception() else None

    @property
    def is_busy(self) -> bool:
        return self.task is not None and not self.task.done()

    @property
    def is_broken(self) -> bool:
        if not self._started.done():
            return not self.pool.active
        return self.pid is None or not is_alive(self.pid) or not self.pool.active

    def close(self) -> None:
        if self._started.done() and (error := self._started.exception()):
            log.error("A worker process could not start: %r", error)
        self.pool.stop()
        if self.pid is not None and is_alive(self.pid):
            with suppress(psutil.Error):
                if (process := psutil.Process(self.pid)).ppid() == os.getpid():
                    process.kill()
        self.pool.join()


class LocalWorkers:
    def __init__(self, board: Board, on_news: Callable[[], None]) -> None:
        self._board, self._on_news = board, on_news
        self._node = f"{os.getpid()}-{secrets.token_hex(4)}"
        self._lock = threading.RLock()
        self._slots: list[_Slot] = []
        with suppress(StorageError):
            board.change(_retire_dead_servers)
        self._supervisor = Supervisor(self._node, worker_count(), self._tend, on_news)
        self._slots = [_Slot(self._node, self.ring) for _ in range(worker_count() + 1)]
        self._supervisor.start()

    def ring(self) -> None:
        with self._lock, suppress(StorageError):
            queue = self._board.queue()
            working = {run.pid for run in queue.runs_on(self._node)}
            on_their_way = sum(slot.is_busy and slot.pid not in working for slot in self._slots)
            wanted = max(len(queue.startable(self._node)) - on_their_way, 0)
            # The first slots get most jobs, and so are the warmest.
            for slot in [slot for slot in self._slots if slot.pid and not slot.is_busy][:wanted]:
                with suppress(RuntimeError):  # its pool has just broken, and `_tend` replaces it
                    slot.task = slot.pool.schedule(_take_job)
                    slot.task.add_done_callback(self._job_ended)

    def close(self) -> None:
        self._supervisor.close()
        with self._lock:
            slots, self._slots = self._slots, []
        for slot in slots:
            slot.close()

    def _job_ended(self, task: "Future[bool]") -> None:
        self._on_news()
        if not task.exception() and task.result():
            self.ring()

    def _tend(self) -> None:
        for slot in list(self._slots):
            if slot.is_broken and time.monotonic() > slot.born + _SECONDS_BETWEEN_STARTS:
                replacement = _Slot(self._node, self.ring)
                with self._lock:
                    self._slots = [*(one for one in self._slots if one is not slot), replacement]
                threading.Thread(target=slot.close, daemon=True).start()
        self.ring()


def _retire_dead_servers(queue: Queue) -> None:
    """After a crash there is no need to wait for the old server's lease to run out."""
    for name in list(queue.nodes):
        if not is_alive(int(name.partition("-")[0])):
            queue.retire(name, lost=True)
