"""The engine on many machines: RQ, with a queue for each weight and a limit for each share."""

import logging
import math
import os
import secrets
import signal
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import rq
from rq import worker_registration
from rq.rate_limit import RateLimit, RateLimitRegistry
from rq.registry import clean_registries
from rq.serializers import JSONSerializer
from rq.timeouts import UnixSignalDeathPenalty
from rq.worker import DequeueStrategy
from rq.worker_pool import ForkProcess, WorkerData, WorkerPool

from trendbreak import warm_up
from trendbreak.jobs import ledger, status
from trendbreak.jobs.ledger import Ticket
from trendbreak.jobs.orders import Weight
from trendbreak.jobs.seats import Seats
from trendbreak.settings import settings
from trendbreak.storage import StorageError
from trendbreak.storage.in_redis import connection, explained

log = logging.getLogger(__name__)

_WARM = "trendbreak:warm"


class RqEngine:
    def __init__(self) -> None:
        self.redis = connection(settings().redis_url)
        self.queues = [
            rq.Queue(f"trendbreak-{weight.name.lower()}", self.redis, serializer=JSONSerializer)
            for weight in Weight
        ]
        self._missed: set[str] = set()

    @explained()
    def dispatch(self, issued: Sequence[Ticket], voided: Sequence[Ticket]) -> None:
        for ticket in issued:
            self.queues[ticket.weight].enqueue_call(
                f"{__name__}.perform",
                args=[ticket.id],
                job_id=ticket.id,
                timeout=math.ceil(settings().max_job_seconds),
                rate_limit=RateLimit(ticket.share, settings().max_running_per_visitor),
                retry=rq.Retry(2, enqueue_at_front=True),
                result_ttl=300,
                failure_ttl=3600,
            )
        self.remove([ticket.id for ticket in voided])

    def remove(self, ids: Sequence[str]) -> None:
        for task in filter(None, rq.job.Job.fetch_many(ids, self.redis, JSONSerializer)):
            task.delete()

    @explained()
    def mend(self, tickets: Sequence[Ticket]) -> None:
        """Send again what RQ has lacked twice running, as when Redis fell in mid-delivery."""
        missing = {ticket.id for ticket in tickets}
        shares = RateLimitRegistry.all(self.redis)
        missing.update(*(share.get_allowed_job_ids() for share in shares))
        missing.difference_update(*(share.get_rate_limited_job_ids() for share in shares))
        for queue in self.queues:
            missing -= {*queue.job_ids, *queue.started_job_registry.get_job_ids(cleanup=False)}
        lost = missing & self._missed
        self.remove(list(lost))
        self.dispatch([ticket for ticket in tickets if ticket.id in lost], [])
        self._missed = missing - lost

    @explained()
    def place(self, ticket: Ticket) -> int:
        queue = self.queues[ticket.weight]
        if (ahead := queue.get_job_position(ticket.id)) is None:
            share = RateLimitRegistry(ticket.share, self.redis)
            held = self.redis.zrank(share.rate_limited_key, ticket.id)
            ahead = 0 if held is None else queue.count + held
        return ahead + 1

    @explained()
    def has_workers(self) -> bool:
        return any(map(self.redis.exists, rq.Worker.all_keys(queue=self.queues[Weight.LONG])))

    @explained()
    def is_warm(self) -> bool:
        return bool(self.redis.exists(_WARM))

    def close(self) -> None:
        """The workers live on."""


def run_worker() -> None:
    """Work until told to stop. The jobs then go back in line for the others."""
    warm_up.load_first_analysis()  # before forking, so that a replaced process starts warm
    machine = _Machine(RqEngine())
    try:
        log.info("Worker %s is ready, for %d jobs at once", os.getpid(), machine.seats.extra)
        machine.start(logging_level="WARNING")
    finally:
        warm_up.stop(machine.compiler)


def perform(ticket: str) -> None:
    """What RQ calls for every task."""
    _Process.current.worker.run(ticket, _Process.current.stay_alive)


@cache
def _lease() -> int:
    return math.ceil(settings().lease_seconds)


