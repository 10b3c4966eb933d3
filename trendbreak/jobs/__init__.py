"""Background jobs, keyed by a hash of the spec, the data's content and the code's version.

An engine lines the jobs up and runs them: RQ on machines that share a Redis (`hosted`), or the web
server's own processes (`local`). In front of it, the `ledger` knows who wants each job, and
results are `kept` in the cache.

**Composite jobs.** A spec whose `parts()` is not empty is a composite:

- Each part, a spec's JSON, runs as an ordinary job: cached, shared, and on any free worker. A part
  is always run by its analysis's `compute`, and is never split again.
- Once all have ended, `combine(spec, outcomes)` in the analysis's `compute` module makes the
  result. It gets one `trendbreak.jobs.outcomes.Outcome` a part, in order. A part that is not valid
  or that fails has an `error` there, and spoils no other. If it failed by accident, as when its
  worker died, the next request for the composite tries that part again, under a new id.
- `trendbreak.run` uses no jobs, so the analysis's `compute` is
  `combine(spec, outcomes_of(spec.parts()))` where there are parts.
- Cancelling a composite stops those of its parts that nobody else wants.
- `jobs().parts(id)` gives the parts' statuses in order, and `jobs().result(status.id)` the result
  of one that is done, so that a page can draw cells as they finish.
"""

import atexit
import threading

from analytics.moved import keep_old_paths
from trendbreak.jobs.service import Jobs
from trendbreak.jobs.status import BusyError, JobStatus
from trendbreak.settings import Settings, settings

__all__ = ["BusyError", "JobStatus", "Jobs", "close_jobs", "jobs"]

keep_old_paths(__name__, {"board": ".kept", "queue": ".ledger", "supervisor": ".keeper"})

_lock = threading.RLock()
_open: dict[Settings, Jobs] = {}


def jobs() -> Jobs:
    """This process's job service. Its workers start on first use, never on import."""
    with _lock:
        if settings() not in _open:
            close_jobs()
            _open[settings()] = Jobs()
            atexit.register(
                close_jobs
            )  # only now, so that it runs before multiprocessing's own hook
        return _open[settings()]


def close_jobs() -> None:
    """Stop this process's workers. What they were running goes back in the queue."""
    with _lock:
        while _open:
            _open.popitem()[1].close()
