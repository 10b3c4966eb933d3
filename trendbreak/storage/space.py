"""Tells the host before space runs out."""

import logging
import time

from trendbreak.settings import MEGABYTE, PREFIX, settings
from trendbreak.storage import durable, uploads

log = logging.getLogger(__name__)

_NEARLY_FULL = 0.8
_LEAST_FREE_MB = 250
_REPEAT_SECONDS = 3600
_logged: dict[str, float] = {}


def warnings() -> list[str]:
    found, limits = [], settings()
    if (share := uploads.total_size() / MEGABYTE / limits.total_upload_quota_mb) >= _NEARLY_FULL:
        found.append(
            f"Uploads fill {share:.0%} of their quota of {limits.total_upload_quota_mb:g} MB. Free "
            f"some with `trendbreak admin prune`, or raise {PREFIX}TOTAL_UPLOAD_QUOTA_MB."
        )
    if room := durable().room():
        free, whole = (size / MEGABYTE for size in room)
        if free < min(_LEAST_FREE_MB, (1 - _NEARLY_FULL) * whole):
            where = "in Redis" if limits.redis_url else "on the disk"
            found.append(
                f"Only {free:,.0f} MB are left {where}. "
                f"Add some, free some with `trendbreak admin prune`, or lower {PREFIX}CACHE_MB."
            )
    return found


def log_warnings() -> None:
    """Each kind at most once an hour."""
    for warning in warnings():
        kind = warning.partition(" ")[0]
        if time.monotonic() > _logged.get(kind, -_REPEAT_SECONDS) + _REPEAT_SECONDS:
            _logged[kind] = time.monotonic()
            log.warning("%s", warning)
