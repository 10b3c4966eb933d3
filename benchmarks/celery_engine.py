"""The engine on Celery, for the trial against RQ: put it in the place of trendbreak/jobs/hosted.py.

It has only what the fault tests need: no cap for a visitor, no place in line, and the extra
process takes any job. VISIBILITY_SECONDS is Celery's visibility timeout.
"""

import json
import logging
import os
import re
import threading
import time
from contextlib import suppress

from billiard.process import current_process
from celery import Celery, Task, signals
from celery.worker.request import Request
from kombu.exceptions import KombuError

from trendbreak.jobs import ledger, processes, status, warm_up
from trendbreak.jobs.orders import Weight
from trendbreak.jobs.seats import Seats
from trendbreak.settings import settings
from trendbreak.storage import StorageError
from trendbreak.storage.in_redis import connection, explained
from trendbreak.storage.store import StorageAwayError

log = logging.getLogger(__name__)
QUEUES = [f"trendbreak-{weight.name.lower()}" for weight in Weight]


class RqEngine:
    def __init__(self):
        self.redis, self._missed = connection(settings().redis_url), set()
        self.celery = Celery("trendbreak", broker=settings().redis_url)
        visibility = os.environ.get("VISIBILITY_SECONDS", settings().max_job_seconds + 15)
        self.celery.conf.update(
            accept_content=["json"],
            task_ignore_result=True,
            task_acks_late=True,
            task_time_limit=settings().max_job_seconds,
            broker_connection_max_retries=None,
            broker_connection_retry_on_startup=True,
            broker_channel_error_retry=True,
            broker_transport_options={"visibility_timeout": float(visibility)},
            worker_cancel_long_running_tasks_on_connection_loss=False,
            worker_enable_remote_control=False,
            worker_prefetch_multiplier=1,
            worker_proc_alive_timeout=60,
        )

    @explained()
    def dispatch(self, issued, voided):
        try:
            for id, _, weight in issued:
                self.celery.send_task("perform", [id], task_id=id, queue=QUEUES[weight])
        except KombuError as error:
            raise StorageAwayError("The server cannot reach its storage (Redis).") from error

    @explained()
    def mend(self, tickets):
        held = {json.loads(one)[0]["headers"]["id"] for one in self.redis.hvals("unacked")}
        for queue in QUEUES:
            held |= {json.loads(one)["headers"]["id"] for one in self.redis.lrange(queue, 0, -1)}
        missing = {ticket.id for ticket in tickets} - held
        lost, self._missed = missing & self._missed, missing - self._missed
        self.dispatch([ticket for ticket in tickets if ticket.id in lost], [])

    def place(self, ticket):
        return 1

    @explained()
    def has_workers(self):
        return bool(self.redis.keys("trendbreak:machine:*"))

    def is_warm(self):
        return True

    def close(self):
        self.celery.close()


def run_worker():
    from trendbreak.jobs.worker import Worker

    warm_up.load_first_analysis()
    engine, seats, parent, own = RqEngine(), Seats(), os.getpid(), []
    key, stopping = f"trendbreak:machine:{parent}", threading.Event()

    def bury(ticket, ending):
        id = ledger.job_of(ticket)

        def end(jobs):
            if (job := jobs.get(id)) and not stopping.is_set():
                jobs.release(id, job.process, ending)

        with suppress(StorageError):
            ledger.change(end, engine.dispatch)

    class Watched(Request):
        def on_failure(self, exc_info, *others, **named):
            code = re.search(r"exitcode (\d+)", str(exc_info.exception))
            is_late = "TimeLimitExceeded" in str(exc_info.type) + str(exc_info.exception)
            died = status.of_exit(code and int(code[1]))
            bury(self.id, status.past_time_limit() if is_late else died)
            super().on_failure(exc_info, *others, **named)

    @engine.celery.task(name="perform", base=type("Base", (Task,), {"Request": Watched}))
    def perform(ticket):
        own[0].run(ticket)

    def beat():
        while not stopping.wait(settings().lease_seconds / 4):
            with suppress(StorageError), explained():
                engine.redis.set(key, 1, ex=int(settings().lease_seconds) + 1)

    def on_fork(**_):
        own.append(Worker(seats.all[current_process().index], engine.dispatch, parent, None))

    def on_ready(**_):
        threading.Thread(target=beat, daemon=True).start()
        log.info("Worker %s is ready", parent)

    def on_stop(**_):
        stopping.set()
        engine.redis.delete(key)
        for seat in seats.all:
            id = ledger.job_of(seat.ticket)
            ledger.change(lambda j: j.hand_back(id, seat.process, Weight.INSTANT), engine.dispatch)
        os._exit(0)

    signals.worker_process_init.connect(on_fork)
    signals.worker_ready.connect(on_ready)
    signals.worker_shutting_down.connect(on_stop)
    signals.setup_logging.connect(lambda **_: None, weak=False)
    engine.celery.Worker(
        queues=QUEUES,
        pool="prefork",
        concurrency=len(seats.all),
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()
