"""Who waits, who runs and who goes next. Pure bookkeeping: `board` stores it and tells the time.

Visitors take turns. A node runs `workers` jobs at once, and one more if that one is lighter than
all of those, so that a quick job never waits behind long ones. A visitor's cap works the same way.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Annotated

from pydantic import Field

from trendbreak.jobs.status import BusyError, Ending, failure
from trendbreak.settings import PREFIX, settings

_LEASES_WITHOUT_WORKERS = 2
_MOST_INTERRUPTIONS = 1

NO_WORKERS = failure(
    "No worker is running, so this job could not be done. Ask the host to start one, then run "
    "it again."
)
INTERRUPTED = failure("The worker was lost twice while it ran this job. Run it again.")


class Weight(IntEnum):
    INSTANT = 0
    SHORT = 1
    LONG = 2


@dataclass
class Job:
    """`owner` takes the turn. `wanted_by` are visitors, and composites that `need` this job."""

    owner: str
    wanted_by: list[str]
    weight: Weight
    turn: int
    needs: list[str] = field(default_factory=list)
    interruptions: int = 0


@dataclass
class Run:
    """A process at work. One that is `stopping` no longer speaks for its job."""

    job: str
    node: str
    pid: int
    owner: str
    weight: Weight
    started: float
    stopping: bool = False


@dataclass
class Node:
    """A pool of worker processes. It holds its jobs only while it renews its lease."""

    workers: int
    expires: float
    warm: bool = False
    claims: int = 0


@dataclass
class Queue:
    jobs: dict[str, Job] = field(default_factory=dict)
    runs: list[Run] = field(default_factory=list)
    nodes: dict[str, Node] = field(default_factory=dict)
    turn: int = 0
    deserted_since: float | None = None
    ended: Annotated[dict[str, Ending | None], Field(exclude=True)] = field(default_factory=dict)
    """The jobs that left since this was read, for the board to record. `None` stands for done."""

    def add(
        self, weights: dict[str, Weight], wanted_by: str, owner: str, needs: Sequence[str] = ()
    ) -> list[str]:
        """Want these jobs, and return those that are new."""
        new = [id for id in weights if id not in self.jobs]
        own = [job.turn for job in self.jobs.values() if job.owner == owner and not job.needs]
        if new:
            _require_room(len(self.jobs) + len(new), len(own) + len(new))
        first_turn = 1 + (self.turn if needs else max([self.turn, *own]))
        for turn, id in enumerate(new, first_turn):
            self.jobs[id] = Job(owner, [], weights[id], turn, list(needs))
        for id, weight in weights.items():
            job = self.jobs[id]
            if wanted_by not in job.wanted_by:
                job.wanted_by.append(wanted_by)
                job.weight = min(job.weight, weight)
        return new

    def withdraw(self, id: str, wanted_by: str) -> bool:
        """Stop wanting a job, which is cancelled once nobody does. False if it is not theirs."""
        if (job := self.jobs.get(id)) is None or wanted_by not in job.wanted_by:
            return job is None
        job.wanted_by.remove(wanted_by)
        if not job.wanted_by:
            self.end(id, Ending("cancelled"))
        return True

    def end(self, id: str, ending: Ending | None) -> None:
        if (job := self.jobs.pop(id, None)) is None:
            return
        self.ended[id] = ending
        if run := self.run_of(id):
            run.stopping = True
        for part in job.needs:
            self.withdraw(part, id)

    def line(self) -> list[str]:
        """The jobs that could start, in the order of their turns."""
        running = {run.job for run in self.runs if not run.stopping}
        waiting = [
            id
            for id, job in self.jobs.items()
            if id not in running and (not job.needs or self.jobs.keys().isdisjoint(job.needs))
        ]
        return sorted(waiting, key=lambda id: self.jobs[id].turn)

    def run_of(self, id: str) -> Run | None:
        return next((run for run in self.runs if run.job == id and not run.stopping), None)

    def run_in(self, node: str, pid: int) -> Run | None:
        return next((run for run in self.runs_on(node) if run.pid == pid), None)

    def runs_on(self, node: str) -> list[Run]:
        return [run for run in self.runs if run.node == node]

    def startable(self, node: str) -> list[str]:
        """The jobs that a node should start now, in order."""
        if node not in self.nodes:
            return []
        workers, cap = self.nodes[node].workers, settings().max_running_per_visitor
        here = [run.weight for run in self.runs_on(node)]
        by_owner = defaultdict(list)
        for run in self.runs:
            if not run.stopping:
                by_owner[run.owner].append(run.weight)
        line, chosen = self.line(), []
        while len(here) <= workers:
            if len(here) == workers:
                line.sort(key=lambda id: self.jobs[id].weight)
            for id in line:
                job = self.jobs[id]
                if _fits(job.weight, here, workers) and _fits(job.weight, by_owner[job.owner], cap):
                    break
            else:
                break
            line.remove(id)
            chosen.append(id)
            here.append(job.weight)
            by_owner[job.owner].append(job.weight)
        return chosen

    def claim(self, node: str, pid: int, now: float) -> Run | None:
        """Give a process its next job. Asking twice gives the same one."""
        if (held := self.run_in(node, pid)) or not (startable := self.startable(node)):
            return held
        job = self.jobs[startable[0]]
        self.turn = max(self.turn, self.jobs[self.line()[0]].turn)
        self.nodes[node].claims += 1
        self.runs.append(Run(startable[0], node, pid, job.owner, job.weight, now))
        return self.runs[-1]

    def finish(self, node: str, pid: int, ending: Ending | None) -> None:
        if run := self.run_in(node, pid):
            self.runs.remove(run)
            if not run.stopping:
                self.end(run.job, ending)

    def mark_long(self, node: str, pid: int) -> None:
        """A job has outrun what was expected of it."""
        if (run := self.run_in(node, pid)) and not run.stopping:
            run.weight = self.jobs[run.job].weight = Weight.LONG

    def in_the_way(self, node: str) -> Run | None:
        """A job that took the extra place and proved long, if a lighter one now needs it."""
        runs = self.runs_on(node)
        if node not in self.nodes or len(runs) <= self.nodes[node].workers:
            return None
        if any(run.stopping or run.weight < Weight.LONG for run in runs):
            return None
        others = [run for run in self.runs if run is not runs[-1]]
        return runs[-1] if Queue(self.jobs, others, self.nodes).startable(node) else None

    def retire(self, node: str, *, lost: bool = False) -> None:
        """Put a node's jobs back in line, unless one seems to be what keeps bringing nodes down."""
        self.nodes.pop(node, None)
        for run in self.runs_on(node):
            self.runs.remove(run)
            if lost and not run.stopping:
                self.jobs[run.job].interruptions += 1
                if self.jobs[run.job].interruptions > _MOST_INTERRUPTIONS:
                    self.end(run.job, INTERRUPTED)

    def is_overdue(self, now: float) -> bool:
        """Whether `expire` has anything to do."""
        if self.nodes or not self.jobs:
            return any(node.expires < now for node in self.nodes.values())
        return self.deserted_since is None or self._deserted_too_long(now)

    def expire(self, now: float) -> None:
        for name in [name for name, node in self.nodes.items() if node.expires < now]:
            self.retire(name, lost=True)
        if self._deserted_too_long(now):
            for id in list(self.jobs):
                self.end(id, NO_WORKERS)
        if self.nodes or not self.jobs:
            self.deserted_since = None
        elif self.deserted_since is None:
            self.deserted_since = now

    def _deserted_too_long(self, now: float) -> bool:
        patience = _LEASES_WITHOUT_WORKERS * settings().lease_seconds
        since = self.deserted_since
        return not self.nodes and since is not None and now - since > patience


def _fits(weight: Weight, running: list[Weight], limit: int) -> bool:
    return len(running) < limit or (len(running) == limit and weight < min(running))


def _require_room(in_all: int, own: int) -> None:
    limits = settings()
    if in_all > limits.max_queue:
        raise BusyError(
            f"The queue is full: its limit is {limits.max_queue:,} jobs. Try again in a minute, "
            f"or ask the host to raise {PREFIX}MAX_QUEUE."
        )
    if own > limits.max_queued_per_visitor:
        raise BusyError(
            f"Your share of the queue is full: its limit is {limits.max_queued_per_visitor:,} "
            "jobs. Let some finish or cancel them, or ask the host to raise "
            f"{PREFIX}MAX_QUEUED_PER_VISITOR."
        )
