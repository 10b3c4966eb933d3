"""The settings of the `common_breaks` analysis, and those that `extra_break` shares."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from analytics.errors import InputError
from trendbreak.specs.base import BootstrapSpec, NoiseSpec, SampleSpec, SmoothingSpec
from trendbreak.specs.fields import ArOrder, BreakCount, Count, Integer, PeriodText, SpecModel, Trim
from trendbreak.specs.series import SeriesList

BreakIndex = tuple[Count, Count]
"""A series and one of its breaks, each counted from 0."""

Weight = Annotated[float, Field(ge=-1e6, le=1e6)]


class Common(SpecModel):
    """These breaks fall on one date."""

    kind: Literal["common"]
    breaks: Annotated[list[BreakIndex], Field(min_length=2, max_length=100)]


class Lag(SpecModel):
    """The second break comes `periods` after the first."""

    kind: Literal["lag"]
    first: BreakIndex
    second: BreakIndex
    periods: Integer


class Date(SpecModel):
    """The break `of` falls on `date`."""

    kind: Literal["date"]
    of: BreakIndex
    date: PeriodText


class Linear(SpecModel):
    """One row of Rλ = r: a weight for each break's fraction k / T, series by series."""

    kind: Literal["linear"]
    weights: list[Weight]
    value: Weight = 0.0


Choice = Annotated[Common | Lag | Date | Linear, Field(discriminator="kind")]


class SystemSpec(BootstrapSpec, NoiseSpec, SampleSpec):
    """An `ar_order` of "auto" is the paper's 1 for annual data, and "bic" for finer data."""

    usual_breaks: ClassVar[int]

    series: SeriesList
    breaks: list[BreakCount]
    trim: Trim = 0.1
    estimator: Literal["fgls", "ml"] = "fgls"
    ar_order: ArOrder | Literal["auto", "bic"] = "auto"

    @model_validator(mode="before")
    @classmethod
    def _usual_breaks(cls, given: Any) -> Any:
        if isinstance(given, dict) and isinstance(given.get("series"), list | tuple):
            return {"breaks": [cls.usual_breaks] * len(given["series"])} | given
        return given

    @model_validator(mode="after")
    def _a_count_for_each_series(self) -> Self:
        if not self.series:
            raise InputError("“series” is empty. Add a series.", "series")
        if len(self.breaks) != len(self.series):
            raise InputError(
                f"“breaks” needs one count for each series: {len(self.series)}, and it has "
                f"{len(self.breaks)}. Give 0 for a series without a break.",
                "breaks",
            )
        return self

    def without_series(self, index: int) -> dict[str, Any] | None:
        """The change that removes a series, unless other settings or the question rest on it."""
        given = self.to_dict()
        return {key: given[key][:index] + given[key][index + 1 :] for key in ("series", "breaks")}


class CommonBreaksSpec(SmoothingSpec, SystemSpec):
    usual_breaks = 1

    hypothesis: Literal["common"] | Annotated[list[Choice], Field(min_length=1, max_length=100)] = (
        "common"
    )
    pair: tuple[BreakIndex, BreakIndex] | None = None
    lag_set: bool = False
    date_sets: bool = False

    @field_validator("series")
    @classmethod
    def _several(cls, series: list[Any]) -> list[Any]:
        if len(series) < 2:
            raise ValueError("needs at least 2 series to compare. For one, use the trend analysis")
        return series

    def without_series(self, index: int) -> dict[str, Any] | None:
        counts = [count for at, count in enumerate(self.breaks) if count and at != index]
        if self.hypothesis != "common" or self.pair or len(set(counts)) == len(counts):
            return None
        return super().without_series(index)
