"""Critical values for settings that the shipped tables lack: simulated once, then kept.

A simulation has a fixed seed, so the cache saves time and never changes a result.
"""

import hashlib
import io
import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache

import numpy as np

from analytics.arrays import Floats
from trendbreak.locations import ROOT
from trendbreak.storage import StorageError, expendable


def simulated_table(
    method: str, settings: Mapping[str, object], simulate: Callable[[], Floats]
) -> Floats:
    """What `simulate()` returns, from the cache if it is there.

    `method` is the subpackage of `analytics` that simulates: a change to its code starts afresh.
    `settings` are JSON values, and hold all else that the table depends on.
    """
    identity = json.dumps([_code_digest(method), np.__version__, settings], sort_keys=True)
    key = f"table:{method}:{hashlib.sha256(identity.encode()).hexdigest()}"
    with suppress(StorageError, OSError, ValueError, EOFError):
        if (stored := expendable().get(key)) is not None:
            return np.load(io.BytesIO(stored))
    table = simulate()
    saved = io.BytesIO()
    np.save(saved, table, allow_pickle=False)
    with suppress(StorageError, OSError):  # without storage, the next run simulates again
        expendable().set(key, saved.getvalue())
    return table


@cache
def _code_digest(method: str) -> str:
    shared = ROOT / "analytics"
    sources = sorted([*shared.glob("*.py"), *(shared / method).rglob("*.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
