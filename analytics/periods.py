"""Calendar periods: years, quarters and months, in any year, positive or not."""

import re
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analytics.errors import InputError

_SPELLING = re.compile(r"(-?[0-9]{1,10})(?:-?[Qq]([1-4])|-(0?[1-9]|1[0-2]))?")


class Frequency(IntEnum):
    """Periods in a year."""

    ANNUAL = 1
    QUARTERLY = 4
    MONTHLY = 12

    @property
    def adjective(self) -> str:
        return self.name.lower()

    @property
    def noun(self) -> str:
        return {1: "year", 4: "quarter", 12: "month"}[self]


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """One year, quarter or month. `ordinal` counts periods from the start of year 0."""

    ordinal: int
    frequency: Frequency

    @classmethod
    def of(cls, year: int, part: int = 1, frequency: Frequency = Frequency.ANNUAL) -> "Period":
        """The `part`-th quarter or month of a year, counting from 1."""
        return cls(year * frequency + part - 1, frequency)

    @classmethod
    def parse(cls, text: str, field: str | None = None) -> "Period":
        match = _SPELLING.fullmatch(text.strip().replace("−", "-"))
        if match is None:
            raise InputError(
                f"“{text[:40]}” is not a period. Write a year, a quarter or a month, "
                "such as 1963, 1972Q3 or 1998-12.",
                field,
            )
        year, quarter, month = match.groups()
        if quarter:
            return cls.of(int(year), int(quarter), Frequency.QUARTERLY)
        if month:
            return cls.of(int(year), int(month), Frequency.MONTHLY)
        return cls.of(int(year))

    @property
    def year(self) -> int:
        return self.ordinal // self.frequency

    @property
    def part(self) -> int:
        """The quarter or month, counting from 1."""
        return self.ordinal % self.frequency + 1

    @property
    def time(self) -> float:
        """The period's start as a decimal year: its place on a time axis."""
        return self.ordinal / self.frequency

    def shifted(self, periods: int) -> "Period":
        return Period(self.ordinal + int(periods), self.frequency)

    def first(self, frequency: Frequency) -> "Period":
        """The period of that frequency in which this one begins."""
        return Period(self.ordinal * frequency // self.frequency, frequency)

    def last(self, frequency: Frequency) -> "Period":
        """The period of that frequency in which this one ends."""
        return Period(((self.ordinal + 1) * frequency - 1) // self.frequency, frequency)

    def __str__(self) -> str:
        if self.frequency is Frequency.MONTHLY:
            return f"{self.year}-{self.part:02d}"
        if self.frequency is Frequency.QUARTERLY:
            return f"{self.year}Q{self.part}"
        return str(self.year)


def time_text(year: float) -> str:
    """The date of an irregular series: a decimal year that reads back as the same number."""
    return np.format_float_positional(year + 0.0, trim="-")
