"""Every page in the menu is accessible and fits its screen, in both themes."""

from importlib import import_module

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from pages.parts.site import all_pages

import_module("app")  # pages build their addresses through the app
SCREENS = {"light": 1440, "dark": 390}


@pytest.mark.parametrize("path", [page.path for page in all_pages()])
def test_no_serious_finding_and_no_sideways_scrolling(dashboard, path):
    page = dashboard.page
    dashboard.open(path)
    for theme, width in SCREENS.items():
        page.emulate_media(color_scheme=theme)
        page.set_viewport_size({"width": width, "height": 900})
        expect(page.locator("html")).to_have_attribute("data-mantine-color-scheme", theme)
        page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
        page.wait_for_function(f"() => document.documentElement.scrollWidth <= {width}")
        # The narrow, dark page has the same markup, so only its colours and boxes can differ.
        rules = (
            {"runOnly": ["color-contrast", "scrollable-region-focusable"]} if width < 900 else {}
        )
        found = Axe().run(page, options={"resultTypes": ["violations"], **rules})
        serious = {
            finding["id"]: [node["html"][:200] for node in finding["nodes"][:3]]
            for finding in found.response["violations"]
            if finding["impact"] in ("serious", "critical")
        }
        assert serious == {}, theme
