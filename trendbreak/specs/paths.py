"""Reading and replacing one setting of a spec's JSON by its dotted path, such as `series.0`."""

from typing import Any


def value_at(spec: Any, path: str, default: Any = None) -> Any:
    value = spec
    for part in path.split("."):
        if isinstance(value, dict) and part in value:
            value = value[part]
        elif isinstance(value, list) and part.isdecimal() and int(part) < len(value):
            value = value[int(part)]
        else:
            return default
    return value


def with_value(spec: Any, path: str, value: Any) -> Any:
    """A copy with `value` at `path`. Missing objects on the way are created."""
    part, _, rest = path.partition(".")
    inner = with_value(value_at(spec, part), rest, value) if rest else value
    if isinstance(spec, list) and part.isdecimal():
        return [*spec[: int(part)], inner, *spec[int(part) + 1 :]]
    return {**(spec if isinstance(spec, dict) else {}), part: inner}
