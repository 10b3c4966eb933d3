"""Background jobs, keyed by a hash of the spec, the data's content and the code's version.

An engine lines the jobs up and runs them: RQ on machines that share a Redis (`hosted`), or the web
server's own processes (`local`). In front of it, the `ledger` knows who wants each job, and
results are `kept` in the cache. The parts of a composite (see `trendbreak.outcomes`) are ordinary
jobs, which it wants as a visitor would: cached, shared, and run on any free worker.
"""

import atexit
import threading

from analytics.moved import keep_old_paths
from trendbreak.jobs.service import Jobs
from trendbreak.jobs.status import BusyError, JobStatus
from trendbreak.settings import Settings, settings

__all__ = ["BusyError", "JobStatus", "Jobs", "close_jobs", "jobs"]

keep_old_paths(__name__, {"board": ".ledger", "queue": ".ledger", "supervisor": ".status"})
keep_old_paths(__name__, {name: f"..{name}" for name in ("outcomes", "processes", "warm_up")})

_lock = threading.RLock()
_open: dict[Settings, Jobs] = {}


def jobs() -> Jobs:
    """This process's job service. Its workers start on first use, never on import."""
    with _lock:
        if settings() not in _open:
            close_jobs()
            _open[settings()] = Jobs()
            atexit.register(close_jobs)  # only now, so that it runs before multiprocessing's hook
        return _open[settings()]


def close_jobs() -> None:
    """Stop this process's workers. What they were running goes back in the queue."""
    with _lock:
        while _open:
            _open.popitem()[1].close()
