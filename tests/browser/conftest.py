"""A real server and a real Chromium. A console error or a foreign request fails any test."""

import json
import os
from urllib.parse import parse_qs, quote, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from scripts.chromium import launch, wait_until_settled
from tests.servers import running_server

# A first run compiles while other tests share the cores.
PATIENCE_MS = 1000 * int(os.environ.get("BROWSER_PATIENCE_SECONDS", 180))
expect.set_options(timeout=PATIENCE_MS)


class Dashboard:
    """One visitor's browser tab."""

    def __init__(self, page, url):
        self.page, self.url = page, url.rstrip("/")
        self.faults = []
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda note: note.type == "error" and self.faults.append(note.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", self._check_host)

    def _check_host(self, request):
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.faults.append(f"request to {request.url}")

    def visit(self, path, spec=None):
        self.page.goto(self.url + path + (f"?spec={quote(json.dumps(spec))}" if spec else ""))

    def open(self, path, spec=None):
        self.visit(path, spec)
        self.settle()

    def settle(self):
        wait_until_settled(self.page, PATIENCE_MS / 1000)

    def field(self, label, nth=0):
        return self.page.locator("input").and_(self.page.get_by_label(label, exact=True)).nth(nth)

    def choose(self, label, option, nth=0):
        self.field(label, nth).click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()

    def type(self, label, text, nth=0):
        self.field(label, nth).fill(text)
        with self.page.expect_response("**/_dash-update-component*"):
            self.field(label, nth).press("Enter")
        self.settle()

    def go_to(self, label):
        """By the menu."""
        with self.page.expect_response("**/_dash-update-component*"):
            self.page.locator("#menu").get_by_role("link", name=label, exact=True).click()
        self.settle()

    def upload(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_text("Upload a file").first.click()
        chooser.value.set_files(path)

    def click(self, text):
        self.page.get_by_text(text, exact=True).first.click()
        self.settle()

    @property
    def headline(self):
        return self.page.locator(".headline")

    @property
    def series_in_view(self):
        return self.page.locator(".series-strip")

    @property
    def verdict(self):
        return self.page.locator(".verdict").first

    @property
    def problem(self):
        return self.page.get_by_role("alert").first

    @property
    def spec(self):
        """The spec in the address bar."""
        return json.loads(parse_qs(urlsplit(self.page.url).query)["spec"][0])


def pytest_collection_modifyitems(items):
    for item in items:
        if "chromium" in item.fixturenames:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    with running_server(tmp_path_factory.mktemp("site")) as server:
        yield server


@pytest.fixture(scope="session")
def chromium():
    with sync_playwright() as playwright:
        browser = launch(playwright)
        yield browser
        browser.close()


@pytest.fixture
def new_visitor(chromium, site):
    """Open a tab for another visitor, with the browser options given."""
    visitors = []

    def arrive(**options):
        context = chromium.new_context(**{"viewport": {"width": 1440, "height": 900}} | options)
        visitors.append(Dashboard(context.new_page(), site.url))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.page.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []


@pytest.fixture
def dashboard(new_visitor):
    return new_visitor()
