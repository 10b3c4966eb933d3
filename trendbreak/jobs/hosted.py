"""Workers on any machine, through Celery.

A message only tells a node that there is work. The jobs themselves stay in the shared queue, which
keeps the turns fair and makes a lost or repeated message harmless.
"""

import logging
import os
import secrets
import socket
import ssl
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import redis
from celery import Celery, signals
from kombu.exceptions import KombuError

from trendbreak.jobs.board import Board
from trendbreak.jobs.supervisor import Supervisor
from trendbreak.settings import settings, worker_count
from trendbreak.storage import StorageError
from trendbreak.storage.in_redis import connection

log = logging.getLogger(__name__)

_TASK = "trendbreak.take_jobs"
_NEWS = "trendbreak:news"
_KEY_PREFIX = "trendbreak:celery:"
_LOOK_UNASKED_SECONDS = 1


class CeleryWorkers:
    """The web server's side: it rings the nodes, and hears when a job has ended."""

    def __init__(self, board: Board, on_news: Callable[[], None]) -> None:
        self._board, self._celery, self._redis = board, _celery(), _redis()
        self._closed = threading.Event()
        threading.Thread(target=self._listen, args=[on_news], daemon=True).start()

    def ring(self) -> None:
        _ring(self._celery, self._board, self._board.queue().nodes)

    def close(self) -> None:
        self._closed.set()
        self._celery.close()

    def _listen(self, on_news: Callable[[], None]) -> None:
        while not self._closed.is_set():
            with suppress(redis.RedisError), self._redis.pubsub() as news:
                news.subscribe(_NEWS)
                while not self._closed.is_set():
                    if news.get_message(timeout=1):
                        on_news()
            self._closed.wait(0.5)


def run_worker() -> None:
    """Be a node until told to stop. Its jobs then go back in the queue for the others."""
    from trendbreak.jobs import warm_up, worker

    warm_up.load_first_analysis()  # before forking, so that a replaced process starts warm
    node, parent = f"{socket.gethostname()}-{secrets.token_hex(4)}", os.getpid()
    celery, board = _celery(), Board()
    supervisor = Supervisor(node, worker_count(), lambda: _ring(celery, board, [node]), _announce)

    def take_jobs() -> None:
        with suppress(StorageError):  # the supervisor rings again once Redis is back
            while worker.take_job():
                _announce()

    def look_unasked() -> None:
        """After Redis restarts, Celery now and then stops delivering messages for good."""
        while True:
            time.sleep(_LOOK_UNASKED_SECONDS)
            with suppress(StorageError):
                if Board().queue().startable(node):
                    take_jobs()

    def on_fork(**_: Any) -> None:
        worker.start(node, parent)
        threading.Thread(target=look_unasked, daemon=True).start()

    celery.task(name=_TASK)(take_jobs)

    def on_ready(**_: Any) -> None:
        supervisor.start()
        log.info("Worker %s is ready, for %d jobs at once", node, worker_count())

    signals.worker_process_init.connect(on_fork)
    signals.worker_ready.connect(on_ready)
    signals.worker_shutting_down.connect(lambda **_: supervisor.close(), weak=False)
    signals.setup_logging.connect(lambda **_: None, weak=False)  # keep ours
    try:
        celery.Worker(
            hostname=f"trendbreak@{node}",
            queues=[node],
            pool="prefork",
            concurrency=worker_count() + 1,
            quiet=True,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        ).start()
    finally:
        supervisor.close()
        with suppress(redis.RedisError):
            for key in _redis().scan_iter(f"{_KEY_PREFIX}*{node}"):
                _redis().delete(key)


def _ring(celery: Celery, board: Board, nodes: Iterable[str]) -> None:
    queue = board.queue()
    with suppress(KombuError, redis.RedisError):  # each node also rings itself, at every tick
        for node in nodes:
            for _ in queue.startable(node):
                celery.send_task(_TASK, queue=node, retry=False, ignore_result=True)


def _announce() -> None:
    with suppress(redis.RedisError):
        _redis().publish(_NEWS, b"")


def _redis() -> Any:
    return connection(settings().redis_url)


def _celery() -> Celery:
    url = settings().redis_url or ""
    celery = Celery("trendbreak", broker=url, set_as_current=False)
    celery.conf.update(
        accept_content=["json"],
        task_ignore_result=True,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        broker_transport_options={"global_keyprefix": _KEY_PREFIX, "socket_connect_timeout": 2},
        broker_use_ssl=url.startswith("rediss:") and {"ssl_cert_reqs": ssl.CERT_REQUIRED},
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_prefetch_multiplier=1,
        worker_proc_alive_timeout=60,
    )
    return celery
