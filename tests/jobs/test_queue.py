import pytest
from hypothesis import given
from hypothesis import strategies as st

from trendbreak.jobs.queue import INTERRUPTED, NO_WORKERS, Node, Queue, Weight


def queue_with(workers=1):
    return Queue(nodes={"node": Node(workers, expires=100)})


def add(queue, owner, *ids, weight=Weight.LONG):
    queue.add(dict.fromkeys(ids, weight), owner, owner)


def run_one(queue):
    job = queue.claim("node", 1, now=0).job
    queue.finish("node", 1, None)
    return job


def test_visitors_take_turns_however_much_one_has_queued():
    queue = queue_with()
    add(queue, "ada", *(f"a{n}" for n in range(6)))
    assert [run_one(queue), run_one(queue)] == ["a0", "a1"]
    add(queue, "ben", "b0", "b1")
    assert [run_one(queue) for _ in range(6)] == ["a2", "b0", "a3", "b1", "a4", "a5"]


def test_a_stream_of_quick_jobs_starves_no_long_one():
    queue = queue_with()
    add(queue, "ada", "first", "second")
    ran = []
    for n in range(6):
        add(queue, f"newcomer{n}", f"quick{n}", weight=Weight.INSTANT)
        ran.append(run_one(queue))
    assert {"first", "second"} <= set(ran)


def test_the_extra_place_goes_only_to_a_lighter_job():
    queue = queue_with()
    add(queue, "ada", "long", "also long")
    assert queue.startable("node") == ["long"]
    add(queue, "ada", "short", weight=Weight.SHORT)
    add(queue, "ada", "instant", weight=Weight.INSTANT)
    assert queue.startable("node") == ["long", "instant"]


def test_a_job_makes_way_only_when_a_lighter_one_waits():
    queue = queue_with()
    add(queue, "ada", "long")
    add(queue, "ada", "impostor", weight=Weight.INSTANT)
    queue.claim("node", 1, now=0), queue.claim("node", 2, now=0)
    queue.mark_long("node", 2)
    assert queue.in_the_way("node") is None
    add(queue, "ben", "quick", weight=Weight.SHORT)
    assert queue.in_the_way("node").job == "impostor"


def test_a_cancelled_run_cannot_end_the_same_job_asked_for_again():
    queue = queue_with()
    add(queue, "ada", "job")
    queue.claim("node", 1, now=0)
    queue.withdraw("job", "ada")
    add(queue, "ada", "job")
    queue.finish("node", 1, INTERRUPTED)
    assert queue.line() == ["job"]


def test_a_job_that_outlives_two_leases_fails():
    queue = queue_with()
    add(queue, "ada", "job")
    for is_requeued in (True, False):
        queue.nodes["node"] = Node(1, expires=100)
        queue.claim("node", 1, now=0)
        queue.expire(now=101)
        assert (queue.line() == ["job"]) is is_requeued
    assert queue.ended == {"job": INTERRUPTED}


@pytest.mark.parametrize(("seconds", "ended"), [(29, {}), (31, {"job": NO_WORKERS})])
def test_without_workers_a_job_waits_two_leases(seconds, ended):
    queue = Queue()
    add(queue, "ada", "job")
    queue.expire(now=0)
    assert queue.is_overdue(now=seconds) is bool(ended)
    queue.expire(now=seconds)
    assert queue.ended == ended


STEPS = st.tuples(
    st.sampled_from(["add", "add", "composite", "claim", "claim", "finish", "cancel", "lose"]),
    st.sampled_from(["ada", "ben"]),
    st.integers(0, 5),
)


@given(st.lists(STEPS, min_size=30, max_size=80))
def test_any_history_keeps_the_bounds_and_can_be_drained(configure, steps):
    configure(max_running_per_visitor=1)
    queue = queue_with(workers=2)
    for step, who, n in steps:
        if step == "add":
            add(queue, who, f"job{n}", weight=Weight(n % 3))
        elif step == "composite":
            parts = dict.fromkeys([f"job{n}", f"job{n + 1}"], Weight.LONG)
            if queue.add({f"whole{n}": Weight.INSTANT}, who, who, list(parts)):
                queue.add(parts, f"whole{n}", who)
        elif step == "claim":
            queue.claim("node", n, now=0)
        elif step == "finish":
            queue.finish("node", n, None)
        elif step == "cancel":
            queue.withdraw(f"job{n}", who), queue.withdraw(f"whole{n}", who)
        else:
            queue.retire("node", lost=True)
            queue.nodes["node"] = Node(2, expires=100)
        running = [run for run in queue.runs if not run.stopping]
        assert len(queue.runs) <= 3
        assert len({run.job for run in running}) == len(running)
        assert sum(run.owner == who for run in running) <= 2
        assert all(job.wanted_by for job in queue.jobs.values())
    for run in list(queue.runs):
        queue.finish("node", run.pid, None)
    for _ in range(len(queue.jobs)):
        run_one(queue)
    assert (queue.jobs, queue.runs) == ({}, [])
