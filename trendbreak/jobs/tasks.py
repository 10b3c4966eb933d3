"""What a worker computes for each kind of task."""

import json
from typing import Any

from trendbreak.analyses import find_analysis
from trendbreak.jobs import kept
from trendbreak.jobs.orders import code_version, parsing_order
from trendbreak.outcomes import Outcome, outcome_of
from trendbreak.runner import run_checked
from trendbreak.sources import parsing
from trendbreak.specs.base import Spec
from trendbreak.specs.parse import parse_spec
from trendbreak.storage import StorageError


def compute(job: str, task: dict[str, Any]) -> dict[str, Any]:
    if task["version"] and task["version"] != code_version():
        raise StorageError(
            "The web server and this worker run different versions of Trendbreak. Run it again; "
            "if it fails again, ask the host to upgrade them together."
        )
    if "download" in task:
        from trendbreak.sources.downloads import download

        return download(task["download"]).to_dict()
    if "parse" in task:
        return parsing.perform(task)
    parsing.delegate.set(lambda asked: parsing.answer_in(kept.result(parsing_order(asked).id)))
    spec = parse_spec(task["spec"])
    if "parts" not in task:
        return run_checked(spec).to_dict()
    combine = find_analysis(spec.analysis).combine
    return combine(spec, _outcomes(job, spec, task["parts"])).to_dict()


def _outcomes(job: str, spec: Spec, listing: list[dict[str, Any]]) -> list[Outcome]:
    def outcome(part: dict[str, Any], listed: dict[str, Any]) -> Outcome:
        if "error" in listed:
            return Outcome(error=listed["error"])
        if (stored := kept.result(listed["id"])) is not None:
            return Outcome(json.loads(stored))
        if (ending := kept.ending(listed["id"])) and ending.error:
            if not ending.is_mistake:
                kept.mark_marred(job)
            return Outcome(error=ending.error)
        return outcome_of(part)  # the cache has dropped it since

    return [outcome(part, listed) for part, listed in zip(spec.parts(), listing, strict=True)]
