"""A page whose file takes a job a while to read."""

import pytest
from playwright.sync_api import expect

from tests.instances import WITH_PROBE, Visitor
from tests.servers import Server

ROWS = "".join(f"{1950 + t},{abs(t - 30) + t % 3},{t}\n" for t in range(60))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    home = tmp_path_factory.mktemp("site")
    with Server(home, WITH_PROBE, workers=1, probe_reads=home / "reads") as server:
        yield server


def test_the_page_says_that_it_reads_and_then_opens_whole(site, dashboard):
    upload = Visitor(site.url).upload(f"year,x,y\n{ROWS}".encode(), "held.csv").json()["upload"]
    spec = {"analysis": "trend", "series": {"upload": upload}, "breaks": 1, "draws": 0}
    dashboard.visit("/trend", spec)
    bar = dashboard.page.get_by_text("Reading the file")
    expect(bar).to_be_visible()
    (site.log.parent / "reads.open").touch()
    expect(dashboard.verdict).to_contain_text("1980")
    expect(dashboard.field("Column")).to_be_visible()
    expect(bar).to_have_count(0)
