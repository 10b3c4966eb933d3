"""What visitors leave behind, what they cost each other, and the host's tools for both."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from tests.servers import eventually

SETTINGS = {"workers": 1, "lease_seconds": 60, "max_uploads_per_visitor": 4}


def table(shift):
    rows = "".join(f"{1950 + t},{abs(t - 30) + t % 3 + shift}\n" for t in range(60))
    return f"year,x\n{rows}".encode()


def trend_of(upload):
    return {"analysis": "trend", "series": {"upload": upload}, "breaks": 1, "draws": 0}


def readers_of(instance, name):
    log = instance.folder / "reads"
    lines = log.read_text().splitlines() if log.exists() else []
    return [int(line.split()[1]) for line in lines if line.startswith(name)]


def test_a_file_is_read_once_for_all_its_viewers_and_never_by_the_web_server(instance, ada):
    series = {"upload": ada.upload(table(1), "held.csv").json()["upload"]}
    viewers = [instance.visitor() for _ in range(4)]
    with ThreadPoolExecutor() as pool:
        replies = list(pool.map(lambda one: one.page("/data", "none", series=series), viewers))
    assert {reply.status_code for reply in replies} == {202}
    (job,) = {reply.json()["job"] for reply in replies}
    (instance.folder / "reads.open").touch()
    assert ada.ending(job)["state"] == "done"
    for viewer in viewers:
        assert "1950 to 2009" in viewer.page("/data", series=series).text
    assert ada.answer(trend_of(series["upload"]))["breaks"][0]["date"] == "1980"
    (reader,) = readers_of(instance, "held")
    assert reader != instance.server.process.pid


def test_a_file_that_takes_too_much_memory_fails_by_name_and_is_not_read_again(instance, ada):
    series = {"upload": ada.upload(table(2), "fatal.csv").json()["upload"]}
    assert "memory limit" in ada.page("/data", series=series).text
    assert len(readers_of(instance, "fatal")) == 1


def test_each_sender_of_the_same_bytes_sees_only_their_own_name(instance, ada, ben):
    upload = ada.upload(table(3), "secret plan.csv").json()["upload"]
    assert "secret plan.csv" in str(ada.answer(trend_of(upload)))
    ben.upload(table(3), "bens.csv")
    assert "bens.csv" in str(ben.answer(trend_of(upload)))
    for other in (ben, instance.visitor()):
        assert "secret plan" not in str(other.answer(trend_of(upload)))
        assert "secret plan" not in other.page("/data", series={"upload": upload}).text


def test_a_script_without_cookies_has_one_quota_and_the_host_can_free_it(instance, ada):
    def send(shift):
        return requests.post(f"{instance.server.url}api/uploads?name=stray.csv", table(shift))

    first, *_ = (send(10 + shift).json()["upload"] for shift in range(4))
    assert "without a cookie from this address" in send(20).json()["error"]
    assert ada.upload(table(21)).ok
    assert instance.admin("uploads", "remove", first[:12]).returncode == 0
    assert send(20).ok


@pytest.mark.slow
def test_the_host_can_stop_a_sweep_with_its_parts(instance, ada, probes):
    job = ada.submit(probes.spec("whole", cells=[probes.held(n) for n in range(6)]))
    probes.process(0)
    assert re.search(f"{job} .* probe +0 of 6 parts", instance.admin("jobs").stdout)
    assert instance.admin("jobs", "remove", job).returncode == 0
    assert ada.ending(job)["error"] == "The host stopped it."
    assert ada.answer(probes.spec("next", draws=20_000)) == {"tag": "next"}
    assert not probes.starts(5)


@pytest.mark.parametrize("instance", ["redis"], indirect=True)
def test_each_part_is_a_task_of_the_engine_that_holds_its_id_and_its_sweeps(instance, ada, probes):
    cells = [probes.held(n) for n in range(6)]
    whole = ada.submit(probes.spec("whole", cells=cells))
    parts = [ada.submit(cell) for cell in cells]
    tasks = instance.redis.client.keys(f"rq:job:*{whole}*")
    assert {key.decode().removeprefix("rq:job:")[:32] for key in tasks} == set(parts)
    for job in (whole, *parts):
        ada.cancel(job)


@pytest.mark.parametrize("instance", ["redis"], indirect=True)
def test_no_job_runs_while_the_engines_queue_is_denied_and_the_host_is_told(instance, ada, probes):
    rules = instance.redis.client.execute_command
    rules("ACL", "SETUSER", "default", "-rpush", "-lpush")
    try:
        refusal = ada.ask("POST", "api/jobs", json=probes.spec("denied"))
        assert (refusal.status_code, "Redis denies" in refusal.json()["error"]) == (503, True)
        eventually(lambda: "Redis denies" in ada.ask("GET", "healthz").text, 60)
        assert not probes.starts("denied")
    finally:
        rules("ACL", "SETUSER", "default", "+rpush", "+lpush")
    assert ada.answer(probes.spec("denied")) == {"tag": "denied"}
    eventually(instance.server.is_healthy)
