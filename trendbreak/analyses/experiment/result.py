"""The result of an experiment."""

from typing import TYPE_CHECKING, Any

from trendbreak.results import Record, Result

if TYPE_CHECKING:
    import pandas as pd

AGREEING_ERRORS = 3


class Cell(Record):
    """`distance` is the gap to the published figure in standard errors of both simulations.

    `flag` says why a published figure is not compared. `value` is null where it is not defined.
    """

    settings: dict[str, Any]
    measure: str
    value: float | None
    standard_error: float | None
    published: float | None
    distance: float | None
    flag: str | None

    @property
    def agrees(self) -> bool | None:
        return None if self.distance is None else self.distance <= AGREEING_ERRORS


class ExperimentResult(Result):
    """Only a batch has `outcomes`: each row's replications, packed."""

    title: str
    description: str
    replications: int
    cells: list[Cell]
    outcomes: list[str] | None = None

    def _main_frame(self) -> "pd.DataFrame":
        frame = self.to_frame("cells")
        return frame.rename(columns=lambda name: name.removeprefix("settings_"))
