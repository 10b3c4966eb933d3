"""The working series goes to every page, and no page's own needs change it."""

import json

import pytest

from app import server
from pages.parts.opening import opening
from pages.parts.site import Visit
from pages.parts.workbench import ANALYSIS_PAGES
from pages.parts.working import WorkingSeries, after_edit, series_in
from trendbreak.specs.paths import with_value

MONTHLY = WorkingSeries({"catalog": "gistemp-global-monthly"}, start="1950")
PAGES = [path for path, page in ANALYSIS_PAGES.items() if page.start_with or page.resume]


@pytest.fixture(autouse=True)
def _in_a_request():
    with server.test_request_context():
        yield


@pytest.mark.parametrize("path", PAGES)
def test_a_page_opens_on_the_working_series_and_a_reload_keeps_it(path):
    opened = opening(ANALYSIS_PAGES[path], Visit({}, working=MONTHLY))
    assert opened.working == MONTHLY
    assert MONTHLY.is_shown_by(opened.spec)
    reloaded = opening(
        ANALYSIS_PAGES[path], Visit({"spec": json.dumps(opened.spec)}, working=MONTHLY)
    )
    assert reloaded.working == MONTHLY


def test_a_remedy_for_an_averaged_series_stays_on_its_page():
    before = opening(ANALYSIS_PAGES["/common-breaks"], Visit({}, working=MONTHLY)).spec
    assert [one["step"] for one in series_in(before)["series.0"]["steps"]] == ["annual_mean"]
    after = with_value(before, "series.0.steps.1", {"step": "interpolate"})
    assert len(series_in(after)["series.0"]["steps"]) == 2
    assert after_edit(MONTHLY, before, after) == MONTHLY
