"""Take a screenshot of a page, and print any error that the browser or the server reports."""

import argparse
import tempfile
from pathlib import Path

from playwright.sync_api import ConsoleMessage, sync_playwright

from scripts.chromium import launch, wait_until_settled
from tests.servers import running_server


def _print_error(message: ConsoleMessage) -> None:
    if message.type == "error":
        print(message.text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", help="such as /trend")
    parser.add_argument("output", type=Path)
    parser.add_argument("--width", type=int, default=1440)
    parser.add_argument("--height", type=int, help="crop to this height")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--example", type=int, help="open this worked example, counting from 0")
    parser.add_argument("--unfold", action="store_true", help="open all folded settings")
    options = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as home,
        running_server(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        page = launch(playwright).new_page(
            viewport={"width": options.width, "height": options.height or 900},
            color_scheme="dark" if options.dark else "light",
        )
        page.on("console", _print_error)
        page.on("pageerror", lambda error: print(error))
        page.goto(server.url.rstrip("/") + options.path)
        wait_until_settled(page)
        if options.example is not None:
            page.locator(".examples a").nth(options.example).click()
            wait_until_settled(page)
        if options.unfold:
            page.evaluate("document.querySelectorAll('aside details').forEach(d => d.open = true)")
        page.screenshot(path=options.output, full_page=options.height is None)
        if "Traceback" in server.output:
            print(server.output)


if __name__ == "__main__":
    main()
