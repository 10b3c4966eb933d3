"""The engine on one machine: warm processes that belong to the web server, and their lines.

The lines are in memory. After a restart they are filled again from the ledger, which is on disk.
"""

import multiprocessing
import os
import threading
import time
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import Connection

from trendbreak import warm_up
from trendbreak.jobs import status
from trendbreak.jobs.ledger import Ticket
from trendbreak.jobs.orders import Weight
from trendbreak.jobs.seats import IDLE, Seats
from trendbreak.processes import start_logging
from trendbreak.settings import settings
from trendbreak.storage import StorageError

_SPAWN = multiprocessing.get_context("spawn")
_LOOK_SECONDS = 0.1


class LocalEngine:
    def __init__(self) -> None:
        # A share is an ordered set, whose first few tickets are in line or running.
        self._shares: dict[str, dict[Ticket, None]] = defaultdict(dict)
        self._lines: dict[Weight, list[Ticket]] = {weight: [] for weight in Weight}
        self._known: set[Ticket] = set()
        self._running: set[Ticket] = set()
        self._news, self._closed = threading.Condition(), threading.Event()
        self._seats, self._compiler = Seats(), warm_up.in_background()
        self._broken: set[int] = set()
        self._threads = [
            threading.Thread(target=self._keep_filled, args=[number], daemon=True)
            for number in range(len(self._seats.all))
        ]
        for thread in self._threads:
            thread.start()

    def dispatch(self, issued: Sequence[Ticket], voided: Sequence[Ticket]) -> None:
        with self._news:
            for ticket in issued:
                self._shares[ticket.share][ticket] = None
            for ticket in set(voided) - self._running:
                self._shares[ticket.share].pop(ticket, None)
                with suppress(ValueError):
                    self._lines[ticket.weight].remove(ticket)
            for share in dict.fromkeys(ticket.share for ticket in (*issued, *voided)):
                for ticket in islice(self._shares[share], settings().max_running_per_visitor):
                    if ticket not in self._running and ticket not in self._lines[ticket.weight]:
                        self._lines[ticket.weight].append(ticket)
                if not self._shares[share]:
                    del self._shares[share]
            self._news.notify_all()

    def mend(self, tickets: Sequence[Ticket]) -> None:
        """Another process may have changed the ledger. Tickets newer than the last look stay."""
        with self._news:
            known = {ticket for share in self._shares.values() for ticket in share}
            voided, self._known = list(self._known & known - set(tickets)), known
            self.dispatch([ticket for ticket in tickets if ticket not in known], voided)

    def place(self, ticket: Ticket) -> int:
        with self._news:
            line, share = self._lines[ticket.weight], self._shares.get(ticket.share, {})
            held = list(share)[settings().max_running_per_visitor :]
            return [*line, *held, ticket].index(ticket) + 1

    def has_workers(self) -> bool:
        return len(self._broken) < len(self._threads)

    def is_warm(self) -> bool:
        return self._compiler is None or self._compiler.poll() is not None

    def close(self) -> None:
        self._closed.set()
        warm_up.stop(self._compiler)
        for thread in self._threads:
            thread.join()

    def _keep_filled(self, number: int) -> None:
        seat, compiler = self._seats.all[number], self._compiler and self._compiler.pid
        while not self._closed.is_set():
            pipe, far_end = _SPAWN.Pipe()
            arguments = (far_end, self._seats, number, os.getpid(), compiler)
            process, is_late = _SPAWN.Process(target=_work, args=arguments, daemon=True), False
            with far_end, suppress(OSError):
                process.start()
            with pipe, suppress(EOFError, OSError):
                is_late = self._feed(number, pipe)
            if not seat.process:
                self._broken.add(number)
            if process.pid:
                process.join(0 if is_late or self._closed.is_set() else 1)
                process.kill()
                process.join()
            ending = status.past_time_limit() if is_late else status.of_exit(process.exitcode)
            with suppress(StorageError):
                seat.bury(None if self._closed.is_set() else ending, self.dispatch)
            seat.vacate()
            seat.process = ""
            self._closed.wait(0.5)

    def _feed(self, number: int, pipe: Connection) -> bool:
        """Give a process its jobs until it must end, and say whether that is for being late."""
        ticket, deadline = None, float("inf")
        try:
            while not self._closed.is_set() and time.monotonic() < deadline:
                if not pipe.poll(_LOOK_SECONDS):
                    with suppress(StorageError):
                        self._seats.give_way(number, self._lines.get, self.dispatch)
                elif news := pipe.recv():
                    self.dispatch(*news)
                else:
                    self._broken.discard(number)
                    self._finish(ticket)
                    if ticket := self._next(number, pipe):
                        pipe.send(ticket.id)
                    deadline = time.monotonic() + settings().max_job_seconds
            return not self._closed.is_set()
        finally:
            self._finish(ticket)

    def _next(self, number: int, pipe: Connection) -> Ticket | None:
        """Weights take turns. The first seats get most jobs, and so stay the warmest."""
        seats = self._seats
        with self._news:
            while not self._closed.is_set() and not pipe.poll():  # which says that it has died
                weights = seats.open_to_extra() if number == seats.extra else list(self._lines)
                if not any(one.process and one.weight == IDLE for one in seats.all[:number]):
                    for weight in (one for one in weights if self._lines[one]):
                        self._lines[weight] = self._lines.pop(weight)
                        self._running.add(ticket := self._lines[weight].pop(0))
                        seats.all[number].weight = weight
                        self._news.notify_all()
                        return ticket
                self._news.wait(_LOOK_SECONDS)
        return None

    def _finish(self, ticket: Ticket | None) -> None:
        if ticket:
            with self._news:
                self._running.discard(ticket)
                self.dispatch([], [ticket])


def _work(pipe: Connection, seats: Seats, number: int, parent: int, compiler: int | None) -> None:
    from trendbreak.jobs.worker import Worker  # late: the web server never loads the compiler

    start_logging()
    warm_up.load_first_analysis()
    worker = Worker(seats.all[number], lambda *news: pipe.send(news), parent, compiler)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(None)
            worker.run(pipe.recv())
