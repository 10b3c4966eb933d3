"""How a spec names a gridded field, and a box or a point on it."""

import os
import sys
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from trendbreak.specs.fields import SpecModel

FIELD_SOURCES = ("catalog", "upload", "file", "array")

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-360, le=720)]
Name = Annotated[str, Field(max_length=200)]


class _Sparse(SpecModel):
    @model_serializer(mode="wrap")
    def _only_what_is_set(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in serialise(self).items() if value is not None}


def _path_text(given: Any) -> Any:
    return os.fspath(given) if isinstance(given, os.PathLike) else given


class FieldSpec(_Sparse):
    """Exactly one source. `select` picks a level or a member, such as `{"plev": 85000}`.

    A catalogue field that is not bundled is pinned by the hash of its `download`. A DataArray
    passed from Python stays in memory, and the spec's JSON holds only its name, in `array`.
    """

    catalog: Name | None = None
    upload: Name | None = None
    file: Annotated[str | None, BeforeValidator(_path_text)] = None
    array: Name | None = None

    download: Name | None = None
    variable: Name | None = None
    select: Annotated[dict[Name, float | Name], Field(max_length=8)] | None = None
    name: Name | None = None
    units: Annotated[str, Field(max_length=60)] | None = None

    _in_memory: Any = PrivateAttr(None)

    @property
    def in_memory(self) -> Any:
        """The DataArray or Dataset behind `array`, if this process was given it."""
        return self._in_memory

    @model_validator(mode="wrap")
    @classmethod
    def _from_xarray(cls, given: Any, check: ModelWrapValidatorHandler[Self]) -> Self:
        given = {"array": given} if is_xarray(given) else given
        given = {"file": given} if isinstance(given, os.PathLike) else given
        if not isinstance(given, Mapping | FieldSpec):
            raise ValueError('must be a field, such as {"catalog": "a1b-north-america"}')
        if not (isinstance(given, Mapping) and is_xarray(held := given.get("array"))):
            return check(given)
        name = None if isinstance(held, Mapping) else getattr(held, "name", None)
        checked = check({**given, "array": str(name or "field")[:200]})
        checked._in_memory = held
        return checked

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(getattr(self, source) is not None for source in FIELD_SOURCES) != 1:
            raise ValueError("needs exactly one of catalog, upload, file")
        if self.download is not None and self.catalog is None:
            raise ValueError("takes “download” only with catalog")
        return self


class Region(_Sparse):
    """The cells whose centres lie in a box. It runs eastward from the first `lon` to the second."""

    lat: tuple[Latitude, Latitude] | None = None
    lon: tuple[Longitude, Longitude] | None = None


class Point(SpecModel):
    lat: Latitude
    lon: Longitude


def is_xarray(given: Any) -> bool:
    xarray = sys.modules.get("xarray")  # whoever passes one has imported it
    return isinstance(given, (getattr(xarray, "DataArray", ()), getattr(xarray, "Dataset", ())))
