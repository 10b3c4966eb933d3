"""Each limit refuses in a sentence that names it. benchmarks/hosting.py times the refusals."""

import http.client

import psutil
import pytest

SETTINGS = {
    "workers": 2,
    "lease_seconds": 60,
    "max_running_per_visitor": 1,
    "max_queue": 5,
    "max_queued_per_visitor": 3,
    "max_job_mb": 400,
    "max_upload_mb": 1,
    "max_spec_mb": 1,
    "upload_quota_mb": 1.5,
}
TREND = {"analysis": "trend", "series": {"catalog": "hadcrut5-global"}}


def refusal(reply):
    return reply.status_code, reply.json()["error"]


def test_a_job_past_the_memory_limit_fails_by_name(ada, probes):
    greedy = ada.submit(probes.held("greedy", act="hoard"))
    assert "memory limit of 400 MB" in ada.ending(greedy)["error"]


def test_jobs_past_a_visitors_cap_wait_and_a_full_queue_says_so(instance, ada, ben, probes):
    own = [ada.submit(probes.held(f"ada{n}")) for n in range(3)]
    code, message = refusal(ada.ask("POST", "api/jobs", json=probes.held("one more")))
    assert (code, "limit is 3" in message) == (429, True)
    others = [ben.submit(probes.held(f"ben{n}")) for n in range(2)]
    late = instance.visitor()
    code, message = refusal(late.ask("POST", "api/jobs", json=probes.held("late")))
    assert (code, "queue is full" in message) == (429, True)
    assert late.submit(probes.held("ben1")) == others[1]
    probes.process("ada0"), probes.process("ben0")
    assert [ada.status(job)["state"] for job in own] == ["running", "queued", "queued"]
    probes.release()
    assert {ada.ending(job)["state"] for job in own + others} == {"done"}


def test_a_full_quota_refuses_and_drops_nothing(ada):
    first = ada.upload(b"a" * 900_000).json()["upload"]
    code, message = refusal(ada.upload(b"b" * 900_000))
    assert (code, "quota of 1.5 MB is full" in message) == (413, True)
    assert ada.uploads() == [first]


@pytest.mark.parametrize("path", ["api/uploads", "api/jobs"])
def test_a_huge_body_is_refused_unstored_and_the_connection_lives_on(instance, ada, path):
    server = psutil.Process(instance.server.process.pid)
    before = server.memory_info().rss
    code, message = refusal(ada.ask("POST", path, data=b"x" * 60_000_000))
    assert (code, "limit of 1 MB" in message) == (413, True)
    assert server.memory_info().rss - before < 20_000_000
    assert ada.uploads() == []


def test_the_refusal_does_not_wait_for_the_body(instance):
    connection = http.client.HTTPConnection("127.0.0.1", instance.server.port, timeout=60)
    connection.request("POST", "/api/uploads", headers={"Content-Length": str(10**12)})
    assert b"limit of 1 MB" in connection.getresponse().read()
    connection.close()


def test_a_body_of_undeclared_length_is_limited_too(ada):
    assert refusal(ada.upload(iter([b"x" * 600_000] * 2)))[0] == 413


@pytest.mark.parametrize(
    ("settings", "limit"),
    [
        ({"draws": 10**9}, "20,000"),
        ({"breaks": 9}, "8"),
        ({"series": {"mean_of": [TREND["series"]] * 11}}, "10"),
        ({"series": {"values": list(range(20_001))}}, "20,000"),
    ],
)
def test_a_spec_past_a_limit_never_joins_the_queue(ada, settings, limit):
    code, message = refusal(ada.ask("POST", "api/jobs", json=TREND | settings))
    assert (code, f"limit of {limit}" in message) == (400, True)
