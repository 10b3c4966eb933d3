"""The result of a sweep."""

from typing import TYPE_CHECKING, Any

from pydantic import Field

from trendbreak.results import Finding, Record, Result, Sample

if TYPE_CHECKING:
    import pandas as pd


class Cell(Record):
    """`result` is the single run's JSON. A cell that is still to come has no error either."""

    settings: dict[str, Any]
    result: dict[str, Any] | None
    error: str | None

    @property
    def finding(self) -> Finding | None:
        return Finding.model_validate(self.result["finding"]) if self.result else None

    @property
    def sample(self) -> Sample | None:
        return Sample.model_validate(self.result["sample"]) if self.result else None


class Recurrence(Record):
    """A date of the answer is `found` in so many `of` the cells that cover it, within `span`."""

    date: str
    found: int
    of: int
    span: tuple[str, str]


class Influence(Record):
    """What changing this setting alone does, over all pairs of cells that differ only in it."""

    setting: str
    changes_conclusion: float
    mean_change: float | None


class SweepResult(Result):
    """`conclusion` is the base analysis's if that is a cell, and otherwise the commonest."""

    cells: list[Cell]
    conclusion: str | None
    agreeing: int
    influence: list[Influence]
    dates: list[Recurrence] = Field(default_factory=list)

    def _main_frame(self) -> "pd.DataFrame":
        from trendbreak.presentation.frames import rows_frame

        rows = [
            cell.settings
            | (cell.finding.model_dump() if cell.finding else {})
            | {"error": cell.error}
            for cell in self.cells
        ]
        return rows_frame(self, rows)
