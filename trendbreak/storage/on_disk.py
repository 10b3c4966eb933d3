"""A store in one SQLite file, through diskcache."""

import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import diskcache

from trendbreak.storage.store import (
    Changes,
    StorageAwayError,
    StorageError,
    StorageFullError,
    Store,
)


class _BytesOnly(diskcache.Disk):
    """Keeps every value in the database itself, and never pickles or unpickles."""

    def store(self, value: bytes, read: bool, key: Any = None) -> tuple[int, int, None, memoryview]:
        return 0, diskcache.core.MODE_RAW, None, memoryview(value)

    def fetch(self, mode: int, filename: str | None, value: bytes, read: bool) -> bytes:
        return bytes(value)

    def get(self, key: str, raw: bool) -> str:
        return key


class DiskStore(Store):
    def __init__(self, folder: Path, size_limit: int | None = None, *, sync: bool = False) -> None:
        """`sync` waits for the disk at each commit, so that not even a power cut undoes one."""
        self._folder = folder
        self._size_limit = size_limit
        with self._explained():
            folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            self._cache = diskcache.Cache(
                folder,
                timeout=20,
                disk=_BytesOnly,
                eviction_policy="none",
                cull_limit=0,
                sqlite_synchronous=2 if sync else 1,
                sqlite_cache_size=256,  # pages, for each thread
                sqlite_mmap_size=0,
            )

    def get_many(self, keys: Sequence[str]) -> list[bytes | None]:
        with self._explained():
            return [self._cache.get(key) for key in keys]

    def has(self, key: str) -> bool:
        with self._explained():
            return key in self._cache

    def keys(self, prefix: str = "") -> list[str]:
        with self._explained():
            return sorted(key for key in self._cache if key.startswith(prefix))

    def commit(self, changes: Changes, expected: Changes | None = None) -> bool:
        with self._explained(), self._cache.transact():
            if any(self._cache.get(key) != value for key, value in (expected or {}).items()):
                return False
            for key, value in changes.items():
                if value is None or self._size_limit:  # a rewritten entry becomes the newest
                    self._cache.delete(key)
                if value is not None:
                    self._cache.set(key, value)
        if self._size_limit:
            self._shrink(self._size_limit, spare=changes)
        return True

    def room(self) -> tuple[int, int]:
        with self._explained():
            disk = shutil.disk_usage(self._folder)
        return disk.free, disk.total

    def _shrink(self, size_limit: int, spare: Changes) -> None:
        with self._explained():
            while self._cache.volume() > size_limit:
                oldest = next(iter(self._cache), None)
                if oldest is None or oldest in spare:
                    break
                self._cache.delete(oldest)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except diskcache.Timeout as error:
            raise StorageAwayError(
                "The server's storage is busy. Try again in a moment."
            ) from error
        except sqlite3.OperationalError as error:
            raise StorageFullError from error
        except (OSError, sqlite3.DatabaseError) as error:
            reason = getattr(error, "strerror", None) or error
            raise StorageError(
                f"The storage in {self._folder} cannot be used ({reason}). "
                "Mend it, or point TRENDBREAK_HOME at another folder."
            ) from error
