"""Whatever dies, every job ends visibly, no process stays behind and no upload is lost."""

import sys
from contextlib import suppress

import psutil
import pytest

from tests.servers import eventually
from trendbreak.processes import is_alive

SETTINGS = {"workers": 1, "lease_seconds": 3}


@pytest.fixture(autouse=True)
def _ends_healthy_with_its_uploads(instance, ada, probes):
    rows = "".join(f"{1950 + t},{abs(t - 30) + t % 3}\n" for t in range(60))
    upload = ada.upload(f"year,x\n{rows}".encode()).json()["upload"]
    yield
    eventually(instance.server.is_healthy)
    assert ada.uploads() == [upload]
    assert ada.answer(probes.spec("afterwards")) == {"tag": "afterwards"}


def kill_outright(service):
    children = service.descendants
    service.kill()
    eventually(lambda: not any(is_alive(child.pid) for child in children), 30, "orphans to end")


def limit_file_size(processes, size):
    """No write gets past a size limit of zero, as on a disk with no room."""
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.rlimit(psutil.RLIMIT_FSIZE, (size, psutil.RLIM_INFINITY))


def test_a_process_killed_in_mid_job_fails_that_job_alone(ada, probes):
    victim, next_in_line = ada.submit(probes.held("victim")), ada.submit(probes.held("next"))
    probes.process("victim").kill()
    assert "worker process died" in ada.ending(victim)["error"]
    probes.release()
    assert ada.ending(next_in_line)["state"] == "done"
    assert ada.answer(probes.held("victim")) == {"tag": "victim"}


def test_a_composite_that_lost_a_part_by_accident_is_mended_when_asked_for_again(ada, probes):
    whole = probes.spec("whole", cells=[probes.held("victim"), probes.spec("x", act="refuse")])
    job = ada.submit(whole)
    probes.process("victim").kill()
    assert "worker process died" in ada.ending(job)["result"]["cells"][0]
    probes.release()
    assert ada.answer(whole)["cells"] == [{"tag": "victim"}, "The probe refuses."]
    assert ada.ask("POST", "api/jobs", json=whole).json()["state"] == "done"


def test_idle_processes_that_are_killed_are_replaced(instance, ada, probes):
    ada.answer(probes.spec("before"))
    probes.process("before").kill()
    eventually(lambda: not is_alive(probes.starts("before")[0]))
    ada.submit(probes.held("long"))
    probes.process("long")
    assert ada.answer(probes.spec("beside it")) == {"tag": "beside it"}
    probes.release()


def test_jobs_and_links_survive_a_killed_web_server(instance, ada, ben, probes):
    spec = {"analysis": "trend", "series": {"upload": ada.uploads()[0]}, "breaks": 1, "draws": 0}
    jobs = [ada.submit(probes.held(n)) for n in range(3)]
    probes.process(0)
    kill_outright(instance.server)
    instance.server.start()
    probes.release()
    assert [ada.ending(job)["result"] for job in jobs] == [{"tag": str(n)} for n in range(3)]
    assert ben.answer(spec)["breaks"][0]["date"] == "1980"


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_a_full_disk_is_reported_and_recovered_from(instance, ada, probes):
    jobs = [ada.submit(probes.held(n)) for n in range(2)]
    probes.process(0)
    writer = instance.redis or instance.server
    processes = [psutil.Process(writer.process.pid), *writer.descendants]
    limit_file_size(processes, 0)
    try:
        eventually(lambda: not instance.server.is_healthy())
        probes.release()
        for job in jobs:
            assert "storage is full" in ada.ending(job)["error"]
        refused = ada.upload(b"year,y\n2000,1\n")
        assert (refused.status_code, "storage is full" in refused.json()["error"]) == (507, True)
        assert len(ada.uploads()) == 1
    finally:
        limit_file_size(processes, psutil.RLIM_INFINITY)


@pytest.mark.parametrize("instance", ["redis"], indirect=True)
def test_jobs_survive_a_restart_of_redis(instance, ada, probes):
    jobs = [ada.submit(probes.held(n)) for n in range(3)]
    probes.process(0)
    instance.redis.kill()
    assert not instance.server.is_healthy()
    assert "cannot reach its storage" in ada.status(jobs[0])["error"]
    probes.release()
    instance.redis.start()
    assert [ada.ending(job)["result"] for job in jobs] == [{"tag": str(n)} for n in range(3)]


@pytest.mark.parametrize("instance", ["redis"], indirect=True)
def test_a_lost_worker_machine_hands_on_its_job_and_with_none_left_the_job_fails(
    instance, ada, probes
):
    job = ada.submit(probes.held("moved"))
    probes.process("moved")
    second = instance.add_worker()
    kill_outright(instance.node)
    eventually(lambda: is_alive(probes.starts("moved")[-1]))
    assert psutil.Process(probes.starts("moved")[-1]).ppid() == second.process.pid
    second.stop()
    assert not instance.server.is_healthy()
    assert "No worker is running" in ada.ending(job)["error"]
    instance.node.start()
