"""The small interface that both back ends give: bytes by key, changed atomically."""

import json
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from analytics.errors import InputError

Changes = Mapping[str, bytes | None]
"""Values by key, where `None` stands for an absent key."""

Answer = TypeVar("Answer")


class StorageError(InputError):
    """The storage cannot be used just now. An `InputError`, so that every page shows it."""


class StorageAwayError(StorageError):
    """It should be back in a moment."""


class StorageFullError(StorageError):
    def __init__(self) -> None:
        super().__init__(
            "The server's storage is full or cannot be written, so nothing new can be kept. "
            "What is stored is safe. Ask the host to free some space, then try again."
        )


class Store(ABC):
    """With a size limit, a store drops its oldest entries to stay within it; without, never."""

    @abstractmethod
    def get_many(self, keys: Sequence[str]) -> list[bytes | None]: ...

    @abstractmethod
    def has(self, key: str) -> bool: ...

    @abstractmethod
    def keys(self, prefix: str = "") -> list[str]:
        """The keys that start with `prefix`, sorted."""

    @abstractmethod
    def commit(self, changes: Changes, expected: Changes | None = None) -> bool:
        """Make all the changes if every expected value still holds, and otherwise none."""

    @abstractmethod
    def room(self) -> tuple[int, int] | None:
        """The free and the total bytes of what holds this store, if that has a limit."""

    def now(self) -> float:
        """The time on a clock that everyone who shares this store agrees on."""
        return time.time()

    def get(self, key: str) -> bytes | None:
        return self.get_many([key])[0]

    def get_json(self, key: str, default: Any = None) -> Any:
        stored = self.get(key)
        return default if stored is None else json.loads(stored)

    def set(self, key: str, value: bytes) -> None:
        self.commit({key: value})

    def add(self, key: str, value: bytes) -> bool:
        """Set the key unless it exists, and say whether it was set."""
        return self.commit({key: value}, expected={key: None})

    def delete(self, key: str) -> None:
        self.commit({key: None})

    def transact(self, work: Callable[["Transaction"], Answer]) -> Answer:
        """Run `work` again until it commits without anyone having changed what it read."""
        while True:
            transaction = Transaction(self)
            answer = work(transaction)
            if not transaction.changes or self.commit(transaction.changes, transaction.seen):
                return answer


class Transaction:
    """Reads and writes of JSON documents that take effect together or not at all."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.seen: dict[str, bytes | None] = {}
        self.changes: dict[str, bytes | None] = {}

    def read(self, key: str, default: Any = None) -> Any:
        stored = self.seen[key] = self._store.get(key)
        return default if stored is None else json.loads(stored)

    def write(self, key: str, document: Any) -> None:
        self.changes[key] = None if document is None else encode(document)


def encode(document: Any) -> bytes:
    return json.dumps(document, separators=(",", ":")).encode()
