"""The web process parses no upload: a request that needs one read waits for a job.

A page's request waits only briefly. It is then dropped with a 202, and assets/reading.js sends it
again once the job has ended, naming that job in a header. So no page needs to know of all this.
"""

import threading
import time
from functools import lru_cache
from typing import Any

from flask import Flask, Response, jsonify, request

from analytics.errors import InputError
from trendbreak.jobs import JobStatus, jobs, kept
from trendbreak.jobs.orders import Order, parsing_order
from trendbreak.jobs.status import UNWATCHED
from trendbreak.sources import parsing
from trendbreak.web.visitors import visitor, whose_turn

_AWAITED = "Trendbreak-Awaited"
_PAGE_SECONDS, _SCRIPT_SECONDS, _RETRY_SECONDS = 1, 50, 30
_NOT_READ = "The file was not read to its end. Open it again in a minute."

_waiting = threading.Semaphore(6)  # the other threads stay free for other visitors
_unpacking = threading.Lock()  # so that the viewers of a large file share one copy
_failures: dict[str, tuple[float, JobStatus]] = {}


class StillReadingError(Exception):
    """Not an `InputError`, which a page would take for a fault of the file and work around."""

    def __init__(self, job: str) -> None:
        super().__init__(f"A request waits for job {job}, which reads its file.")  # Dash prints it
        self.job = job


def install(server: Flask) -> None:
    server.before_request(_delegate)
    server.teardown_request(_stop_delegating)
    server.register_error_handler(StillReadingError, _ask_again)


def _delegate() -> None:
    parsing.delegate.set(_parsed)


def _stop_delegating(_: BaseException | None) -> None:
    parsing.delegate.set(None)


def _ask_again(error: StillReadingError) -> tuple[Response, int, dict[str, str]]:
    body = jsonify(job=error.job, error="The file is still being read. Try again in a moment.")
    return body, 202 if _AWAITED in request.headers else 503, {"Retry-After": "2"}


def _parsed(task: dict[str, Any]) -> Any:
    order = parsing_order(task)
    status = _recent_failure(order.id) or _ended(order)
    if status.state == "done":
        with _unpacking:
            return _unpacked(order.id)
    if status.error != UNWATCHED.error:
        _failures.setdefault(order.id, (time.monotonic(), status))
    change, line = status.error_change, status.error_line
    raise InputError(status.error or _NOT_READ, status.error_field, change=change, line=line)


def _recent_failure(id: str) -> JobStatus | None:
    """It stands a while, or each callback of the page that shows it would start the job again."""
    for one, (when, _) in list(_failures.items()):
        if time.monotonic() > when + _RETRY_SECONDS:
            _failures.pop(one, None)
    return _failures.get(id, (0, None))[1]


def _ended(order: Order) -> JobStatus:
    awaited = request.headers.get(_AWAITED)
    if order.id in (awaited or ""):
        status = jobs().status(order.id)
    else:
        status = jobs().place(order, visitor(), whose_turn(), for_page=True)
    if status and not status.finished and _waiting.acquire(blocking=False):
        try:
            status = jobs().wait(order.id, _SCRIPT_SECONDS if awaited is None else _PAGE_SECONDS)
        finally:
            _waiting.release()
    if status and not status.finished:
        raise StillReadingError(order.id)
    return status or JobStatus(order.id, "failed")


@lru_cache(maxsize=2)
def _unpacked(id: str) -> Any:
    if (answer := parsing.answer_in(kept.result(id))) is None:
        raise InputError(_NOT_READ)
    return answer
