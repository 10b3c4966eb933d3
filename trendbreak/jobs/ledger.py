"""Who wants each unfinished job: one small record a job. Its order in line is the engine's."""

import re
import secrets
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from pydantic import TypeAdapter

from trendbreak.jobs import kept
from trendbreak.jobs.orders import Order, Weight
from trendbreak.jobs.status import CANCELLED, INTERRUPTED, NO_WORKERS, Ending, require_room
from trendbreak.storage import job_state
from trendbreak.storage.store import Transaction

Answer = TypeVar("Answer")

_MOST_STARTS = 2


class Ticket(NamedTuple):
    """A job as the engine knows it. One that its job no longer holds is void.

    Its id is the job's, then the composite's if it is a part of one, then a suffix.
    """

    id: str
    owner: str
    weight: Weight

    @property
    def share(self) -> str:
        """Only so many tickets of one share run at once, and the rest let other visitors pass."""
        return f"{self.owner}:{min(self.weight, Weight.LONG).name.lower()}"


Dispatch = Callable[[list[Ticket], list[Ticket]], None]
"""Gives the engine new tickets, and takes back void ones."""


@dataclass
class JobRecord:
    """`wanted_by` holds visitors and composites, each with whether it wants the job only while
    that is `watched`. A composite gets its ticket when it `needs` no more parts."""

    owner: str
    watched: float
    wanted_by: dict[str, bool] = field(default_factory=dict)
    needs: list[str] = field(default_factory=list)
    parts: int = 0
    ticket: Ticket | None = None
    process: str | None = None
    starts: int = 0


_RECORD = TypeAdapter(JobRecord)
_writing = threading.Lock()  # threads wait here rather than retry against each other


