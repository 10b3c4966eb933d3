"""Trendbreak finds and tests breaks in climate series.

Each analysis is a function. It takes a pandas Series, a DataArray, an array, a path or a catalogue
id, and returns a `Result` with a `headline`, a `figure()` and `to_frame()`:

>>> result = trendbreak.overview("hadcrut5-global")

`read` and `catalog` give data as tables, and `run` computes a spec as the dashboard writes it.
Bad input raises `InputError`.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

from trendbreak.isolation import own_name as _own_name

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Result",
    "__version__",
    "catalog",
    "common_breaks",
    "experiment",
    "extra_break",
    "lesson",
    "mean_variance",
    "overview",
    "playground",
    "read",
    "robust_break",
    "run",
    "saturation",
    "sweep",
    "trend",
    "trend_map",
    "trend_ratio",
]

# Loaded on first use, so that the command line starts at once. No submodule may take such a name.
_HOMES = {
    "trendbreak.api.overview": ("overview",),
    "trendbreak.api.trend": ("trend",),
    "trendbreak.api.trend_map": ("trend_map",),
    "trendbreak.api.systems": ("common_breaks", "extra_break"),
    "trendbreak.api.trend_ratio": ("trend_ratio",),
    "trendbreak.api.robust_break": ("robust_break",),
    "trendbreak.api.mean_variance": ("mean_variance",),
    "trendbreak.api.saturation": ("saturation",),
    "trendbreak.api.lab": ("sweep", "playground", "lesson", "experiment"),
    "trendbreak.api.tables": ("read", "catalog"),
    "trendbreak.runner": ("run",),
    "trendbreak.results": ("Result",),
    "analytics.errors": ("InputError",),
}

if TYPE_CHECKING:
    from trendbreak.api.lab import experiment, lesson, playground, sweep
    from trendbreak.api.mean_variance import mean_variance
    from trendbreak.api.overview import overview
    from trendbreak.api.robust_break import robust_break
    from trendbreak.api.saturation import saturation
    from trendbreak.api.systems import common_breaks, extra_break
    from trendbreak.api.tables import catalog, read
    from trendbreak.api.trend import trend
    from trendbreak.api.trend_map import trend_map
    from trendbreak.api.trend_ratio import trend_ratio
    from trendbreak.results import Result
    from trendbreak.runner import run

    class InputError(ValueError):
        """Stands for `analytics.errors.InputError`, which is out of a type checker's reach."""

        field: str | None
        change: dict[str, Any] | None
        line: int | None

else:  # or a type checker would accept any name at all

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(_import_module(_own_name(module)), name)
        raise AttributeError(f"module 'trendbreak' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [
        *__all__,
        *(name for name in globals() if name.startswith("__") and name not in __all__),
    ]
