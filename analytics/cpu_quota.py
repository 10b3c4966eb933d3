"""The CPU quota that a container or a service manager sets through Linux's control groups."""

import math
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

_QUOTA_FILES = (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"])  # versions 2 and 1


@cache
def cores_in_quota(root: Path = Path("/")) -> int | None:
    """The tightest quota of this process's group and of those above it, rounded up."""
    groups = {("", PurePosixPath("/")), ("cpu", PurePosixPath("/"))}
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                own = PurePosixPath(path)
                groups |= {(controllers, group) for group in (own, *own.parents)}
    quotas = []
    for controllers, group in groups:
        folder = root / "sys/fs/cgroup" / controllers / str(group).lstrip("/")
        for names in _QUOTA_FILES:
            with suppress(OSError, ValueError):  # no quota is written as "max" or as -1
                quota, period = map(int, " ".join((folder / n).read_text() for n in names).split())
                quotas.append(math.ceil(quota / period))
    return min((cores for cores in quotas if cores > 0), default=None)
