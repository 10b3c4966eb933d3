"""What the `extra_break` analysis finds. Slopes are per decade."""

from typing import Literal

from pydantic import Field

from trendbreak.analyses.common_breaks.result import Bootstrap, Break
from trendbreak.results import Record, Result, SlowNoiseSummary


class Path(Record):
    """The LR for a break at each date from `start` on; null where the trimming forbids one."""

    equation: int
    start: str
    ratios: list[float | None]


class ExtraBreakResult(Result):
    """`direction` is that of the change in slope. `breaks` includes the extra one."""

    statistic: float
    equation: int
    date: str
    p_bootstrap: float | None
    direction: Literal["increase", "decrease"]
    slope_change: float
    null_dates: list[list[str]]
    exhaustive: bool
    breaks: list[Break]
    paths: list[Path]
    fitted: list[list[float]]
    null_fitted: list[list[float]]
    bootstrap: Bootstrap | None
    slow_noise: list[SlowNoiseSummary] = Field(default_factory=list)
