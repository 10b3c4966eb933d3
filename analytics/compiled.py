"""The decorator that compiles inner loops, with a cache that cannot go stale."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core.caching import UserProvidedCacheLocator

Function = TypeVar("Function", bound=Callable[..., Any])

CACHE_ROOT = Path(
    os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("trendbreak") / "kernels"
)

_digests: dict[str, str] = {}


class ByContent(UserProvidedCacheLocator):
    """Leaves the source's path out of the cache's, so that a reinstall compiles nothing again.

    A cached kernel imports its module by name, so each name of this package has its own folder.
    """

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return __name__.removesuffix("analytics.compiled") + Path(py_file).parent.name


def compiled(function: Function) -> Function:
    """Compile to serial machine code that releases the GIL, so that threads can share the work.

    Import other compiled functions by name (`from module import function`): that is how the
    cache learns of them. There is no fast math: with it, a kernel that is freshly compiled and
    one that is loaded from the cache round differently.
    """
    # numba notices edits to a function's own file only, so the folder stands for its callees too.
    config: Any = numba.config
    usual = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_LOCATOR_CLASSES = f"{__name__}.ByContent,InTreeCacheLocator,UserWideCacheLocator"
    config.CACHE_DIR = str(CACHE_ROOT / _digest(function))
    try:
        decorate = numba.njit(nogil=True, cache=True, error_model="numpy")
        return cast(Function, decorate(function))
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = usual


def _digest(function: Callable[..., Any]) -> str:
    """A hash of the function's source file and of every file whose compiled code it imports."""
    module = function.__module__
    if module not in _digests:
        imported = {
            _digests.get(value.py_func.__module__, "")
            for value in function.__globals__.values()
            if isinstance(value, numba.core.dispatcher.Dispatcher)
        }
        source = Path(function.__code__.co_filename).read_bytes()
        _digests[module] = hashlib.sha256(source + "".join(sorted(imported)).encode()).hexdigest()
    return _digests[module][:16]
