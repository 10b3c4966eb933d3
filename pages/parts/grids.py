"""Choices that a page can propose to vary in a sweep."""

from typing import Any

from analytics.errors import InputError
from analytics.preparation import align, window
from pages.parts.site import SpecDict
from trendbreak.analyses.sweep.spec import is_papers_setting, lifted_assumptions
from trendbreak.inputs import load_named_series
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.paths import value_at

GLOBAL_RECORDS = ("hadcrut5-global", "gistemp-global", "noaa-global")


def sweep_of(spec: SpecDict, vary: dict[str, list[Any]]) -> SpecDict:
    """A page's proposed grid, with the noise varied too, and no choice that changes nothing.

    Breaks that were assumed are tested, as they would otherwise survive everything.
    """
    spec = spec | lifted_assumptions(spec)
    if spec.get("noise") == "slow":
        vary = {path: values for path, values in vary.items() if not is_papers_setting(path)}
    noises = {"noise": ["slow", "short"]} if "noise" in spec else {}
    return {"analysis": "sweep", "version": spec["version"], "base": spec, "vary": vary | noises}


def other_records(spec: SpecDict, path: str = "series") -> dict[str, list[Any]]:
    """The rival records of global temperature, if the series at `path` is one of them."""
    series = value_at(spec, path, {})
    if series.get("catalog") not in GLOBAL_RECORDS:
        return {}
    unnamed = {key: value for key, value in series.items() if key != "name"}
    return {path: [unnamed | {"catalog": record} for record in GLOBAL_RECORDS]}


def later_starts(spec: SpecDict) -> dict[str, list[Any]]:
    """The sample's own start, and two starts a tenth and a fifth of the way in."""
    try:
        shared = align(list(load_named_series(parse_spec(spec)).values()))
        sample = window(shared[0], spec.get("start"), spec.get("end"))
    except InputError:
        return {}
    starts = (sample.date(1 + tenths * len(sample) // 10) for tenths in range(3))
    return {"start": list(dict.fromkeys(starts))}


def data_choices(spec: SpecDict, path: str = "series") -> dict[str, list[Any]]:
    """Rival records where there are any, and otherwise later starts."""
    return other_records(spec, path) or later_starts(spec)
