"""The Python that reproduces a result."""

import pprint
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from analytics.errors import InputError
from trendbreak.specs.base import LATEST_VERSION
from trendbreak.specs.parse import parse_spec

_WIDTH = 96
_POSITIONAL = ("series", "numerator", "denominator", "field")


def python_lines(spec: dict[str, Any]) -> str:
    """The functions have the latest defaults, so an earlier spec is run as it stands."""
    if spec.get("version") == LATEST_VERSION:
        lines = _call(spec["analysis"], _chosen(spec))
    else:
        lines = [_assigned("spec = ", spec), "result = trendbreak.run(spec)"]
    if any("'upload':" in line for line in lines):
        lines.insert(
            0, "# On another machine, replace each 'upload' by 'file' and the file's path."
        )
    ending = ["print(result.headline)", "print(result.verdict)", "figure = result.figure()", ""]
    return "\n".join(["import trendbreak", "", *lines, *ending])


def _chosen(spec: Mapping[str, Any]) -> dict[str, Any]:
    """The settings without which the spec would be another."""
    chosen = dict(spec)
    if "base" in chosen:
        chosen["base"] = _chosen(chosen["base"])
    with suppress(InputError):
        whole = parse_spec(spec, allow_files=True).to_dict()
        # The default of `noise` depends on which of the papers' settings remain.
        for name in sorted(spec.keys() - {"analysis", "version"}, key=lambda n: (n == "noise", n)):
            without = {key: value for key, value in chosen.items() if key != name}
            with suppress(InputError):
                if parse_spec(without, allow_files=True).to_dict() == whole:
                    chosen = without
    return chosen


def _call(function: str, spec: Mapping[str, Any]) -> list[str]:
    arguments = [("", _plainly(spec[name])) for name in _POSITIONAL if name in spec]
    left_out = ("analysis", "version", *_POSITIONAL)
    arguments += [(f"{name}=", value) for name, value in spec.items() if name not in left_out]
    opening = f"result = trendbreak.{function}("
    line = opening + ", ".join(f"{name}{value!r}" for name, value in arguments) + ")"
    if len(line) <= _WIDTH:
        return [line]
    return [opening, *(_assigned(f"    {name}", value) + "," for name, value in arguments), ")"]


def _plainly(series: Any) -> Any:
    if isinstance(series, list):
        return [_plainly(one) for one in series]
    if "values" in series and series.keys().isdisjoint({"start", "times"}):
        return series | {"start": "1"}  # or a function would date it by the sample's start
    return series["catalog"] if series.keys() == {"catalog"} else series


def _assigned(start: str, value: Any) -> str:
    literal = pprint.pformat(value, width=_WIDTH - len(start), sort_dicts=False, compact=True)
    return start + literal.replace("\n", "\n" + " " * len(start))
