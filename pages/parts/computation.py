"""The jobs behind one spec on a page: its point estimates at once, then the whole."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from analytics.errors import InputError
from pages.parts.site import SpecDict
from trendbreak.jobs import JobStatus, jobs
from trendbreak.specs.parse import parse_spec
from trendbreak.web import visitor
from trendbreak.web.visitors import whose_turn

# A quick answer comes back with the request that asked for it, and saves a round of polling.
_QUICK_SECONDS = 0.12


@dataclass(frozen=True)
class Problem:
    message: str
    field: str | None = None
    can_retry: bool = False
    change: dict[str, Any] | None = None
    line: int | None = None


_CANCELLED = Problem("Cancelled before it finished.", can_retry=True)
EVICTED = Problem("This result is no longer stored.", can_retry=True)


@dataclass(frozen=True)
class Progress:
    """`best` is the most complete job that is done, and `pending` are those still to end."""

    best: str | None
    pending: list[str]
    problem: Problem | None


@dataclass(frozen=True)
class Computation:
    """The ids of the two jobs, or why there are none. It lives in the browser as JSON."""

    whole: str | None = None
    preview: str | None = None
    refusal: str | None = None
    refused_field: str | None = None
    cancelled: bool = False
    refused_change: dict[str, Any] | None = None

    @classmethod
    def start(cls, spec: SpecDict, wait: float = _QUICK_SECONDS) -> "Computation":
        try:
            checked = parse_spec(spec)
            quick = checked.point_estimates_only()
            submit = partial(jobs().submit, visitor=visitor(), turn_of=whose_turn(), for_page=True)
            preview = submit(quick.to_dict()).id
            jobs().wait(preview, wait)
            whole = preview
            if quick != checked:
                whole = submit(spec).id
        except InputError as error:
            return cls(refusal=str(error), refused_field=error.field, refused_change=error.change)
        return cls(whole, preview)

    def withdraw(self, keeping: "Computation") -> None:
        """Stop wanting jobs that a newer spec has made pointless."""
        for job in {self.whole, self.preview} - {keeping.whole, keeping.preview}:
            if job and (status := jobs().status(job)) and not status.finished:
                jobs().cancel(job, visitor())

    def parts(self) -> list[JobStatus]:
        return jobs().parts(self.whole) if self.whole else []

    def progress(self) -> Progress:
        if self.whole is None or self.preview is None:
            field = self.refused_field
            problem = Problem(self.refusal or "", field, field is None, self.refused_change)
            return Progress(None, [], problem)
        whole, preview = jobs().status(self.whole), jobs().status(self.preview)
        known = [status for status in (whole, preview) if status is not None]
        best = next((status.id for status in known if status.state == "done"), None)
        if self.cancelled and best != self.whole:
            return Progress(best, [], _CANCELLED)
        if whole is not None and not whole.finished:
            return Progress(best, [status.id for status in known if not status.finished], None)
        return Progress(best, [], _problem(whole))


def _problem(status: JobStatus | None) -> Problem | None:
    if status is None:
        return EVICTED
    if status.state == "cancelled":
        return Problem(status.error, can_retry=True) if status.error else _CANCELLED
    if status.state == "failed":
        field, change, line = status.error_field, status.error_change, status.error_line
        return Problem(status.error or "", field, field is None, change, line)
    return None
