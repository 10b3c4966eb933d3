"""Trendbreak finds and tests breaks in climate series: a spec goes in, a result comes out."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from trendbreak import isolation as _isolation

if TYPE_CHECKING:
    from analytics.errors import InputError
    from trendbreak.results import Result
    from trendbreak.runner import run

__version__ = "0.1.0"
__all__ = ["InputError", "Result", "__version__", "run"]

# Loaded on first use, so that the command line starts at once.
_HOMES = {
    "InputError": "analytics.errors",
    "Result": "trendbreak.results",
    "run": "trendbreak.runner",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'trendbreak' has no attribute {name!r}")
    return getattr(import_module(_isolation.own_name(_HOMES[name])), name)
