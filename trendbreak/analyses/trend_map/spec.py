"""The settings of the `trend_map` analysis."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from analytics.errors import InputError
from analytics.maps.outcomes import MOST_DRAWS, USUAL_DRAWS
from analytics.maps.timeline import WHOLE_YEAR
from trendbreak.fields.sources import stored_size
from trendbreak.specs.base import SampleSpec
from trendbreak.specs.fields import CalendarText, Count, Trim
from trendbreak.specs.gridded import FieldSpec, Longitude, Point, Region
from trendbreak.specs.series import SeriesSpec
from trendbreak.specs.steps import Season, SeasonalMean

Layer = Literal["auto", "change", "date", "trend"]

AFTER_THE_CELLS = ("false_discovery_rate", "show", "centre", "point", "box")
"""Settings that change no cell's statistics, so a new value finds the blocks already computed."""

# Each block unpacks all of a file that is compressed by time step, so they stay few.
_MOST_BLOCKS = 8
_BYTES_OF_A_LONE_BLOCK = 64_000


class TrendMapSpec(SampleSpec):
    """`region` crops the field. A `point` or a `box` picks a series to show beside the maps.

    A cell needs values in the share `coverage` of the years. `show` is the main map, and `centre`
    the longitude in the middle of a global one. `block` is [i, n]: the i-th of n bands of rows.
    """

    version: Literal[1, 2] = 2
    field: FieldSpec
    start: CalendarText | None = None
    end: CalendarText | None = None
    season: Season | None = None
    region: Region | None = None
    trim: Trim = 0.1
    false_discovery_rate: Annotated[float, Field(gt=0, le=0.5)] = 0.1
    coverage: Annotated[float, Field(ge=0, le=1)] = 0.25
    draws: Annotated[Count, Field(ge=100, le=MOST_DRAWS)] = USUAL_DRAWS
    seed: Count = 0

    show: Layer = "auto"
    centre: Longitude | None = None
    point: Point | None = None
    box: Region | None = None
    block: tuple[Count, Annotated[Count, Field(ge=1, le=_MOST_BLOCKS)]] | None = None

    @field_validator("version")
    @classmethod
    def _has_one_version(cls, _: int) -> int:
        return 2

    @field_validator("season", mode="before")
    @classmethod
    def _in_capitals(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        return None if given.lower() in ("annual", "year") else given.upper()

    @field_validator("region", "box")
    @classmethod
    def _none_if_unbounded(cls, given: Region | None) -> Region | None:
        return None if given == Region() else given

    @model_validator(mode="after")
    def _in_keeping(self) -> Self:
        if self.point and self.box:
            raise InputError("Pick either a point or a box.", "box", change={"box": None})
        if self.block and self.block[0] >= self.block[1]:
            raise InputError("Blocks are counted from 0, so there is no such block.", "block")
        return self

    @property
    def months(self) -> list[int]:
        if self.season is None:
            return list(WHOLE_YEAR)
        return SeasonalMean(step="seasonal_mean", season=self.season).calendar_months

    def picked_series(self) -> SeriesSpec | None:
        """The point's or the box's yearly means, as any analysis takes them."""
        if not (self.point or self.box):
            return None
        seasonal = {"step": "seasonal_mean", "season": self.season}
        steps = [seasonal if self.season else {"step": "annual_mean"}]
        place = {"point": self.point} if self.point else {"region": self.box}
        return SeriesSpec.model_validate({"field": self.field, **place, "steps": steps})

    def gridded_fields(self) -> list[FieldSpec]:
        return [self.field]

    def parts(self) -> list[dict[str, Any]]:
        if self.block:
            return []
        wanted = round(math.sqrt(stored_size(self.field) / _BYTES_OF_A_LONE_BLOCK))
        count = min(max(wanted, 1), _MOST_BLOCKS)
        shared = {key: one for key, one in self.to_dict().items() if key not in AFTER_THE_CELLS}
        return [shared | {"block": [index, count]} for index in range(count)]
