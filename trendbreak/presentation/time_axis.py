"""How a chart shows decimal years: as they are, as ages or as days."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from analytics.arrays import Floats
from analytics.dates import moment_of
from analytics.series import Series
from analytics.time_scale import TimeScale
from trendbreak.presentation import words
from trendbreak.presentation.chart_layout import Json

if TYPE_CHECKING:
    from trendbreak.result_data import Sample

_YEARS_SHOWN_AS_DAYS = 4


@dataclass(frozen=True)
class TimeAxis:
    """The plain one leaves every x as it is. Time always runs to the right."""

    scale: TimeScale | None = None
    as_days: bool = False

    @classmethod
    def of(cls, sample: "Sample | Series | None") -> Self:
        scale = words.time_scale(sample)
        if sample is None or scale is None:
            return cls()
        times = sample.years if isinstance(sample, Series) else sample.times
        return cls(scale, bool(scale.day_format and np.ptp(times) < _YEARS_SHOWN_AS_DAYS))

    @property
    def as_ages(self) -> bool:
        return self.scale is not None and self.scale.origin is not None

    @property
    def title(self) -> str:
        if self.scale and self.as_ages:
            return f"Age ({self.scale.suffix.strip()})"
        return "Date" if self.as_days else "Year"

    @property
    def options(self) -> Json:
        if self.as_ages:
            return {"autorange": "reversed", "exponentformat": "none", "separatethousands": True}
        if self.as_days:
            return {"type": "date"}
        return {"exponentformat": "none"} if self.scale else {}

    def place(self, time: Any) -> Any:
        if self.scale is None or time is None:
            return time
        return moment_of(time).isoformat(" ") if self.as_days else self.scale.shown(time)

    def places(self, times: list[Any]) -> list[Any]:
        return [self.place(time) for time in times] if self.as_ages or self.as_days else times

    def for_dragging(self, times: Floats) -> Json:
        """What the browser needs to turn a dragged range into a start and an end."""
        ends = sorted(self.places(times[[0, -1]].tolist()))
        scale = self.scale and {"decimals": self.scale.decimals, "suffix": self.scale.suffix}
        return {"first": ends[0], "last": ends[1], "scale": scale}
