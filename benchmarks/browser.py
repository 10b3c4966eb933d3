"""What a user waits for in Chromium, against a minimal Dash page with one graph."""

import json
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

import numpy as np
import requests
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measure import Measurement
from scripts.chromium import launch, wait_until_settled
from tests.servers import Service, free_port, running_server

_REPEATS = 7
_DRAWN = "() => document.querySelector('.scatterlayer .trace') && performance.now()"
# From a click until the frame in which the element has changed.
_ROUND_TRIP = """async ([control, answer]) => {
  const text = () => document.querySelector(answer).innerHTML;
  const before = text(), started = performance.now();
  document.querySelector(control).click();
  while (text() === before) await new Promise(requestAnimationFrame);
  return performance.now() - started;
}"""
_FRAMES = """() => {
  window.frames_ = [];
  const note = (time) => { frames_.push(time); requestAnimationFrame(note); };
  requestAnimationFrame(note);
}"""


class _Minimal(Service):
    def is_ready(self) -> bool:
        return "ready" in self.output


def measure() -> Iterator[Measurement]:
    port = free_port()
    command = [sys.executable, "-m", "benchmarks.minimal_dash", str(port)]
    with (
        tempfile.TemporaryDirectory() as home,
        _Minimal(command, Path(home) / "minimal.log", None),
        running_server(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        browser, minimal = launch(playwright), f"http://127.0.0.1:{port}/"
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(f"{server.url}trend")
        wait_until_settled(page)
        ours, least = _load(browser, f"{server.url}trend"), _load(browser, minimal)
        yield _ratio("Drawing a cached example", ours, least, 2)

        # Each time to a number of breaks that has not been computed, and whose figure is new.
        waits = {
            part: statistics.median(_changed_setting(page, count, selector) for count in counts)
            for part, selector, counts in (
                ("headline", "#headline", (3, 4, 5, 7)),
                ("figure", "#main-figure .scatterlayer", (0, 2, 6, 8)),
            )
        }
        page.goto(minimal)
        page.wait_for_function(_DRAWN)
        least = statistics.median(
            page.evaluate(_ROUND_TRIP, ["#go", "#echo"]) for _ in range(_REPEATS)
        )
        against = "after a changed setting, against a trivial callback"
        yield _ratio(f"The point estimate in the headline {against}", waits["headline"], least, 3)
        yield _ratio(f"The redrawn figure {against}", waits["figure"], least, 6)
        yield Measurement("Panning 20,000 points", _pan(page, server.url), "frames/s", at_least=30)


def _ratio(what: str, ours: float, least: float, at_most: float | None) -> Measurement:
    return Measurement(what, ours / least, at_most=at_most, detail=f"{ours:.0f} ms, {least:.0f} ms")


def _load(browser: Browser, url: str) -> float:
    """Milliseconds until the first curve is drawn, for a new visitor."""
    timings = []
    for _ in range(_REPEATS):
        with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
            page = context.new_page()
            page.goto(url, wait_until="commit")
            timings.append(page.wait_for_function(_DRAWN).json_value())
    return statistics.median(timings)


def _changed_setting(page: Page, breaks: int, selector: str) -> float:
    page.locator("input").and_(page.get_by_label("Breaks", exact=True)).click()
    page.wait_for_timeout(400)
    taken = page.evaluate(_ROUND_TRIP, [f"[role=option][value='{breaks}']", selector])
    wait_until_settled(page)
    return taken


def _pan(page: Page, url: str) -> float:
    values = np.random.default_rng(0).standard_normal(20_000) + np.linspace(0, 3, 20_000)
    table = "year,value\n" + "".join(
        f"{year},{value:.3f}\n" for year, value in enumerate(values, 1)
    )
    upload = requests.post(f"{url}api/uploads?name=long.csv", table.encode(), timeout=60).json()
    spec = {"analysis": "trend", "series": {"upload": upload["upload"]}, "breaks": 1, "draws": 0}
    page.goto(f"{url}trend?spec={quote(json.dumps(spec))}")
    wait_until_settled(page)
    plot = page.locator("#main-figure")
    plot.evaluate("plot => Plotly.relayout(plot, {dragmode: 'pan'})")
    box = plot.bounding_box()
    assert box is not None
    left, middle = box["x"] + 200, box["y"] + box["height"] / 2
    page.mouse.move(left, middle)
    page.mouse.down()
    page.evaluate(_FRAMES)
    started = time.perf_counter()
    page.mouse.move(left + 400, middle, steps=80)
    frames, taken = page.evaluate("frames_.length"), time.perf_counter() - started
    page.mouse.up()
    return frames / taken
