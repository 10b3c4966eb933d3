"""Flask-Caching over Trendbreak's own storage: one size limit on disk or in Redis, no pickles."""

from contextlib import suppress
from typing import Any

from flask_caching import Cache
from flask_caching.backends.base import BaseCache

from trendbreak.storage import StorageError, expendable
from trendbreak.storage.store import encode


class StoredJson(BaseCache):
    """Values are JSON and never time out: key them on content. A failing store is a miss."""

    def get(self, key: str) -> Any:
        with suppress(StorageError):
            return expendable().get_json(_stored(key))
        return None

    def has(self, key: str) -> bool:
        return self.get(key) is not None

    def set(self, key: str, value: Any, timeout: Any = None) -> bool:
        return _write(key, encode(value))

    def delete(self, key: str) -> bool:
        return _write(key, None)


def _write(key: str, value: bytes | None) -> bool:
    with suppress(StorageError):
        return expendable().commit({_stored(key): value})
    return False


def _stored(key: str) -> str:
    return f"drawn:{key}"


cache = Cache(config={"CACHE_TYPE": f"{__name__}.StoredJson"})
