"""The Python interface that pages use, with real worker processes."""

import pytest

from trendbreak.jobs import close_jobs, jobs
from trendbreak.outcomes import outcomes_of

SPEC = {"analysis": "trend", "series": {"catalog": "noaa-land"}, "breaks": 1, "draws": 0}


@pytest.fixture
def own_jobs(configure, tmp_path):
    configure(home=tmp_path, workers=1)
    yield
    close_jobs()


@pytest.mark.usefixtures("own_jobs")
def test_a_job_is_waited_for_and_then_served_from_the_cache():
    job = jobs().submit(SPEC, "ada").id
    assert jobs().wait(job, 600).state == "done"
    assert jobs().result(job) == outcomes_of([SPEC])[0].result
    assert jobs().submit(SPEC, "ben").finished
    assert (jobs().status("0" * 32), jobs().result("../x"), jobs().parts(job)) == (None, None, [])


@pytest.mark.usefixtures("own_jobs")
def test_a_page_can_follow_the_cells_of_a_sweep():
    job = jobs().submit({"analysis": "sweep", "base": SPEC, "vary": {"breaks": [1, 99, 2]}}, "ada")
    assert jobs().wait(job.id, 600).state == "done"
    one, refused, two = jobs().parts(job.id)
    assert (one.id, refused.state) == (jobs().submit(SPEC, "ben").id, "failed")
    cells = jobs().result(job.id)["cells"]
    assert (cells[1]["error"], cells[2]["result"]) == (refused.error, jobs().result(two.id))


def test_parts_in_one_process_keep_going_past_a_failure():
    failed, done = outcomes_of([SPEC | {"breaks": 99}, SPEC])
    assert (failed.result, done.error) == (None, None)
    assert "limit" in failed.error
