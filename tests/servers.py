"""Real servers on loopback, for tests, benchmarks and screenshots."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self
from unittest import SkipTest

import psutil
import redis
import requests

ROOT = Path(__file__).resolve().parents[1]
TRENDBREAK = (sys.executable, "-m", "trendbreak")


def eventually(probe: Callable[[], Any], seconds: float = 180, what: str = "") -> Any:
    """The first true value that `probe` gives."""
    deadline = time.monotonic() + seconds
    while not (found := probe()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {seconds} s for {what or probe}")
        time.sleep(0.03)
    return found


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def program(name: str) -> str:
    """Where a system program is. Without it a test is skipped, except in CI."""
    if found := shutil.which(name, path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin"):
        return found
    raise (FileNotFoundError if os.environ.get("CI") else SkipTest)(f"{name} is not installed")


def environment(home: Path, **settings: Any) -> dict[str, str]:
    """Warm-up is off unless asked for: a test compiles only what it uses."""
    chosen = {"home": home, "warm_up": False, "workers": 2} | settings
    inherited = {key: value for key, value in os.environ.items() if "TRENDBREAK_" not in key}
    return inherited | {f"TRENDBREAK_{key.upper()}": str(value) for key, value in chosen.items()}


class Service:
    """A process with a log, which can be killed and started again."""

    def __init__(self, command: Sequence[str], log: Path, env: dict[str, str] | None) -> None:
        self.command, self.log, self.env = list(command), log, env
        self.folder = ROOT

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()

    def is_ready(self) -> bool:
        raise NotImplementedError

    def start(self) -> Self:
        self.log.parent.mkdir(parents=True, exist_ok=True)
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                self.command,
                cwd=self.folder,
                env=self.env,
                stdout=log,
                stderr=subprocess.STDOUT,
                restore_signals=False,  # SIGXFSZ stays ignored, so a size limit acts as a full disk
            )
        try:
            eventually(lambda: self.process.poll() is not None or self.is_ready())
            if self.process.poll() is not None:
                raise RuntimeError(f"{self.command} ended at once:\n{self.output}")
        except BaseException:
            self.stop()
            raise
        return self

    def stop(self) -> None:
        self.process.terminate()
        try:
            self.process.wait(30)
        except subprocess.TimeoutExpired:
            self.kill()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    @property
    def output(self) -> str:
        return self.log.read_text(errors="replace")

    @property
    def descendants(self) -> list[psutil.Process]:
        return psutil.Process(self.process.pid).children(recursive=True)


class Server(Service):
    """`url` ends with the path prefix, and so with a slash. A restart keeps it."""

    def __init__(self, home: Path, command: Sequence[str] = TRENDBREAK, **settings: Any) -> None:
        self.port = free_port()
        arguments = ["serve", "--no-browser", "--port", str(self.port)]
        log = home / f"web-{self.port}.log"
        super().__init__([*command, *arguments], log, environment(home, **settings))

    def is_ready(self) -> bool:
        if found := re.search(r"Trendbreak is at (\S+)", self.output):
            self.url = found[1]
        return found is not None

    def is_healthy(self) -> bool:
        return requests.get(f"{self.url}healthz", timeout=60).ok


class Worker(Service):
    def __init__(self, home: Path, command: Sequence[str] = TRENDBREAK, **settings: Any) -> None:
        super().__init__([*command, "worker"], home / "worker.log", environment(home, **settings))

    def is_ready(self) -> bool:
        return "is ready" in self.output


class Redis(Service):
    def __init__(self, folder: Path) -> None:
        port = free_port()
        self.url = f"redis://127.0.0.1:{port}/0"
        self.client = redis.Redis.from_url(self.url)
        options = f"--bind 127.0.0.1 --port {port} --appendonly yes --maxmemory-policy noeviction"
        command = [program("redis-server"), *options.split(), "--save", "", "--dir", str(folder)]
        super().__init__(command, folder / "redis.log", None)

    def is_ready(self) -> bool:
        with suppress(redis.RedisError):
            return bool(self.client.ping())
        return False


@contextmanager
def running_server(home: Path, **settings: Any) -> Iterator[Server]:
    """`trendbreak serve` on a free port, with settings such as `max_queue=5`."""
    with Server(home, **settings) as server:
        yield server
