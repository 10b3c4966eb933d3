"""What callers learn about a job."""

import signal
from dataclasses import dataclass
from typing import Any, Literal

from analytics.errors import InputError
from trendbreak.settings import PREFIX, settings
from trendbreak.storage import StorageError

State = Literal["queued", "running", "done", "failed", "cancelled"]

OUT_OF_MEMORY = 77
"""The exit code of a worker process that has passed its memory limit."""

_SMALLER = "Use fewer draws, fewer breaks or a shorter sample, or ask the host to raise"


class BusyError(InputError):
    """The queue has no room."""


@dataclass(frozen=True)
class JobStatus:
    """`progress` runs from 0 to 1. `place` counts from 1, and only a queued job has one.

    `error_field`, `error_change` and `error_line` are those of the `InputError` that failed it.
    """

    id: str
    state: State
    progress: float = 0.0
    label: str = ""
    place: int | None = None
    error: str | None = None
    error_field: str | None = None
    error_change: dict[str, Any] | None = None
    error_line: int | None = None

    @property
    def finished(self) -> bool:
        return self.state not in ("queued", "running")


@dataclass(frozen=True)
class Ending:
    """How a job ended without a result. After a mistake in its input, another try is no use."""

    state: Literal["failed", "cancelled"]
    error: str | None = None
    error_field: str | None = None
    is_mistake: bool = False
    error_change: dict[str, Any] | None = None
    error_line: int | None = None

    def status(self, id: str) -> JobStatus:
        return JobStatus(id, **{k: v for k, v in vars(self).items() if k != "is_mistake"})


def failure(message: str | InputError) -> Ending:
    if isinstance(message, InputError) and not isinstance(message, StorageError):
        return Ending("failed", str(message), message.field, True, message.change, message.line)
    return Ending("failed", str(message))


CANCELLED = Ending("cancelled")
UNWATCHED = Ending("cancelled", "Stopped, because no page had waited for it for some minutes.")
DIED = failure(
    "The worker process died while it ran this job; the machine may be short of memory. "
    "Run it again."
)
INTERRUPTED = failure("The worker was lost twice while it ran this job. Run it again.")
NO_WORKERS = failure(
    "No worker is running, so this job could not be done. Ask the host to start one, then run "
    "it again."
)


def past_time_limit() -> Ending:
    limit = f"time limit of {settings().max_job_seconds:g} seconds"
    return failure(f"The job ran past the {limit}. {_SMALLER} {PREFIX}MAX_JOB_SECONDS.")


def past_memory_limit() -> Ending:
    limit = f"memory limit of {settings().max_job_mb:g} MB"
    return failure(f"The job went past the {limit}. {_SMALLER} {PREFIX}MAX_JOB_MB.")


def of_exit(code: int | None) -> Ending:
    """How a job ended, from the exit code of the process that ran it."""
    if code == OUT_OF_MEMORY:
        return past_memory_limit()
    is_late = hasattr(signal, "SIGALRM") and code == -signal.SIGALRM
    return past_time_limit() if is_late else DIED


def require_room(unfinished: int, *, is_own: bool) -> None:
    if not is_own and unfinished > (most := settings().max_queue):
        raise BusyError(
            f"The queue is full: its limit is {most:,} jobs. Try again in a minute, "
            f"or ask the host to raise {PREFIX}MAX_QUEUE."
        )
    if is_own and unfinished > (most := settings().max_queued_per_visitor):
        raise BusyError(
            f"Your share of the queue is full: its limit is {most:,} jobs. Let some finish or "
            f"cancel them, or ask the host to raise {PREFIX}MAX_QUEUED_PER_VISITOR."
        )
