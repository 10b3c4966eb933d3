"""Moving a spec to the latest version's defaults."""

from collections.abc import Mapping
from typing import Any

from trendbreak.specs.base import LATEST_VERSION
from trendbreak.specs.parse import parse_spec


def latest(spec: Mapping[str, Any]) -> dict[str, Any]:
    """A spec that is being written now: of the latest version, unless it names another."""
    return {"analysis": spec["analysis"], "version": LATEST_VERSION, **spec}


def is_outdated(spec: Mapping[str, Any]) -> bool:
    """Whether a spec with its defaults filled in, or a sweep's base, has earlier defaults."""
    return spec.get("base", spec).get("version", 1) < LATEST_VERSION


def upgraded(given: Mapping[str, Any]) -> dict[str, Any]:
    """The same choices with the latest defaults.

    A link has its defaults filled in, so a setting that equals its old default counts as not
    chosen, and is dropped.
    """
    spec = parse_spec(given, allow_files=True)
    chosen = spec.to_dict()
    if spec.version < LATEST_VERSION:
        for name, field in type(spec).model_fields.items():
            if getattr(spec, name) == field.get_default(call_default_factory=True):
                chosen.pop(name, None)
    if "base" in chosen:
        chosen["base"] = upgraded(chosen["base"])
    return chosen | {"analysis": spec.analysis, "version": LATEST_VERSION}
