"""A result's numbers and dates by dotted path, as a release's `numbers.jsonl` records them."""

import re

_LEFT_OUT = {"spec", "provenance", "verdict", "warnings"}
_PERIOD = re.compile(r"-?\d+(Q\d|-\d\d)?")
_MOST_OF_A_LIST = 8


def figures(result):
    """Long lists are thinned evenly, and their lengths kept."""
    return dict(_within({key: result[key] for key in result if key not in _LEFT_OUT}, ""))


def _within(value, path):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _within(inner, f"{path}.{key}".lstrip("."))
    elif isinstance(value, list):
        yield f"{path}.length", len(value)
        for index in range(0, len(value), 1 + len(value) // _MOST_OF_A_LIST):
            yield from _within(value[index], f"{path}.{index}")
    elif not isinstance(value, str) or _PERIOD.fullmatch(value):
        yield path, value
