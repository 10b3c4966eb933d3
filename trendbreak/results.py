"""What an analysis returns: plain data that can show itself. Its parts are in `result_data`."""

from typing import TYPE_CHECKING, Any, cast

from trendbreak.registry import find_analysis
from trendbreak.result_data import (
    NO_SAMPLE,
    Advice,
    Finding,
    FoundDate,
    Provenance,
    Record,
    ResultData,
    Sample,
    SeriesData,
    SeriesOrigin,
    SlowNoiseSummary,
    caution,
    found_date,
    note,
)

if TYPE_CHECKING:
    import plotly.graph_objects as go

    from trendbreak.presentation.view import View

__all__ = [
    "NO_SAMPLE",
    "Advice",
    "Finding",
    "FoundDate",
    "Provenance",
    "Record",
    "Result",
    "Sample",
    "SeriesData",
    "SeriesOrigin",
    "SlowNoiseSummary",
    "caution",
    "found_date",
    "note",
]


class Result(ResultData):
    @staticmethod
    def from_dict(stored: dict[str, Any]) -> "Result":
        kind = find_analysis(stored["spec"]["analysis"]).result
        return cast(Result, kind.model_validate(stored))

    def view(self) -> "View":
        """The figures, tables and account of the method."""
        return find_analysis(self.spec["analysis"]).present(self)

    def figure(self) -> "go.Figure":
        """The main plot."""
        return self.view().charts[0].to_plotly()
