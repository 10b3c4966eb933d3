"""How a spec names a series."""

import math
import os
import sys
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

import numpy as np
from pydantic import (
    BeforeValidator,
    Field,
    SerializerFunctionWrapHandler,
    field_validator,
    model_serializer,
    model_validator,
)

from analytics.errors import InputError
from analytics.periods import Period, time_text
from trendbreak.settings import PREFIX, require_within_limit, settings
from trendbreak.specs.fields import CalendarText, SpecModel, Time, at_most
from trendbreak.specs.gridded import FieldSpec, Point, Region
from trendbreak.specs.reading import Label, ReadOptions
from trendbreak.specs.steps import MOST_STEPS, Filter, Step

SOURCES = ("catalog", "upload", "file", "values", "mean_of", "sum_of", "field")

_GOES_WITH = {
    "download": ("catalog",),
    "stand_in": ("catalog",),
    "column": ("upload", "file", "stand_in"),
    "error_column": ("upload", "file", "stand_in"),
    "read": ("upload", "file", "stand_in"),
    "start": ("values", "upload", "file"),
    "times": ("values",),
    "errors": ("values",),
    "age_origin": ("times",),
    "notes": ("values",),
    "region": ("field",),
    "point": ("field",),
}


def _path_text(given: Any) -> Any:
    return os.fspath(given) if isinstance(given, os.PathLike) else given


