"""Start the Chromium that browser tests, benchmarks and screenshots use."""

import shutil

from playwright.sync_api import Browser, Page, Playwright

# Features that call out, or that build the browser's own interface for every new window.
_UNWANTED = (
    "MediaRouter,DialMediaRouteProvider,OptimizationHints,Translate,HttpsUpgrades,PaintHolding,"
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI"
)
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-gpu",
    f"--disable-features={_UNWANTED}",
]
_SETTLED = """() => {
  const answer = document.querySelector("#answer");
  const busy = document.querySelector("[data-dash-is-loading], [data-drawing], .progress.running");
  const graphs = [...document.querySelectorAll(".dash-graph")].filter(one => one.offsetParent);
  const failed = document.querySelector("#problem [role=alert]");
  const isDone = !answer || failed || answer.className === "current";
  return document.querySelector("#page h1") && !busy && isDone
    && graphs.every(one => one.querySelector(".main-svg"));
}"""


def system_chromium() -> str | None:
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    return next(filter(None, found), None)


def launch(playwright: Playwright) -> Browser:
    """The system's Chromium if there is one, and otherwise Playwright's own."""
    return playwright.chromium.launch(executable_path=system_chromium(), args=_QUIET)


def wait_until_settled(page: Page, seconds: float = 300) -> None:
    """Wait for a page's last job and graph. The wait is long because a first run compiles."""
    for _ in range(2):  # twice, in case the first look falls between two callbacks
        page.wait_for_timeout(120)
        page.wait_for_function(_SETTLED, timeout=1000 * seconds)
