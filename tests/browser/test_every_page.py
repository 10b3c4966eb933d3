"""Every page puts its answer first, fits its screen and is accessible, in both themes."""

from importlib import import_module

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from pages.parts.site import all_pages
from tests.advice import SPEC_KEY

import_module("app")  # pages build their addresses through the app
DESK, PHONE = {"width": 1440, "height": 900}, {"width": 390, "height": 844}
QUICK_PAGES = ("/", "/overview", "/trend", "/maps")
A_GLIMPSE = 60  # pixels of the figure


def box(dashboard, selector):
    """Top and bottom, once a resized page has been laid out again."""
    return dashboard.page.locator(selector).first.evaluate(
        """async (element) => {
          for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame);
          const { top, bottom } = element.getBoundingClientRect();
          return [top + scrollY, bottom + scrollY];
        }"""
    )


def assert_answer_on_first_screen(dashboard):
    headline, figure = box(dashboard, ".headline"), box(dashboard, "figure .dash-graph")
    assert 0 < headline[0] < headline[1] <= figure[0] < figure[1] <= DESK["height"]
    assert figure[1] - figure[0] >= 200


def assert_accessible(page, **rules):
    page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth")
    found = Axe().run(page, options={"resultTypes": ["violations"], **rules})
    serious = {
        finding["id"]: [node["html"][:200] for node in finding["nodes"][:3]]
        for finding in found.response["violations"]
        if finding["impact"] in ("serious", "critical")
    }
    assert serious == {}


@pytest.mark.parametrize(
    "shown",
    [
        pytest.param(one, id=one.path, marks=[pytest.mark.slow] * (one.path not in QUICK_PAGES))
        for one in all_pages()
    ],
)
def test_the_first_screen_and_accessibility(dashboard, shown):
    """One visit serves all the checks, since opening a page is most of their cost."""
    page = dashboard.page
    dashboard.open(shown.path)
    if shown.analyses:
        assert 0 < len(dashboard.headline.inner_text().split()) <= 40
        assert_answer_on_first_screen(dashboard)
        expect(dashboard.verdict).to_be_hidden()
        assert SPEC_KEY.findall(page.locator("#page").inner_text()) == []

        page.get_by_role("button", name="Present").click()
        assert_answer_on_first_screen(dashboard)
        assert box(dashboard, "#form :is(input:visible, [role=slider])")[1] <= DESK["height"]
        page.get_by_role("button", name="Present").click()

        page.set_viewport_size(PHONE)
        assert box(dashboard, "#main-figure")[0] + A_GLIMPSE <= PHONE["height"]
        page.set_viewport_size(DESK)
    assert_accessible(page)

    page.emulate_media(color_scheme="dark")
    page.set_viewport_size(PHONE)
    expect(page.locator("html")).to_have_attribute("data-mantine-color-scheme", "dark")
    # The narrow, dark page has the same markup, so only its colours and boxes can differ.
    assert_accessible(page, runOnly=["color-contrast", "scrollable-region-focusable"])