class SeriesSpec(SpecModel):
    """Exactly one source, then the steps applied to it.

    A catalogue series that is not bundled is pinned by the hash of a `download`, or of an upload
    that is its `stand_in`. `values` are dated by a `start` or by `times`, which are shown as ages
    if there is an `age_origin`. `errors` are their standard errors; a file's come from its
    `error_column`. `notes` say what was done to `values`, and become warnings.
    """

    catalog: str | None = None
    upload: str | None = None
    file: Annotated[str | None, BeforeValidator(_path_text)] = None
    values: list[Annotated[float, Field(allow_inf_nan=True)] | None] | None = None
    mean_of: "SeriesList | None" = None
    sum_of: "SeriesList | None" = None
    field: FieldSpec | None = None

    region: Region | None = None
    point: Point | None = None
    times: list[Time] | None = None
    errors: list[Annotated[float, Field(allow_inf_nan=True)] | None] | None = None
    age_origin: Time | None = None
    notes: Annotated[list[Annotated[str, Field(max_length=500)]], Field(max_length=20)] | None = (
        None
    )
    download: str | None = None
    stand_in: str | None = None
    column: Label | None = None
    error_column: Label | None = None
    read: ReadOptions | None = None
    start: CalendarText | None = None
    name: Annotated[str, Field(max_length=200)] | None = None
    units: Annotated[str, Field(max_length=60)] | None = None
    steps: list[Step] | None = Field(None, max_length=MOST_STEPS)

    def parts(self) -> Iterator["SeriesSpec"]:
        """This series, and every series that it is made from, at any depth."""
        yield self
        inner = [*(self.mean_of or []), *(self.sum_of or [])]
        for step in self.steps or []:
            if isinstance(step, Filter):
                inner += [*step.modes, *(step.lags_from or [])]
        for one in inner:
            yield from one.parts()

    @model_validator(mode="before")
    @classmethod
    def _from_pandas(cls, given: Any) -> Any:
        if _has_an_index(given):
            given = {"values": given}
        if not isinstance(given, Mapping | SeriesSpec):
            raise ValueError('must be a series, such as {"catalog": "hadcrut5-global"}')
        if isinstance(given, Mapping) and _has_an_index(given.get("values"), given):
            from trendbreak.specs.from_pandas import series_spec

            return series_spec(given["values"], given)
        return given

    @field_validator("values", "times", "errors", mode="before")
    @classmethod
    def _not_too_many(cls, given: Any) -> Any:
        if hasattr(given, "__array__") and (array := np.asarray(given)).ndim:
            given = list(array) if array.dtype.kind == "M" else array.tolist()
        if isinstance(given, list | tuple):
            require_within_limit(len(given), "max_observations", "observations")
        return given

    @field_validator("values")
    @classmethod
    def _missing_as_null(cls, values: list[float | None] | None) -> list[float | None] | None:
        if values is None:
            return None
        values = [None if one is None or math.isnan(one) else one for one in values]
        if all(one is None for one in values):
            raise ValueError("holds no values. Give at least one number")
        return values

    @field_validator("errors")
    @classmethod
    def _standard_errors(cls, errors: list[float | None] | None) -> list[float | None] | None:
        for number, one in enumerate(errors or [], 1):
            if one is not None and (one < 0 or math.isinf(one)):
                raise ValueError(
                    f"are standard errors, which cannot be {'negative' if one < 0 else 'infinite'}"
                    f", and number {number} is {one:g}. Correct it, or write null"
                )
        return errors and [None if one is None or math.isnan(one) else one for one in errors]

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        given = {key for key, value in self if value is not None}
        if len(given.intersection(SOURCES)) != 1:
            raise ValueError(f"needs exactly one of {', '.join(SOURCES)}")
        if {"download", "stand_in"} <= given:
            raise ValueError("takes “download” or “stand_in”, and not both")
        if {"region", "point"} <= given:
            raise ValueError("takes a “region” or a “point”, and not both")
        if {"start", "times"} <= given:
            raise ValueError("is dated by “start” or by “times”, and not both")
        for key, sources in _GOES_WITH.items():
            if key in given and given.isdisjoint(sources):
                hint = ". To cut a series, add the step window" if key == "start" else ""
                raise ValueError(f"takes “{key}” only with {' or '.join(sources)}{hint}")
        if [] in (self.mean_of, self.sum_of):
            raise ValueError("needs at least one series to combine")
        return self

    @model_validator(mode="after")
    def _one_for_each_value(self) -> Self:
        for key, listed in (("times", self.times), ("errors", self.errors)):
            if listed is not None and len(listed) != len(self.values or []):
                raise InputError(
                    f"“values” and “{key}” differ in length: {len(self.values or []):,} and "
                    f"{len(listed):,}. Give one of the {key} for each value.",
                    key,
                )
        return self

    @model_validator(mode="after")
    def _finite(self) -> Self:
        """JSON has no infinity, so one would come back from a link or a job as a gap."""
        for offset, value in enumerate(self.values or []):
            if value is not None and math.isinf(value):
                first = Period.parse(self.start or "1")
                period = time_text(self.times[offset]) if self.times else first.shifted(offset)
                raise InputError(
                    f"“{self.name or 'Series'}” is infinite in {period}. Correct that value, or "
                    "leave it out."
                )
        return self

    @model_validator(mode="after")
    def _not_too_many_parts(self) -> Self:
        most = settings().max_series * (settings().max_series + 1) + 1
        if sum(1 for _ in self.parts()) > most:
            raise InputError(
                f"A series made of more than {most:,} others is past the limit. Use fewer, or ask "
                f"the host to raise {PREFIX}MAX_SERIES."
            )
        return self

    @model_serializer(mode="wrap")
    def _only_what_is_set(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in serialise(self).items() if value is not None}


def _has_an_index(given: Any, settings: Mapping[str, Any] | None = None) -> bool:
    """Whether it is from pandas or xarray, which whoever passes one has imported."""
    pandas, xarray = sys.modules.get("pandas"), sys.modules.get("xarray")
    if isinstance(given, getattr(xarray, "DataArray", ())):
        return not (settings or {}).keys() & {"start", "times"}  # which date it as a plain array
    return isinstance(given, (getattr(pandas, "Series", ()), getattr(pandas, "DataFrame", ())))


SeriesList = Annotated[list[SeriesSpec], at_most("max_series", "series")]
Filter.model_rebuild()
SeriesSpec.model_rebuild()
