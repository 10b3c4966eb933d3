"""What callers learn about a job."""

from dataclasses import dataclass
from typing import Any, Literal

from analytics.errors import InputError
from trendbreak.storage import StorageError

State = Literal["queued", "running", "done", "failed", "cancelled"]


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
    error_change: dict[str, Any] | None = None
    error_line: int | None = None
    is_mistake: bool = False

    def status(self, id: str) -> JobStatus:
        return JobStatus(id, **{k: v for k, v in vars(self).items() if k != "is_mistake"})


def failure(message: str | InputError) -> Ending:
    if isinstance(message, InputError) and not isinstance(message, StorageError):
        return Ending(
            "failed", str(message), message.field, message.change, message.line, is_mistake=True
        )
    return Ending("failed", str(message))
