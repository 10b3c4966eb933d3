"""A whole instance on either back end, and a visitor who uses it over HTTP."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import cached_property
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlencode

import requests

from tests.servers import TRENDBREAK, Redis, Server, Service, Worker, eventually

BACK_ENDS = ("one machine", "redis")
WITH_PROBE = (sys.executable, "-m", "tests.hosting.launch")


@contextmanager
def crowd(port: int, size: int) -> Iterator[None]:
    """Connections that have each been answered once and stay open, as browsers' do."""
    import resource

    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(allowed, size + 500), most))
    with ExitStack() as stack:
        for _ in range(size):
            one = stack.enter_context(closing(HTTPConnection("127.0.0.1", port, timeout=60)))
            one.request("GET", "/api/uploads")
            assert json.load(one.getresponse()) == {"uploads": []}
        yield


class Instance:
    """With Redis, every process has a home of its own: they share no disk."""

    def __init__(
        self, back_end: str, folder: Path, command: Sequence[str] = TRENDBREAK, **settings: Any
    ) -> None:
        self.folder, self._command, self._settings = folder, command, settings
        self.redis = Redis(folder / "redis") if back_end == "redis" else None
        self.workers: list[Worker] = []
        self._running = ExitStack()

    def __enter__(self) -> Self:
        try:
            if self.redis:
                self._settings["redis_url"] = self._running.enter_context(self.redis).url
                self.add_worker()
            self.server = self.add_server("web")
            eventually(self.server.is_healthy)
        except BaseException:
            self._running.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._running.close()

    def add_server(self, name: str) -> Server:
        server = Server(self.folder / name, self._command, **self._settings)
        return self._running.enter_context(server)

    def add_worker(self) -> Worker:
        worker = Worker(self.folder / f"worker{len(self.workers)}", self._command, **self._settings)
        self.workers.append(self._running.enter_context(worker))
        return worker

    @property
    def node(self) -> Service:
        """The process whose children compute."""
        return self.workers[0] if self.redis else self.server

    def admin(self, *words: str) -> "subprocess.CompletedProcess[str]":
        command = [*TRENDBREAK, "admin", *words]
        return subprocess.run(command, env=self.server.env, capture_output=True, text=True)

    def visitor(self) -> "Visitor":
        return Visitor(self.server.url)


class Visitor:
    def __init__(self, url: str) -> None:
        self.url, self.session = url, requests.Session()
        self.session.trust_env = False
        self.ask("GET", "api/uploads")  # for the cookie

    def ask(self, method: str, path: str, **options: Any) -> requests.Response:
        try:
            return self.session.request(method, self.url + path, timeout=120, **options)
        except requests.ConnectionError:  # as a browser does when a kept connection has gone
            return self.session.request(method, self.url + path, timeout=120, **options)

    def submit(self, spec: dict[str, Any]) -> str:
        reply = self.ask("POST", "api/jobs", json=spec)
        assert reply.ok, reply.text
        return reply.json()["id"]

    def status(self, job: str) -> dict[str, Any]:
        return self.ask("GET", f"api/jobs/{job}").json()

    def ending(self, job: str) -> dict[str, Any]:
        """Poll as the pages do: often at first, then twice a second."""
        pause, deadline = 0.015, time.monotonic() + 600
        while (status := self.status(job)).get("state") in ("queued", "running"):
            assert time.monotonic() < deadline, status
            time.sleep(pause)
            pause = min(1.4 * pause, 0.5)
        return status

    def answer(self, spec: dict[str, Any]) -> dict[str, Any]:
        ending = self.ending(self.submit(spec))
        assert ending.get("state") == "done", ending
        return ending["result"]

    def cancel(self, job: str) -> requests.Response:
        return self.ask("DELETE", f"api/jobs/{job}")

    def upload(self, content: bytes, name: str = "mine.csv") -> requests.Response:
        return self.ask("POST", "api/uploads", params={"name": name}, data=content)

    def page(self, path: str, awaited: str | None = None, **query: Any) -> requests.Response:
        """A page's content. With `awaited`, it is asked for as a browser's script would."""
        search = urlencode({key: json.dumps(value) for key, value in query.items()})
        place = {"path": path, "search": f"?{search}", "visit": 1, "working": None, "pages": {}}
        callback = {
            "output": "page.children",
            "outputs": {"id": "page", "property": "children"},
            "inputs": [{"id": "address", "property": "data", "value": place}],
            "state": self._router_state,
            "changedPropIds": ["address.data"],
        }
        headers = {"Trendbreak-Awaited": awaited}
        return self.ask("POST", "_dash-update-component", json=callback, headers=headers)

    @cached_property
    def _router_state(self) -> list[dict[str, Any]]:
        callbacks = self.ask("GET", "_dash-dependencies").json()
        return next(one["state"] for one in callbacks if one["output"] == "page.children")

    def uploads(self) -> list[str]:
        return [one["hash"] for one in self.ask("GET", "api/uploads").json()["uploads"]]
