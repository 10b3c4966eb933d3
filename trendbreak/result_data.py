"""What every result holds. A result is plain data, and all that is shown is drawn from it."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict

from analytics.arrays import Floats
from analytics.periods import Frequency, Period, time_text
from analytics.time_scale import mean_step, step_noun


class _More:
    def __repr__(self) -> str:
        return "…"


class Record(BaseModel):
    """A frozen part of a result. NaN and infinity are refused, which keeps the JSON strict."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def __repr_args__(self) -> Iterator[tuple[str | None, Any]]:
        for name, value in super().__repr_args__():
            is_long = isinstance(value, list) and len(value) > 6
            yield name, [*value[:2], _More(), value[-1]] if is_long else value


class Sample(Record):
    """Every period from `start` to `end`, gaps included, or else the `irregular_times`.

    `observations` counts the values that were used. Ages count back from the year `age_origin`.
    """

    start: str
    end: str
    observations: int
    irregular_times: list[float] | None = None
    age_origin: float | None = None

    @property
    def frequency(self) -> Frequency:
        return Frequency.ANNUAL if self.irregular_times else Period.parse(self.start).frequency

    @property
    def step(self) -> float:
        """The years from one value to the next; at irregular times, on average."""
        return mean_step(self.times) if self.irregular_times else 1 / self.frequency

    @property
    def step_noun(self) -> str:
        return step_noun(self.times) if self.irregular_times else self.frequency.noun

    @property
    def periods(self) -> list[str]:
        if self.irregular_times:
            return [time_text(time) for time in self.irregular_times]
        return [str(Period(ordinal, self.frequency)) for ordinal in self._ordinals]

    @property
    def times(self) -> Floats:
        """Each period's place on a time axis."""
        if self.irregular_times:
            return np.array(self.irregular_times)
        return np.array(self._ordinals) / self.frequency

    @property
    def _ordinals(self) -> range:
        first, last = Period.parse(self.start).ordinal, Period.parse(self.end).ordinal
        return range(first, last + 1 if self.observations else first)


NO_SAMPLE = Sample(start="0", end="0", observations=0)
"""Stands in a result that read no data, such as a sweep none of whose cells could be computed."""


class SeriesOrigin(Record):
    name: str
    source: str
    hash: str


class Provenance(Record):
    version: str
    series: list[SeriesOrigin]


class SeriesData(Record):
    """One series over the sample, as it was analysed. A gap is null."""

    name: str
    units: str
    logged: bool
    values: list[float | None]
    errors: list[float | None] | None = None

    @property
    def array(self) -> Floats:
        """The values, with NaN in the gaps."""
        return np.array(self.values, dtype=float)


class FoundDate(Record):
    """A date that belongs to an answer, with the ends of its confidence set if it has one."""

    date: str
    within: tuple[str, str] | None = None


def found_date(date: str, confidence_set: Sequence[str] | None = None) -> FoundDate:
    within = (confidence_set[0], confidence_set[-1]) if confidence_set else None
    return FoundDate(date=date, within=within)


class Finding(Record):
    """A result in one line, so that a sweep can compare many.

    `conclusion` is one of a few fixed phrases of the analysis, such as "evidence of a break".
    `value` is the number that `measure` names, with its interval where it has a bounded one.
    `dates` are those of the changes that the answer claims or assumes.
    """

    conclusion: str
    measure: str
    value: float | None
    interval: tuple[float, float] | None = None
    is_p_value: bool = False
    dates: list[FoundDate] = []

    @property
    def is_tested(self) -> bool:
        return self.conclusion != "not tested" and not self.conclusion.endswith("assumed")


class SlowNoiseSummary(Record):
    """What was fitted as slow noise: the slow swings' share of the yearly variance, and their
    time scale. `residuals` and the simulated `paths` are at `times`, averaged if they are many.
    """

    slow_share: float
    slow_years: float
    times: list[float]
    residuals: list[float]
    paths: list[list[float]]


class Advice(Record):
    """A `caution` may change the answer, and a `note` will not.

    `change` holds the settings that follow the advice, by dotted path, and `action` labels the
    button that applies them.
    """

    text: str
    severity: Literal["caution", "note"] = "note"
    change: dict[str, Any] | None = None
    action: str | None = None


def caution(text: str, action: str | None = None, change: dict[str, Any] | None = None) -> Advice:
    return Advice(text=text, severity="caution", change=change, action=action)


def note(text: str, action: str | None = None, change: dict[str, Any] | None = None) -> Advice:
    return Advice(text=text, severity="note", change=change, action=action)


class ResultData(Record):
    """`warnings` are the texts of the `advice`."""

    spec: dict[str, Any]
    headline: str = ""
    verdict: str
    warnings: list[str]
    advice: list[Advice] = []
    finding: Finding
    sample: Sample
    provenance: Provenance
    data: list[SeriesData]

    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON: what does not exist is None."""
        return self.model_dump(mode="json")
