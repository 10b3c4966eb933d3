"""The settings of a sweep. A grid that cannot work is refused here, before any cell runs."""

import math
import os
from collections.abc import Mapping
from itertools import product
from typing import Any, Self

import numpy as np
from pydantic import BaseModel, field_validator, model_validator

from analytics.errors import InputError
from trendbreak.analyses import analysis_names, find_analysis
from trendbreak.settings import require_within_limit
from trendbreak.specs.base import PAPERS_SETTINGS, NoiseSpec, SampleSpec, Spec
from trendbreak.specs.mistakes import suggestion
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.paths import with_value
from trendbreak.specs.series import SeriesSpec

FIXED = ("analysis", "version")


class SweepSpec(Spec):
    base: dict[str, Any]
    vary: dict[str, list[Any]]

    @model_validator(mode="before")
    @classmethod
    def _base_in_keeping(cls, given: Any) -> Any:
        """The base takes the sweep's version. To vary a papers' setting is to choose one."""
        if not isinstance(given, Mapping) or not isinstance(base := given.get("base"), Mapping):
            return given
        if given.get("version") == 2:
            base = {"version": 2, **base}
        vary = given.get("vary")
        if isinstance(vary, Mapping) and any(map(is_papers_setting, vary)) and _has_noise(base):
            base = {"noise": "short", **base}
        return {**given, "base": base}

    @field_validator("base", mode="before")
    @classmethod
    def _completed(cls, given: Any) -> dict[str, Any]:
        if isinstance(given, Mapping) and given.get("analysis") == "sweep":
            raise InputError("A sweep cannot be swept. Put all the settings in one “vary”.")
        base = _parsed(given)
        if not isinstance(base, SampleSpec):
            raise InputError(f"“{base.analysis}” cannot be swept. Choose an analysis of series.")
        return base.to_dict()

    @field_validator("vary", mode="before")
    @classmethod
    def _within_limit(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            raise ValueError('must name settings and their values, such as {"trim": [0.1, 0.15]}')
        for path, values in given.items():
            if not isinstance(values, list | tuple | range | np.ndarray) or not len(values):
                raise InputError(
                    f"“{path!s:.60}” needs a list of one or more values to vary over.", str(path)
                )
        require_within_limit(math.prod(map(len, given.values())), "max_cells", "cells")
        return _as_json(given)

    @model_validator(mode="after")
    def _known_settings(self) -> Self:
        base = _parsed(self.base)
        for path, values in self.vary.items():
            try:
                _require_setting(base, path, values[0])
            except InputError as error:
                raise InputError(str(error), f"vary.{path}") from None
        return self

    def grid(self) -> list[dict[str, Any]]:
        """Each cell's settings. The last setting changes fastest."""
        return [dict(zip(self.vary, cell, strict=True)) for cell in product(*self.vary.values())]

    def parts(self) -> list[dict[str, Any]]:
        return [cell_spec(self.base, settings) for settings in self.grid()]


def cell_spec(base: dict[str, Any], settings: Mapping[str, Any]) -> dict[str, Any]:
    """Outer settings go first, so that `series.0.steps` applies to each `series.0`."""
    for path in sorted(settings, key=lambda path: path.count(".")):
        base = with_value(base, path, settings[path])
    return base


def lifted_assumptions(base: Mapping[str, Any]) -> dict[str, Any]:
    """The settings under which the breaks that an analysis was told to assume are tested."""
    count = find_analysis(base["analysis"]).spec.model_fields.get("breaks")
    if count is None or count.default != "auto":
        return {}
    tested = {"breaks": "auto", "dates": None}
    return {name: value for name, value in tested.items() if base.get(name, value) != value}


def is_papers_setting(path: object) -> bool:
    """Whether this setting reaches the answer only with the papers' treatment of the noise."""
    return str(path).partition(".")[0] in PAPERS_SETTINGS


def _has_noise(base: Mapping[str, Any]) -> bool:
    name = base.get("analysis")
    return name in analysis_names() and issubclass(find_analysis(name).spec, NoiseSpec)


def _parsed(given: Any) -> Spec:
    # Whoever parses the sweep has already screened the whole of it for files.
    return parse_spec(given, allow_files=True)


def _require_setting(base: Spec, path: str, example: Any) -> None:
    lacks = f"“{base.analysis}” has no setting “{path:.60}” to vary."
    value: Any = base
    for part in path.split("."):
        if isinstance(value, BaseModel):
            known = set(type(value).model_fields) - set(FIXED)
            if part not in known:
                raise InputError(f"{lacks} {suggestion(part, known)}")
            value = getattr(value, part)
        elif isinstance(value, list):
            if not (part.isdecimal() and len(part) < 6 and int(part) < len(value)):
                raise InputError(f"{lacks} That list has {len(value)} entries, counted from 0.")
            value = value[int(part)]
        else:  # such as bandwidth.b while the bandwidth is "andrews"
            try:
                _parsed(with_value(base.to_dict(), path, example))
            except InputError as error:
                raise InputError(f"{lacks} {error}") from None
            return


def _as_json(value: Any) -> Any:
    """What Python callers may pass as a value: arrays, ranges, paths and pandas Series."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _as_json(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple | range):
        return [_as_json(inner) for inner in value]
    if isinstance(value, float) and math.isinf(value):
        raise ValueError("holds an infinite value")
    if value is None or isinstance(value, str | int | float):
        return None if value != value else value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "index") and hasattr(value, "to_numpy"):
        return SeriesSpec.model_validate(value).model_dump(mode="json")
    raise ValueError(f"holds a {type(value).__name__}, which is not a setting's value")
