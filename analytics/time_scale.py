"""How the times of an irregular series are said: as years, days or ages, and how finely."""

import math
from dataclasses import dataclass
from typing import Self, TypeVar

import numpy as np

from analytics.arrays import Floats
from analytics.dates import PRESENT, moment_of

_EARLIEST_YEAR = -20_000  # a record that starts before this is said in ages, whatever its file had
_UNITS = ((2e6, 1e6, "Ma"), (2e4, 1e3, "ka"), (0, 1.0, "years"))
_MOST_DECIMALS = 7
_DAY = 1 / 366

Times = TypeVar("Times", float, Floats)


@dataclass(frozen=True)
class TimeScale:
    """Ages count `unit`s of `years` each back from `origin`. With no origin, times are years CE.

    Where a `day_format` is given, times are said as days of the calendar.
    """

    origin: float | None = None
    years: float = 1.0
    unit: str = ""
    decimals: int = 0
    day_format: str = ""

    @classmethod
    def of(cls, times: Floats, age_origin: float | None = None) -> Self:
        """Enough decimals to tell most neighbouring times apart."""
        if age_origin is None and times[0] < _EARLIEST_YEAR:
            age_origin = PRESENT
        years, unit = 1.0, ""
        if age_origin is not None:
            oldest = abs(age_origin - times[0])
            years, unit = next((size, name) for least, size, name in _UNITS if oldest >= least)
        step = float(np.quantile(np.diff(times), 0.25)) / years if len(times) > 1 else 0.01
        decimals = min(max(math.ceil(-math.log10(step) - 1e-3), 0), _MOST_DECIMALS)
        day_format = ""
        if age_origin is None and step < 0.07 and times[0] >= 1600 and times[-1] < 2500:
            day_format = "%Y-%m-%d" + " %H:%M" * (step < 0.99 * _DAY)
        return cls(age_origin, years, unit, decimals, day_format)

    @property
    def suffix(self) -> str:
        """What follows a number, such as " ka BP"."""
        if self.origin is None:
            return ""
        if self.origin == PRESENT:
            return f" {self.unit}" + " BP" * (self.unit != "Ma")
        return f" {self.unit} " + ("b2k" if self.origin == 2000 else f"before {self.origin:g}")

    def shown(self, time: Times) -> Times:
        """A decimal year as the number that is said."""
        return time if self.origin is None else (self.origin - time) / self.years

    def number(self, time: float) -> str:
        if self.day_format:
            return moment_of(time).strftime(self.day_format)
        grouped = "," * (self.origin is not None)
        return f"{self.shown(float(time)):z{grouped}.{self.decimals}f}".replace("-", "−")

    def text(self, time: float) -> str:
        return self.number(time) + self.suffix


def mean_step(times: Floats) -> float:
    return float(np.ptp(times)) / (len(times) - 1) if len(times) > 1 else 1.0


def in_blocks(times: Floats) -> bool:
    """Whether the times are all the same number of years apart, and that is two or more."""
    step = mean_step(times)
    return step >= 2 and bool(np.allclose(np.diff(times), step, rtol=1e-9, atol=0))


def step_noun(times: Floats) -> str:
    return f"{mean_step(times):,.10g}-year step" if in_blocks(times) else "observation"
