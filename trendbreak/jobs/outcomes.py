"""What the parts of a composite analysis hand to its `combine`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from analytics.errors import InputError
from analytics.progress import report, stage
from trendbreak.runner import run


@dataclass(frozen=True)
class Outcome:
    """A part's result as JSON, or the sentence that says why it has none."""

    result: dict[str, Any] | None = None
    error: str | None = None


def outcome_of(part: Mapping[str, Any]) -> Outcome:
    try:
        return Outcome(run(part).to_dict())
    except InputError as error:
        return Outcome(error=str(error))


def outcomes_in_turn(parts: Sequence[Mapping[str, Any]]) -> list[Outcome]:
    """Compute the parts in this process, one after another."""
    outcomes = []
    for done, part in enumerate(parts):
        with stage(done / len(parts), (done + 1) / len(parts), parts_label(done, len(parts))):
            report(0, "")
            outcomes.append(outcome_of(part))
    return outcomes


def parts_label(done: int, total: int) -> str:
    return f"{done} of {total} done"
