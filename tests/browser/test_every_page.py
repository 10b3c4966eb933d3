"""Every page in the menu is accessible and fits its screen, in both themes."""

from importlib import import_module

import pytest
from axe_playwright_python.sync_playwright import Axe

from pages.parts.site import all_pages

import_module("app")  # pages build their addresses through the app
SCREENS = {"light": 1440, "dark": 390}


@pytest.mark.parametrize("path", [page.path for page in all_pages()])
@pytest.mark.parametrize("theme", SCREENS)
def test_no_serious_finding_and_no_sideways_scrolling(new_visitor, path, theme):
    width = SCREENS[theme]
    dashboard = new_visitor(color_scheme=theme, viewport={"width": width, "height": 900})
    dashboard.open(path)
    dashboard.page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    findings = Axe().run(dashboard.page).response["violations"]
    serious = {
        finding["id"]: [node["html"][:200] for node in finding["nodes"][:3]]
        for finding in findings
        if finding["impact"] in ("serious", "critical")
    }
    assert serious == {}
    assert dashboard.page.evaluate("document.documentElement.scrollWidth") <= width
