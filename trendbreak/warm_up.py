"""Compile every kernel ahead of its first use: `python -m trendbreak.warm_up`."""

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from typing import Any

import psutil

from trendbreak.analyses import analysis_names, find_analysis
from trendbreak.processes import exit_with, is_alive
from trendbreak.runner import run
from trendbreak.settings import settings

log = logging.getLogger(__name__)

_FIRST = "trend"  # what the home page shows
_PAUSE_SECONDS = 0.3


def specs() -> Iterator[dict[str, Any]]:
    for name in sorted(analysis_names(), key=lambda name: name != _FIRST):
        for spec in find_analysis(name).warm_up:
            yield {"analysis": name, **spec}


def load_first_analysis() -> None:
    import_module(f"trendbreak.analyses.{_FIRST}.compute")


def run_quietly(spec: dict[str, Any]) -> None:
    """A host's limits may refuse a warm-up spec, and that is no reason to stop."""
    try:
        run(spec)
    except Exception as error:
        log.warning("Could not warm up %s: %s", spec["analysis"], error)


def in_background(parent: int | None = None) -> "subprocess.Popen[bytes] | None":
    """Fill the kernel cache from a process of low priority, so that no job waits for it."""
    if not settings().warm_up:
        return None
    path = f"import sys; sys.path[:] = {[str(entry) for entry in sys.path]!a}"
    program = f"{path}; from trendbreak import warm_up; warm_up.main({parent or os.getpid()})"
    process = subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.DEVNULL)
    with suppress(psutil.Error):
        psutil.Process(process.pid).nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
    return process


def stop(compiler: "subprocess.Popen[bytes] | None") -> None:
    if compiler is not None:
        compiler.kill()
        compiler.wait()


def load(compiler: int, busy: threading.Lock) -> None:
    """Once that process has compiled the kernels, load them into this one between its jobs."""
    while is_alive(compiler):
        time.sleep(_PAUSE_SECONDS)
    for spec in specs():
        time.sleep(_PAUSE_SECONDS)
        while busy.locked():
            time.sleep(_PAUSE_SECONDS)
        with busy:
            run_quietly(spec)


def main(parent: int | None = None) -> None:
    if parent is not None:
        exit_with(parent)
    with suppress(KeyboardInterrupt):
        for spec in specs():
            (run_quietly if parent else run)(spec)


if __name__ == "__main__":
    main()
