"""Takes over the jobs of the first release, whose whole queue was one document."""

from trendbreak.jobs import kept, ledger
from trendbreak.jobs.orders import Order, Weight
from trendbreak.jobs.status import Ending
from trendbreak.storage import job_state
from trendbreak.storage.store import encode


def take_over(dispatch: ledger.Dispatch) -> None:
    if job_state().has("queue"):
        ledger.change(_move, dispatch)


def _move(jobs: ledger.Ledger) -> None:
    state, transaction, jobs.is_limited = job_state(), jobs.transaction, False
    old = transaction.read("queue", {}).get("jobs", {})

    def order(id: str) -> Order:
        task = encode(state.get_json(f"task:{id}", {}) | {"version": None})
        parts = [Order(part, b"", Weight.PART) for part in old[id].get("needs", [])]
        is_part = all(who in old for who in old[id]["wanted_by"])
        return Order(id, task, Weight.PART if is_part else Weight(old[id]["weight"]), parts)

    for id, job in sorted(old.items(), key=lambda item: item[1]["turn"]):
        parts = [order(part) for part in job.get("needs", []) if part in old]
        for who in job["wanted_by"]:
            jobs.want(order(id), who, job["owner"], parts)
    notes = {key: state.get_json(key) for key in state.keys("ended:")}
    kept.set_endings({key[6:]: Ending(**note["says"]) for key, note in notes.items() if note})
    transaction.changes |= dict.fromkeys(["queue", *notes, *state.keys("progress:")])
