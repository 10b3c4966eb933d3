"""One job's computation as its worker sees it: its progress, and how long it has really run."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

from analytics.progress import reporting_to

COMPILING = "Compiling: this happens only on the first start"


class StoppedError(BaseException):
    """Raised inside a computation that is no longer wanted, past any `except Exception`."""


class _Activity(event.Listener):
    """Whether numba is in the middle of something."""

    depth = 0

    def on_start(self, _: Any) -> None:
        self.depth += 1

    def on_end(self, _: Any) -> None:
        self.depth -= 1


class Attempt:
    def __init__(self, job: str) -> None:
        self.job = job
        self.stopping = False
        self.over = threading.Event()
        self._progress = (0.0, "")
        self._compiling, self._loading = _Activity(), _Activity()
        self._modules, self._since = len(sys.modules), time.monotonic()

    @contextmanager
    def listening(self) -> Iterator[None]:
        with (
            event.install_listener("numba:compile", self._compiling),
            event.install_listener("numba:compiler_lock", self._loading),
            reporting_to(self.report),
        ):
            yield

    def report(self, fraction: float, label: str) -> None:
        if self.stopping:
            raise StoppedError
        self._progress = (round(min(max(float(fraction), 0.0), 1.0), 3), label)

    @property
    def shown(self) -> tuple[float, str]:
        return (0.0, COMPILING) if self._compiling.depth > 0 else self._progress

    def seconds_at_work(self) -> float:
        """The time since code was last imported, loaded or compiled. Ask often.

        A process that was ended for being slow at those would only be replaced by a colder one.
        """
        if self._loading.depth > 0 or len(sys.modules) != self._modules:
            self._modules, self._since = len(sys.modules), time.monotonic()
        return time.monotonic() - self._since
