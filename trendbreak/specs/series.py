"""How a spec names a series."""

import sys
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import (
    Field,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from trendbreak.specs.fields import PeriodText, SpecModel, at_most
from trendbreak.specs.steps import Step

SOURCES = ("catalog", "upload", "file", "values", "mean_of")


class SeriesSpec(SpecModel):
    """Exactly one source, then the steps applied to it."""

    catalog: str | None = None
    upload: str | None = None
    file: str | None = None
    values: list[Annotated[float, Field(allow_inf_nan=True)] | None] | None = None
    mean_of: "SeriesList | None" = None

    column: str | None = None
    start: PeriodText | None = None
    name: Annotated[str, Field(max_length=200)] | None = None
    units: Annotated[str, Field(max_length=60)] | None = None
    steps: list[Step] | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_pandas(cls, given: Any) -> Any:
        pandas = sys.modules.get("pandas")  # whoever passes a Series has imported it
        if pandas is not None and isinstance(given, pandas.Series):
            from trendbreak.specs.from_pandas import series_spec

            return series_spec(given)
        if not isinstance(given, Mapping | SeriesSpec):
            raise ValueError('must be a series, such as {"catalog": "hadcrut5-global"}')
        return given

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(getattr(self, source) is not None for source in SOURCES) != 1:
            raise ValueError(f"needs exactly one of {', '.join(SOURCES)}")
        return self

    @model_serializer(mode="wrap")
    def _only_what_is_set(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in serialise(self).items() if value is not None}


SeriesList = Annotated[list[SeriesSpec], at_most("max_series", "series")]
SeriesSpec.model_rebuild()
