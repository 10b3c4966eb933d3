"""From untrusted JSON to a checked spec."""

import json
from collections.abc import Mapping
from typing import Any

from analytics.errors import InputError
from trendbreak.registry import find_analysis
from trendbreak.settings import require_within_limit
from trendbreak.specs.base import Spec
from trendbreak.specs.mistakes import validated

_DEEPEST_JSON = 100
_NESTING_KEYS = frozenset({"mean_of", "sum_of", "steps"})


def decode_spec(text: str | bytes) -> Any:
    try:
        return json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"The spec is not valid JSON: {error.msg} ({where}).") from None
    except (ValueError, RecursionError):
        raise InputError("The spec cannot be read as JSON text. Save it as UTF-8.") from None


def parse_spec(given: Any, *, allow_files: bool = False) -> Spec:
    """Check a spec and fill in its defaults. Only a local caller may set `allow_files`."""
    if not isinstance(given, Mapping):
        raise InputError('A spec is a JSON object, such as {"analysis": "trend", "series": …}.')
    screen(given, allow_files=allow_files)
    return validated(find_analysis(given.get("analysis")).spec, given)


def screen(value: Any, *, allow_files: bool, depth: int = 0, nesting: int = 0) -> None:
    """Refuse, at any depth and before any work, local files and series nested past the limit."""
    if depth > _DEEPEST_JSON:
        raise InputError(f"The spec is nested past the limit of {_DEEPEST_JSON} levels.")
    if isinstance(value, Mapping):
        require_within_limit(nesting, "max_nesting", "levels of nested series")
        for key, inner in value.items():
            if not allow_files and inner is not None and str(key).rsplit(".", 1)[-1] == "file":
                raise InputError(
                    "A series can name a “file” only on the command line and in Python. "
                    "Upload the file instead."
                )
            deeper = nesting + (key in _NESTING_KEYS and "step" not in value)
            screen(inner, allow_files=allow_files, depth=depth + 1, nesting=deeper)
    elif isinstance(value, list | tuple):
        for inner in value:
            if not isinstance(inner, float | int):
                screen(inner, allow_files=allow_files, depth=depth + 1, nesting=nesting)
