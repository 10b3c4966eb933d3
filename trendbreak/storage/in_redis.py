"""A store in one Redis hash, so that machines share no disk."""

import math
import os
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from trendbreak.storage.store import (
    Changes,
    StorageAwayError,
    StorageError,
    StorageFullError,
    Store,
)

_CLOCK_SECONDS = 10
_URL = "TRENDBREAK_REDIS_URL"

# What no wait will mend, by the words of its error.
_LASTING_FAULTS = {
    r"certificate verify failed: ([^(]*[^ (.])": (
        r"Redis's TLS certificate is not trusted (\1). The host must use the name that it is made "
        f"out to, and name its authority by adding ?ssl_ca_certs=/path/ca.pem to {_URL}."
    ),
    r"(CERTIFICATE_\w+|NO_CERTIFICATE\w+|UNKNOWN_CA|WRONG_VERSION_NUMBER|PEM lib)": (
        r"TLS with Redis failed (\1). The host must check that its port speaks TLS, and the files "
        f"that {_URL} gives as ssl_ca_certs, ssl_certfile and ssl_keyfile."
    ),
    "NoPermissionError|NOPERM|ACL failure|user executing the script": (
        f"Redis denies a command or a key to the user in {_URL}. The host must allow it the keys "
        "trendbreak:* and rq:*, and scripts. Redis's ACL LOG says what was denied."
    ),
    "DB index is out of range": f"Redis has no database of the number at the end of {_URL}.",
}

# Redis's own eviction cannot tell an upload from a cached result, so the limit is kept here.
# Deletions come first: a full Redis lets a script go on once it has begun by freeing something.
_COMMIT = """
local values, ages, totals = KEYS[1], KEYS[2], KEYS[3]
local limit, first_change = tonumber(ARGV[1]), 3 + 3 * tonumber(ARGV[2])
for i = 3, first_change - 1, 3 do
  if redis.call('HGET', values, ARGV[i]) ~= (ARGV[i + 1] == '1' and ARGV[i + 2]) then return 0 end
end
local function count(key, size)
  redis.call('HINCRBY', totals, 'bytes', size - redis.call('HSTRLEN', values, key))
end
local function drop(key)
  if limit > 0 and redis.call('ZREM', ages, key) == 1 then count(key, 0) end
  redis.call('HDEL', values, key)
end
for i = first_change, #ARGV, 3 do
  if ARGV[i + 1] == '0' then drop(ARGV[i]) end
end
local age = limit > 0 and redis.call('HINCRBY', totals, 'age', 1)
for i = first_change, #ARGV, 3 do
  if ARGV[i + 1] == '1' then
    if age then
      count(ARGV[i], #ARGV[i + 2])
      redis.call('ZADD', ages, age, ARGV[i])
    end
    redis.call('HSET', values, ARGV[i], ARGV[i + 2])
  end
end
while age and tonumber(redis.call('HGET', totals, 'bytes') or 0) > limit do
  local oldest = redis.call('ZRANGEBYSCORE', ages, 0, age - 1, 'LIMIT', 0, 1)[1]
  if not oldest then break end
  drop(oldest)
end
return 1
"""


@cache
def connection(url: str) -> Any:
    try:
        client = redis.Redis.from_url(
            url,
            socket_connect_timeout=2,
            socket_timeout=10,
            retry=Retry(NoBackoff(), 1),  # replaces a pooled connection that a restart has closed
            max_connections=1000,
        )
        options = client.connection_pool.connection_kwargs
        client.connection_pool.connection_class(**options)  # which does not connect yet
    except (TypeError, ValueError):  # whose words may hold a piece of the password
        raise StorageError(
            f"{_URL} is not valid. Check its port and the options after its ?, and percent-encode "
            "any / ? # or @ in its password."
        ) from None
    for option in ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile"):
        if (path := options.get(option)) and not os.access(path, os.R_OK):
            raise StorageError(f"{_URL} gives {path} as {option}, and that file cannot be read.")
    return client


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except redis.AuthenticationError as error:
        raise StorageError(f"Redis refused the password in {_URL}.") from error
    except redis.RedisError as error:
        words = f"{type(error).__name__}: {error}"
        if re.search("OutOfMemoryError|MISCONF|OOM", words):
            raise StorageFullError from error
        for sign, explanation in _LASTING_FAULTS.items():
            if found := re.search(sign, words):
                raise StorageError(found.expand(explanation)) from error
        raise StorageAwayError(
            "The server cannot reach its storage (Redis) just now. Try again in a moment."
        ) from error


def durability_warning(url: str) -> str | None:
    """What in Redis's own settings puts uploads at risk, as far as it will say."""
    try:
        about = connection(url).info()
    except redis.RedisError:
        return None
    if about.get("maxmemory") and str(about.get("maxmemory_policy")).startswith("allkeys"):
        return "Redis may drop uploads to make room. Set its maxmemory-policy to noeviction."
    if about.get("aof_enabled") == 0:
        return "Redis would lose recent uploads in a crash. Start it with --appendonly yes."
    return None


class RedisStore(Store):
    def __init__(self, url: str, name: str, size_limit: int | None = None) -> None:
        self._redis = connection(url)
        self._hash = f"trendbreak:{name}"
        self._size_limit = size_limit or 0
        self._commit = self._redis.register_script(_COMMIT)
        self._clock = (-math.inf, 0.0)

    def now(self) -> float:
        asked, answer = self._clock
        if time.monotonic() > asked + _CLOCK_SECONDS:
            with explained():
                seconds, microseconds = self._redis.time()
            asked, answer = self._clock = (time.monotonic(), seconds + microseconds / 1e6)
        return answer + time.monotonic() - asked

    def get_many(self, keys: Sequence[str]) -> list[bytes | None]:
        with explained():
            return self._redis.hmget(self._hash, keys) if keys else []

    def has(self, key: str) -> bool:
        with explained():
            return bool(self._redis.hexists(self._hash, key))

    def keys(self, prefix: str = "") -> list[str]:
        with explained():
            every = [key.decode() for key in self._redis.hkeys(self._hash)]
        return sorted(key for key in every if key.startswith(prefix))

    def room(self) -> tuple[int, int] | None:
        with explained(), suppress(redis.ResponseError):  # some services do not allow INFO
            memory = self._redis.info("memory")
            if most := memory.get("maxmemory"):
                return max(most - memory["used_memory"], 0), most
        return None

    def commit(self, changes: Changes, expected: Changes | None = None) -> bool:
        arguments: list[int | str | bytes] = [self._size_limit, len(expected or {})]
        for key, value in [*(expected or {}).items(), *changes.items()]:
            arguments += [key, int(value is not None), value or b""]
        with explained():
            keys = [self._hash, f"{self._hash}:ages", f"{self._hash}:totals"]
            return bool(self._commit(keys, arguments))
