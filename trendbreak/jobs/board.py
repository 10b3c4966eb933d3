"""Where web servers and workers meet: the queue, each job's task, its progress and its result."""

import json
import threading
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any, TypeVar

from pydantic import TypeAdapter

from trendbreak.jobs.queue import Queue
from trendbreak.jobs.status import Ending
from trendbreak.storage import expendable, job_state
from trendbreak.storage.store import Transaction, encode

Answer = TypeVar("Answer")

_QUEUE = TypeAdapter(Queue)
_KEEP_NOTES_SECONDS = 24 * 3600


class Board:
    def __init__(self) -> None:
        self._state, self._results = job_state(), expendable()
        self._latest: tuple[bytes | None, Queue] = (None, Queue())
        self._writing = threading.Lock()  # threads wait here rather than retry against each other

    def now(self) -> float:
        return self._state.now()

    def queue(self) -> Queue:
        """The queue as it stands. Threads share it: only `change` may alter one."""
        stored, latest = self._state.get("queue"), self._latest
        if stored != latest[0]:
            latest = self._latest = (stored, _parsed(stored))
        return latest[1]

    def change(
        self, edit: Callable[[Queue], Answer], tasks: Mapping[str, bytes] | None = None
    ) -> Answer:
        """Edit the queue atomically, and keep the `tasks` of the jobs that this adds."""

        def apply(transaction: Transaction) -> Answer:
            before = transaction.seen["queue"] = self._state.get("queue")
            queue = _parsed(before)
            known = set(queue.jobs)
            answer = edit(queue)
            if queue.nodes or not queue.jobs:
                queue.deserted_since = None
            for id in queue.jobs.keys() - known:
                transaction.changes |= {f"task:{id}": (tasks or {})[id], f"ended:{id}": None}
            for id, ending in queue.ended.items():
                transaction.changes |= {f"task:{id}": None, f"progress:{id}": None}
                if ending is not None:
                    transaction.changes[f"ended:{id}"] = self._note(asdict(ending))
            if (after := _QUEUE.dump_json(queue, exclude_defaults=True)) != (before or b"{}"):
                transaction.changes["queue"] = after
            return answer

        with self._writing:
            return self._state.transact(apply)

    def task(self, id: str) -> dict[str, Any] | None:
        return self._state.get_json(f"task:{id}")

    def ending(self, id: str) -> Ending | None:
        note = self._state.get_json(f"ended:{id}")
        return Ending(**note["says"]) if note else None

    def progress(self, id: str) -> tuple[float, str]:
        fraction, label = self._state.get_json(f"progress:{id}", {"says": (0.0, "")})["says"]
        return fraction, label

    def set_progress(self, id: str, fraction: float, label: str) -> None:
        self._state.set(f"progress:{id}", self._note((fraction, label)))

    def has_result(self, id: str) -> bool:
        return self._results.has(f"result:{id}")

    def result(self, id: str) -> bytes | None:
        return self._results.get(f"result:{id}")

    def set_result(self, id: str, result: bytes | None) -> None:
        self._results.commit({f"result:{id}": result})

    def parts(self, id: str) -> list[dict[str, Any]]:
        return self._results.get_json(f"parts:{id}", [])

    def set_parts(self, id: str, parts: list[dict[str, Any]]) -> None:
        if self.parts(id) != parts:
            self._results.set(f"parts:{id}", encode(parts))

    def is_marred(self, id: str) -> bool:
        """Whether a composite's result lacks a part that another try might give."""
        return self._results.has(f"marred:{id}")

    def mark_marred(self, id: str) -> None:
        self._results.set(f"marred:{id}", b"")

    def forget_old_notes(self) -> None:
        keys = [key for key in self._state.keys("") if key.startswith(("ended:", "progress:"))]
        oldest = self.now() - _KEEP_NOTES_SECONDS
        notes = zip(keys, self._state.get_many(keys), strict=True)
        old = {key: note for key, note in notes if note and json.loads(note)["at"] < oldest}
        if old:
            self._state.commit(dict.fromkeys(old), expected=old)

    def _note(self, says: Any) -> bytes:
        return encode({"at": self.now(), "says": says})


def _parsed(stored: bytes | None) -> Queue:
    return _QUEUE.validate_json(stored) if stored else Queue()
