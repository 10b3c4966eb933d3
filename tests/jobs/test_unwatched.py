"""Work for a page stops once nobody watches it. The clock is the test's, and nothing computes."""

from types import SimpleNamespace

import pytest

from trendbreak.jobs import ledger, service
from trendbreak.storage.store import Store

SWEEP = {
    "analysis": "sweep",
    "base": {"analysis": "trend", "series": {"catalog": "noaa-land"}},
    "vary": {"seed": [1, 2, 3]},
}


@pytest.fixture
def jobs(configure, tmp_path, monkeypatch):
    """`jobs.after(seconds)` lets that time pass, and the keeper make a round."""
    configure(home=tmp_path)
    clock = SimpleNamespace(now=0)
    idle = dict.fromkeys(["dispatch", "mend", "close"], lambda *_: None)
    engine = SimpleNamespace(**idle, place=lambda _: 1, has_workers=lambda: True)
    monkeypatch.setattr(service, "_connect", lambda: engine)
    monkeypatch.setattr(Store, "now", lambda _: clock.now)
    made = service.Jobs()
    made.close()
    made._keeper._away -= 3600

    def after(seconds):
        clock.now += seconds
        made._keeper._round()

    made.after = after
    return made


def test_a_sweep_runs_while_its_page_asks_and_stops_with_its_parts_after(jobs):
    job = jobs.submit(SWEEP, "ada", for_page=True).id
    for _ in range(3):
        jobs.after(200)
        assert jobs.status(job).state == "queued"
    jobs.after(301)
    assert "no page had waited" in jobs.status(job).error
    assert ledger.records() == {}
    assert jobs.submit(SWEEP, "ada", for_page=True).state == "queued"


@pytest.mark.parametrize("script", ["ada", "ben"])
def test_what_a_script_wants_runs_on_although_a_page_left_it(jobs, script):
    job = jobs.submit(SWEEP, script).id
    jobs.submit(SWEEP, "ada", for_page=True)
    jobs.after(86_400)
    assert jobs.status(job).state == "queued"
    assert len(ledger.records()) == 4
