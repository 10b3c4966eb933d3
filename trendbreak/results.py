"""What every result holds. A result is plain data, and all that is shown is drawn from it."""

from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import BaseModel, ConfigDict

from analytics.arrays import Floats
from analytics.periods import Frequency, Period
from trendbreak.analyses import find_analysis

if TYPE_CHECKING:
    import plotly.graph_objects as go

    from trendbreak.presentation.view import View


class Record(BaseModel):
    """A frozen part of a result. NaN and infinity are refused, which keeps the JSON strict."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Sample(Record):
    start: str
    end: str
    observations: int

    @property
    def frequency(self) -> Frequency:
        return Period.parse(self.start).frequency

    @property
    def periods(self) -> list[str]:
        first = Period.parse(self.start)
        return [str(first.shifted(offset)) for offset in range(self.observations)]

    @property
    def times(self) -> Floats:
        """Each observation's place on a time axis."""
        first = Period.parse(self.start)
        return (first.ordinal + np.arange(self.observations)) / first.frequency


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
    """One series over the sample, as it was analysed."""

    name: str
    units: str
    logged: bool
    values: list[float]


class Finding(Record):
    """A result in one line, so that a sweep can compare many.

    `conclusion` is one of a few fixed phrases of the analysis, such as "evidence of a break".
    `value` is the number that `measure` names, with its interval where it has a bounded one.
    """

    conclusion: str
    measure: str
    value: float | None
    interval: tuple[float, float] | None = None
    is_p_value: bool = False


class Result(Record):
    spec: dict[str, Any]
    verdict: str
    warnings: list[str]
    finding: Finding
    sample: Sample
    provenance: Provenance
    data: list[SeriesData]

    @staticmethod
    def from_dict(stored: dict[str, Any]) -> "Result":
        return find_analysis(stored["spec"]["analysis"]).result.model_validate(stored)

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def view(self) -> "View":
        """The figures, tables and account of the method."""
        return find_analysis(self.spec["analysis"]).present(self)

    def figure(self) -> "go.Figure":
        """The main plot."""
        return self.view().charts[0].to_plotly()
