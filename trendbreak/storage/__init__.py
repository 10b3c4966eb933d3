"""Where everything is kept: under `TRENDBREAK_HOME`, or in Redis. Only bytes, never pickles."""

from functools import cache
from pathlib import Path

from trendbreak.settings import MEGABYTE, settings
from trendbreak.storage.store import StorageError, Store

__all__ = ["FORMAT", "StorageError", "Store", "durable", "expendable", "job_state"]

FORMAT = 1


def durable() -> Store:
    """People's data: uploads, saved analyses and downloads. Nothing here is ever evicted."""
    return _durable(settings().home, settings().redis_url)


def expendable() -> Store:
    """What can be computed again. The oldest entries go once `TRENDBREAK_CACHE_MB` is reached."""
    size_limit = int(settings().cache_mb * MEGABYTE)
    return _open(settings().home, settings().redis_url, f"cache-{FORMAT}", size_limit)


def job_state() -> Store:
    """Unfinished jobs, and other notes that processes share."""
    return _open(settings().home, settings().redis_url, f"jobs-{FORMAT}")


@cache
def _durable(home: Path, redis_url: str | None) -> Store:
    store = _open(home, redis_url, "durable", sync=True)
    if not store.has("format"):
        store.add("format", b"%d" % FORMAT)
    if (found := store.get_json("format")) != FORMAT:
        raise StorageError(
            f"The stored data are in format {found}, and this Trendbreak reads format {FORMAT}. "
            "Upgrade Trendbreak. Nothing has been changed."
        )
    return store


@cache
def _open(
    home: Path, redis_url: str | None, name: str, size_limit: int | None = None, sync: bool = False
) -> Store:
    if redis_url:
        from trendbreak.storage.in_redis import RedisStore

        return RedisStore(redis_url, name, size_limit)
    from trendbreak.storage.on_disk import DiskStore

    return DiskStore(home / name, size_limit, sync=sync)
