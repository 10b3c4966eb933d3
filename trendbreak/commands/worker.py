"""`trendbreak worker`: compute the jobs of a hosted instance."""

import argparse
import os
import sys

from analytics.errors import InputError
from trendbreak.settings import PREFIX, settings
from trendbreak.storage import durable
from trendbreak.storage.store import StorageAwayError, StorageFullError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        f"{PREFIX}REDIS_URL names the instance. {PREFIX}WORKERS is how many jobs run at once, and "
        f"{PREFIX}THREADS how many threads each may use."
    )


def run(_: argparse.Namespace) -> None:
    if not settings().redis_url:
        raise InputError(
            f"A worker needs {PREFIX}REDIS_URL, such as redis://localhost:6379/0. On one machine "
            "no worker is needed: `trendbreak serve` runs its own."
        )
    if not hasattr(os, "fork"):
        raise InputError("Workers do not run on Windows. Use Docker, WSL or Linux.")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the bootstrap has threads of its own
    from trendbreak.jobs.hosted import run_worker
    from trendbreak.processes import start_logging

    start_logging()
    try:
        durable()  # no wait mends a refused password or certificate, so those end the worker
    except (StorageAwayError, StorageFullError) as error:
        print(f"Warning: {error}", file=sys.stderr, flush=True)
    run_worker()