def is_id(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch("[0-9a-f]{32}", text) is not None


def job_of(ticket: str) -> str:
    return ticket.partition("-")[0]


def record(id: str) -> JobRecord | None:
    stored = job_state().get(f"job:{id}")
    return _RECORD.validate_json(stored) if stored else None


def records() -> dict[str, JobRecord]:
    keys = job_state().keys("job:")
    found = zip(keys, job_state().get_many(keys), strict=True)
    return {key[4:]: _RECORD.validate_json(stored) for key, stored in found if stored}


def change(edit: Callable[["Ledger"], Answer], dispatch: Dispatch) -> Answer:
    """Edit records atomically, and then tell the engine."""

    def apply(transaction: Transaction) -> tuple[Answer, Ledger]:
        answer = edit(ledger := Ledger(transaction))
        ledger.write()
        return answer, ledger

    with _writing:
        answer, ledger = job_state().transact(apply)
    if ledger.issued or ledger.voided:
        dispatch(ledger.issued, ledger.voided)
    return answer


class Ledger:
    """The records that one transaction touches."""

    def __init__(self, transaction: Transaction) -> None:
        self.transaction, self.is_limited = transaction, True
        self.issued: list[Ticket] = []
        self.voided: list[Ticket] = []
        self._records: dict[str, JobRecord | None] = {}
        self._endings: dict[str, Ending] = {}
        self._added: Counter[str] = Counter()

    def get(self, id: str) -> JobRecord | None:
        if id not in self._records:
            stored = self.transaction.read(f"job:{id}")
            self._records[id] = stored and _RECORD.validate_python(stored)
        return self._records[id]

    def want(
        self, order: Order, who: str, owner: str, parts: Sequence[Order] = (), watched: bool = False
    ) -> None:
        """Add a job with those of its `parts` that are still to do, or share it if it is there."""
        if (job := self.get(order.id)) is None:
            job = JobRecord(owner, 0, needs=[part.id for part in parts], parts=len(order.parts))
            self._records[order.id] = job
            self.transaction.changes[f"task:{order.id}"] = order.task
            self._count(job, 1)
            for part in parts:
                self.want(part, order.id, owner)
        job.wanted_by[who] = watched and job.wanted_by.get(who, True)
        job.watched = job_state().now()
        is_sooner = job.ticket is None or order.weight < job.ticket.weight
        if is_sooner and not job.needs and not job.process:
            self._issue(order.id, job, owner, order.weight)

    def withdraw(self, id: str, who: str, ending: Ending = CANCELLED) -> bool:
        """Stop wanting a job, which ends once nobody does. False if it is not theirs."""
        if (job := self.get(id)) is None or job.wanted_by.pop(who, None) is None:
            return job is None
        if not job.wanted_by:
            self.end(id, ending)
        return True

    def end(self, id: str, ending: Ending | None) -> None:
        """`None` stands for done."""
        if (job := self.get(id)) is None:
            return
        self._records[id] = None
        self.transaction.changes |= {f"task:{id}": None, f"progress:{id}": None}
        self._count(job, -1)
        self._void(job)
        if ending:
            self._endings[id] = ending
        for part in reversed(job.needs):  # or the engine would move each up, only to lose it
            self.withdraw(part, id)
        for who in job.wanted_by:
            if (whole := self.get(who)) and id in whole.needs:
                whole.needs.remove(id)
                if not whole.needs:
                    self._issue(who, whole, whole.owner, Weight.INSTANT)

    def abandon(self, id: str, ending: Ending) -> None:
        """Withdraw those who want a job only while it is watched."""
        job = self.get(id)
        for who in [who for who, is_page in job.wanted_by.items() if is_page] if job else []:
            self.withdraw(id, who, ending)

    def strand(self, jobs: dict[str, JobRecord]) -> None:
        """Composites end first, or the end of their parts would put them in line."""
        for id in sorted(jobs, key=lambda id: not jobs[id].parts):
            self.end(id, NO_WORKERS)

    def holder(self, ticket: str) -> JobRecord | None:
        job = self.get(job_of(ticket))
        return job if job and job.ticket and job.ticket.id == ticket else None

    def start(self, ticket: str, process: str) -> Ticket | None:
        """The ticket, if that process is to run its job."""
        if (job := self.holder(ticket)) and job.process != process:
            job.process, job.starts = process, job.starts + 1
            if job.starts > _MOST_STARTS:  # it may be what keeps bringing machines down
                self.end(job_of(ticket), INTERRUPTED)
                return None
        return job.ticket if job else None

    def release(self, id: str, process: str, ending: Ending | None) -> None:
        """End a job, unless it has been taken from that process."""
        if (job := self.get(id)) and job.process == process:
            self.end(id, ending)

    def hand_back(self, id: str, process: str, weight: Weight) -> None:
        """Put a running job in line again, through no fault of its own."""
        if (job := self.get(id)) and job.ticket and job.process == process:
            self._issue(id, job, job.ticket.owner, max(weight, job.ticket.weight))
            job.process, job.starts = None, job.starts - 1

    def write(self) -> None:
        for id, job in self._records.items():
            stored = _RECORD.dump_json(job) if job else None
            if stored != self.transaction.seen[f"job:{id}"]:
                self.transaction.changes[f"job:{id}"] = stored
        kept.set_endings(self._endings)  # before the records go, so that no job is ever unknown
        for whose, added in self._added.items():  # last, because every process changes these
            count = self.transaction.read(f"unfinished:{whose}", 0) + added
            if added > 0 and self.is_limited:
                require_room(count, is_own=bool(whose))
            self.transaction.write(f"unfinished:{whose}", count or None)

    def _issue(self, id: str, job: JobRecord, owner: str, weight: Weight) -> None:
        self._void(job)
        whole = [who for who in job.wanted_by if is_id(who)][:1]
        job.ticket = Ticket("-".join([id, *whole, secrets.token_hex(4)]), owner, weight)
        self.issued.append(job.ticket)

    def _void(self, job: JobRecord) -> None:
        if job.ticket and not job.process:  # a running one stops by itself
            self.voided.append(job.ticket)

    def _count(self, job: JobRecord, added: int) -> None:
        self._added[""] += added
        self._added[job.owner] += 0 if job.parts else added
