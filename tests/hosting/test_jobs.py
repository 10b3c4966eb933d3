"""Many visitors on one instance: right answers, shared work and fair turns."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

import trendbreak
from tests.instances import Visitor
from tests.servers import eventually

SETTINGS = {"workers": 2, "quick_seconds": 1, "lease_seconds": 60}
TREND = {"analysis": "trend", "series": {"catalog": "hadcrut5-global"}, "breaks": 1, "draws": 19}


def computed_here(spec):
    """Kernels that may reorder their sums can differ between processes in the last bits."""
    text = json.dumps(trendbreak.run(spec).to_dict())
    return json.loads(text, parse_float=lambda number: pytest.approx(float(number), rel=1e-11))


def all_at_once(instance, specs):
    with ThreadPoolExecutor(len(specs)) as pool:
        return list(pool.map(lambda spec: instance.visitor().answer(spec), specs))


@pytest.mark.slow
def test_thirty_users_with_different_specs_each_get_their_own_answer(instance):
    specs = [TREND | {"start": str(1850 + user), "seed": user} for user in range(30)]
    assert all_at_once(instance, specs) == [computed_here(spec) for spec in specs]


def test_thirty_users_with_one_spec_share_one_computation(instance, probes):
    assert all_at_once(instance, [probes.spec("same")] * 30) == [{"tag": "same"}] * 30
    assert len(probes.starts("same")) == 1


@pytest.mark.slow
def test_three_hundred_jobs_from_one_address_all_wait_their_turn(instance, ada, probes):
    url = f"{instance.server.url}api/jobs"
    replies = [requests.post(url, json=probes.held(n), timeout=60).json() for n in range(300)]
    assert replies[-1]["state"] == "queued"
    mine = ada.submit(probes.held("mine"))
    assert ada.status(mine)["place"] <= 4
    probes.release()
    assert [ada.ending(reply["id"])["result"]["tag"] for reply in replies] == [
        str(n) for n in range(300)
    ]


def test_a_running_job_shows_its_progress(ada, probes):
    job = ada.submit(probes.held("slow"))
    eventually(lambda: ada.status(job)["progress"] == 0.25)
    assert ada.status(job)["label"] == "At the gate"


def test_a_shared_job_stops_only_when_everyone_has_cancelled(instance, ada, ben, probes):
    job = ada.submit(probes.held("shared"))
    probes.process("shared")
    assert ben.cancel(job).status_code == 403
    assert ben.submit(probes.held("shared")) == job
    assert ada.cancel(job).json()["state"] == "running"
    assert ben.cancel(job).json()["state"] == "cancelled"
    probes.release()
    assert ada.answer(probes.held("shared")) == {"tag": "shared"}


def test_a_cancelled_job_that_never_reports_is_stopped_by_force(ada, probes):
    job = ada.submit(probes.held("deaf", act="keep silent"))
    process = probes.process("deaf")
    ada.cancel(job)
    eventually(lambda: not process.is_running())
    assert ada.status(job)["state"] == "cancelled"


def test_a_quick_job_passes_long_ones_even_one_that_looked_quick(ada, ben, probes):
    long = [ada.submit(probes.held(n)) for n in range(4)]
    probes.process(0), probes.process(1)
    assert [ada.status(job).get("place") for job in long] == [None, None, 1, 2]
    impostor = ada.submit(probes.held("impostor", draws=0))
    probes.process("impostor")
    assert ben.answer(probes.spec("quick", draws=99)) == {"tag": "quick"}
    assert ada.status(impostor)["state"] == "queued"
    probes.release()
    assert {ada.ending(job)["state"] for job in [*long, impostor]} == {"done"}


def test_failures_say_why_and_leak_nothing(ada, probes):
    refused = ada.ending(ada.submit(probes.spec("a", act="refuse")))
    assert (refused["error"], refused["error_field"]) == ("The probe refuses.", "act")
    assert (refused["error_change"], refused["error_line"]) == ({"act": "answer"}, 7)
    broken = ada.ending(ada.submit(probes.spec("b", act="break")))
    assert "KeyError" in broken["error"]
    assert "secret" not in broken["error"]


def test_parts_spread_over_workers_and_a_failed_one_spoils_no_other(ada, probes):
    ada.answer(probes.spec("cached"))
    cells = [probes.held("a"), probes.held("b"), probes.spec("c", act="refuse")]
    cells += [{"analysis": "trend"}, probes.spec("cached"), probes.held("a")]
    job = ada.submit(probes.spec("whole", cells=cells))
    assert probes.process("a").pid != probes.process("b").pid
    assert ada.status(job)["state"] == "running"
    probes.release()
    a, b, refused, invalid, cached, again = ada.ending(job)["result"]["cells"]
    assert [a, b, cached, again] == [{"tag": tag} for tag in ("a", "b", "cached", "a")]
    assert refused == "The probe refuses."
    assert "series" in invalid
    assert [len(probes.starts(tag)) for tag in ("a", "b", "cached")] == [1, 1, 1]


def test_cancelling_a_composite_stops_the_parts_that_nobody_else_wants(ada, ben, probes):
    job = ada.submit(probes.spec("whole", cells=[probes.held(n) for n in range(8)]))
    probes.process(0), probes.process(1)
    wanted = ben.submit(probes.held(7))
    assert ada.cancel(job).json()["state"] == "cancelled"
    probes.process(7)
    probes.release()
    assert ben.ending(wanted)["state"] == "done"
    assert [n for n in range(8) if probes.starts(n)] == [0, 1, 7]


def test_an_upload_is_private_until_linked_and_gone_once_deleted(ada, ben):
    rows = "".join(f"{1950 + t},{abs(t - 30) + t % 3}\n" for t in range(60))
    upload = ada.upload(f"year,x\n{rows}".encode(), "../=cmd\n.csv").json()
    assert upload["name"] == "=cmd .csv"
    assert (ada.uploads(), ben.uploads()) == ([upload["upload"]], [])
    spec = TREND | {"series": {"upload": upload["upload"]}}
    assert ben.answer(spec)["breaks"][0]["date"] == "1980"
    assert not ben.ask("DELETE", f"api/uploads/{upload['upload']}").ok
    assert ada.ask("DELETE", f"api/uploads/{upload['upload']}").ok
    assert "deleted" in ben.ask("POST", "api/jobs", json=spec).json()["error"]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b"{", "not valid JSON"),
        (b"[]", "JSON object"),
        (b'{"analysis": "trend", "series": {"catalog": "hadcrut5-globe"}}', "hadcrut5-global"),
        (b'{"analysis": "trend", "series": {"mean_of": [{"file": "mine.csv"}]}}', "Upload"),
    ],
)
def test_a_bad_spec_is_refused_with_a_sentence(ada, body, words):
    reply = ada.ask("POST", "api/jobs", data=body)
    assert reply.status_code == 400
    assert words in reply.json()["error"]


@pytest.mark.parametrize("path", ["api/jobs/" + "0" * 32, "api/jobs/queue", "api/nothing"])
def test_what_is_not_there_is_a_404_in_json(ada, path):
    reply = ada.ask("GET", path)
    assert (reply.status_code, "error" in reply.json()) == (404, True)


@pytest.mark.slow
@pytest.mark.parametrize("instance", ["redis"], indirect=True)
def test_machines_that_share_no_disk_act_as_one(instance, ada, probes):
    second_worker = instance.add_worker()
    elsewhere = Visitor(instance.add_server("second").url)
    elsewhere.session.cookies = ada.session.cookies
    upload = ada.upload(b"year,x\n2000,1\n").json()["upload"]
    assert elsewhere.uploads() == [upload]
    job = ada.submit(probes.spec("whole", cells=[probes.held(n) for n in range(4)]))
    parents = {probes.process(n).ppid() for n in range(4)}
    assert parents == {worker.process.pid for worker in instance.workers}
    second_worker.stop()
    probes.release()
    assert elsewhere.ending(job)["result"]["cells"] == [{"tag": str(n)} for n in range(4)]
    assert {path.suffix for path in instance.folder.glob("w*/*")} == {".log"}
