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
    import pandas as pd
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
    """What an analysis found. It is frozen, and each analysis adds fields of its own.

    Attributes
    ----------
    headline, verdict
        The answer in a sentence or two, and in full.
    advice, warnings
        Where the answer is weak, with the settings to `change`; and the same as text alone.
    finding
        The answer in one line: a `conclusion`, a `value` with its `interval`, and `dates`.
    spec
        Every setting. `trendbreak.run(result.spec)` gives this result again.
    sample, data, provenance
        The periods and the values that were analysed, and where they came from.
    """

    @staticmethod
    def from_dict(stored: dict[str, Any]) -> "Result":
        """The result that `to_dict` gave."""
        kind = find_analysis(stored["spec"]["analysis"]).result
        return cast(Result, kind.model_validate(stored))

    def view(self) -> "View":
        """The figures, tables and account of the method."""
        return find_analysis(self.spec["analysis"]).present(self)

    def figure(self) -> "go.Figure":
        """The main plot, as a Plotly figure."""
        return self.view().charts[0].to_plotly()

    def to_frame(self, part: str | None = None) -> "pd.DataFrame":
        """The data and the fitted curves over time, or one of the result's lists, as a table.

        A period is the timestamp of its first day. Ages, and years outside 1 to 9999, are
        decimal years CE.

        Parameters
        ----------
        part
            A list such as "breaks" or "segments", to get a row for each entry. Its dates are
            of the same kind, and an interval is two columns, ending in `_low` and `_high`.
        """
        from trendbreak.presentation import frames

        return self._main_frame() if part is None else frames.records_frame(self, part)

    def _main_frame(self) -> "pd.DataFrame":
        from trendbreak.presentation import frames

        return frames.sample_frame(self)

    def __repr__(self) -> str:
        from trendbreak.presentation.notebook import summary_text

        return summary_text(self)

    def __str__(self) -> str:
        return repr(self)

    def _repr_html_(self) -> str:
        from trendbreak.presentation.notebook import whole_html

        return whole_html(self, self.view())

    def _ipython_display_(self) -> None:
        from trendbreak.presentation.notebook import show

        show(self, self.view)
