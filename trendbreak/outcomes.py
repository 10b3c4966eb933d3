"""Composite analyses, whose spec has `parts()`: what the parts hand to `combine`.

- A part is a spec's JSON. It is always run by its analysis's `compute`, and never split again.
- Once all have ended, `combine(spec, outcomes)` in the analysis's `compute` module makes the
  result. It gets one `Outcome` a part, in order. A part that is not valid or that fails has an
  `error` there, and spoils no other.
- `trendbreak.run` uses no jobs, so the analysis's `compute` is
  `combine(spec, outcomes_of(spec.parts()))` where there are parts.
- On a server each part is a job. If one failed by accident, as when its worker died, the next
  request for the composite tries it again, under a new id. Cancelling a composite stops those of
  its parts that nobody else wants.
- `jobs().parts(id)` gives the parts' statuses in order, and `jobs().result(status.id)` the result
  of one that is done, so that a page can draw cells as they finish.
"""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from analytics.draws import thread_count, using_threads
from analytics.errors import InputError
from analytics.progress import report
from trendbreak.runner import run


@dataclass(frozen=True)
class Outcome:
    """A part's result as JSON, or the sentence that says why it has none, or neither as yet."""

    result: dict[str, Any] | None = None
    error: str | None = None


def outcome_of(part: Mapping[str, Any]) -> Outcome:
    try:
        return Outcome(run(part).to_dict())
    except InputError as error:
        return Outcome(error=str(error))


def outcomes_of(parts: Sequence[Mapping[str, Any]]) -> list[Outcome]:
    """Compute the parts in this process, side by side on its threads."""
    threads = min(thread_count(), len(parts))
    each = thread_count() // threads

    def compute(part: Mapping[str, Any]) -> Outcome:
        with using_threads(each):
            return outcome_of(part)

    outcomes = []
    pool = ThreadPoolExecutor(threads)
    try:
        for outcome in pool.map(compute, parts):
            outcomes.append(outcome)
            report(len(outcomes) / len(parts), parts_label(len(outcomes), len(parts)))
    finally:
        pool.shutdown(cancel_futures=True)
    return outcomes


def parts_label(done: int, total: int) -> str:
    return f"{done} of {total} done"