class _Machine(WorkerPool):
    """RQ's pool replaces dead processes. This one also says why their jobs ended."""

    def __init__(self, engine: RqEngine) -> None:
        self.engine, self.seats, self.compiler = engine, Seats(), warm_up.in_background()
        self._numbers: dict[str, int] = {}
        self._away = time.monotonic()
        super().__init__(engine.queues, engine.redis, len(self.seats.all))

    def get_worker_process(self, name: str, *_: Any, **__: Any) -> Any:
        self._numbers[name] = min({*range(self.num_workers)} - {*self._numbers.values()})
        return ForkProcess(target=_Process.main, args=[self, self._numbers[name], os.getpid()])

    def stop_worker(self, worker_data: WorkerData, sig: Any = None) -> None:
        worker_data.process.kill()

    def handle_dead_worker(self, worker_data: WorkerData) -> None:
        super().handle_dead_worker(worker_data)
        seat = self.seats.all[self._numbers.pop(worker_data.name)]
        is_stopping = self.status == self.Status.STOPPED
        ending = None if is_stopping else status.of_exit(worker_data.process.exitcode)
        with suppress(StorageError), explained():  # or else RQ sees to it when the lease ends
            for key in rq.Worker.all_keys(self.connection):
                if key.startswith(f"{rq.Worker.redis_worker_namespace_prefix}{seat.process}-"):
                    self.connection.delete(key)
            seat.bury(ending, dispatch := self.engine.dispatch)
            if seat.ticket and not ledger.change(lambda jobs: jobs.holder(seat.ticket), dispatch):
                self.engine.remove([seat.ticket])
        seat.vacate()

    def check_workers(self, respawn: bool = True) -> None:
        super().check_workers(respawn)
        try:
            with explained():
                self._look_after_queues()
        except StorageError:
            self._away = time.monotonic()

    def _look_after_queues(self) -> None:
        """RQ redelivers what has outlived its lease, but no lease counts while Redis is away."""
        if self.compiler is None or self.compiler.poll() is not None:
            self.connection.set(_WARM, 1, ex=2 * _lease())
        is_steady = time.monotonic() > self._away + _lease()
        if (
            self.connection.set("trendbreak:tidying", 1, nx=True, ex=1 + _lease() // 5)
            and is_steady
        ):
            for queue in self.engine.queues:
                self.connection.delete(queue.started_job_registry.cleanup_lock_key)  # a dead one's
                clean_registries(queue)
                worker_registration.clean_worker_registry(queue)


class _FatalAlarm(UnixSignalDeathPenalty):
    """A kernel would never notice an exception, so the time limit ends the process."""

    def setup_death_penalty(self) -> None:
        signal.alarm(self._timeout)


class _Process(rq.SimpleWorker):
    """Runs job after job without forking, and so keeps its loaded kernels."""

    current: "_Process"
    death_penalty_class = _FatalAlarm
    dequeue_timeout = max_connection_wait_time = 1
    should_run_maintenance_tasks = False

    @classmethod
    def main(cls, machine: _Machine, number: int, parent: int) -> None:
        from trendbreak.jobs.worker import Worker

        seat, compiler = machine.seats.all[number], machine.compiler
        worker = Worker(seat, machine.engine.dispatch, parent, compiler.pid if compiler else None)
        while True:  # RQ gives up when Redis fails at an awkward moment
            with suppress(StorageError), explained():
                cls.current = cls(machine, number, worker)
                cls.current.work(
                    logging_level="ERROR", dequeue_strategy=DequeueStrategy.ROUND_ROBIN
                )
            time.sleep(0.5)

    def __init__(self, machine: _Machine, number: int, worker: Any) -> None:
        self.engine, self.seats, self.number = machine.engine, machine.seats, number
        self.worker, self._beat = worker, 0.0
        name = f"{self.seats.all[number].process}-{secrets.token_hex(2)}"
        super().__init__(self.engine.queues, name, serializer=JSONSerializer)

    def dequeue_job_and_maintain_ttl(self, timeout: Any, max_idle_time: Any = None) -> Any:
        while self.number == self.seats.extra:
            lighter = self.seats.open_to_extra()
            self.queues = self._ordered_queues = [self.engine.queues[one] for one in lighter]
            if self.queues and (found := super().dequeue_job_and_maintain_ttl(1, 1)):
                return found
            self.stay_alive()
            time.sleep(0.02)
        return super().dequeue_job_and_maintain_ttl(timeout)

    @explained()
    def stay_alive(self) -> None:
        if time.monotonic() > self._beat + _lease() / 4:
            self._beat = time.monotonic()
            self.heartbeat()
            for execution in list(self.executions.values()):
                self.maintain_heartbeats(execution.job, execution)
        queues, dispatch = self.engine.queues, self.engine.dispatch
        self.seats.give_way(self.number, lambda weight: queues[weight].count, dispatch)

    def heartbeat(self, timeout: Any = None, pipeline: Any = None) -> None:
        super().heartbeat(_lease() + 1, pipeline)
        worker_registration.register(self, pipeline)

    def get_heartbeat_ttl(self, job: Any, working_time: float = 0.0) -> int:
        return _lease() + 2

    def _install_signal_handlers(self) -> None:
        """The pool alone stops its processes."""

    def subscribe(self) -> None:
        """RQ's commands would pass the ledger by."""
