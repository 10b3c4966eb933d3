"""`trendbreak serve`: the dashboard, in one threaded process."""

import argparse
import ipaddress
import os
import signal
import sys
import threading
import webbrowser
from contextlib import suppress
from importlib import import_module

from trendbreak.isolation import own_name
from trendbreak.settings import PREFIX, settings
from trendbreak.storage import StorageError, durable, space


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    parser.add_argument("--port", type=int, default=8050, help="0 picks a free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(options: argparse.Namespace) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the bootstrap has threads of its own
    from trendbreak.jobs import close_jobs, jobs
    from trendbreak.processes import start_logging
    from trendbreak.web.server import create_server, listen

    start_logging()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    listener = listen(options.host, options.port)
    host, port = listener.getsockname()[:2]
    try:
        for warning in (exposure_warning(host), _storage_warning(), jobs().health()):
            if warning:
                print(f"Warning: {warning}", file=sys.stderr, flush=True)
        with suppress(StorageError):
            space.log_warnings()
        application = import_module(own_name("app")).server
        # Dash finishes its set-up in the first request, and a second must not overtake it.
        application.test_client().get("/healthz")
        server = create_server(application, listener)
        address = f"http://{_browsable(host)}:{port}{settings().path_prefix}"
        print(f"Trendbreak is at {address} (Ctrl+C stops it)", flush=True)
        if not options.no_browser and _has_screen():
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()
    finally:
        close_jobs()


def exposure_warning(host: str) -> str | None:
    if ipaddress.ip_address(host).is_loopback or settings().password:
        return None
    return (
        f"Listening on {host} without a password, so anyone who can reach this machine "
        f"can upload files and run jobs. Set {PREFIX}PASSWORD."
    )


def _storage_warning() -> str | None:
    """Redis may yet come up, but a folder that is unfit stops the server."""
    if url := settings().redis_url:
        from trendbreak.storage.in_redis import durability_warning

        return durability_warning(url)
    durable()
    return None


def _browsable(host: str) -> str:
    if ipaddress.ip_address(host).is_unspecified:
        return "localhost"
    return f"[{host}]" if ":" in host else host


def _has_screen() -> bool:
    """Without one, `webbrowser` would start a text browser in the server's own terminal."""
    signs = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform != "linux" or any(os.environ.get(sign) for sign in signs)
