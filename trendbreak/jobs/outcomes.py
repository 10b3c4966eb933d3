"""What the parts of a composite analysis hand to its `combine`."""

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
