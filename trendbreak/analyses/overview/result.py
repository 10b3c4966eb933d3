"""What the `overview` analysis finds. Slopes are per decade; what needs draws may be null."""

from typing import Any, Literal

from trendbreak.analyses.trend.result import Band, Break, Interval, Segment
from trendbreak.results import Record, Result, SlowNoiseSummary

Shape = Literal["flat", "line", "bend", "jump", "curve"]


class WeighedShape(Record):
    """`p_value` is that of the shape's own test: a line against flat, the others against a line.

    `bic` is in slow noise, less the line's. `fitted` has every period, and leaves out the season.
    """

    shape: Shape
    dates: list[str]
    p_value: float | None
    bic: float | None
    fitted: list[float]


class MannKendallTest(Record):
    statistic: int
    p_value: float


class SenSlope(Record):
    slope: float
    interval: Interval


class ShiftTest(Record):
    """`date` is the last period before the shift."""

    date: str
    p_value: float | None
    statistic: float


class Classical(Record):
    mann_kendall: MannKendallTest
    sen: SenSlope
    pettitt: ShiftTest
    snht: ShiftTest


class TrendTriangle(Record):
    """Row i is from `starts[i]`, and column j up to `ends[j]`. Short windows are null.

    A row of `significant` has 1 for each slope whose interval excludes 0, and else 0.
    """

    starts: list[str]
    ends: list[str]
    slopes: list[list[float | None]]
    significant: list[str] | None


class OtherPage(Record):
    """What another analysis finds, why it can differ, and its spec."""

    title: str
    finding: str
    why: str
    spec: dict[str, Any]


class OverviewResult(Result):
    """`slope` and `interval` are those of one line through all values, strays included.

    The shapes are weighed without the strays. `segments` are the named shape's, or for a curve its
    first and last fifth. `p_change` tests a line against every other shape at once.
    """

    shape: Shape
    slope: float
    interval: Interval | None
    dates: list[str]
    outliers: list[str]
    detectable: float | None
    classical: Classical
    classical_note: str
    p_change: float | None
    rivals: list[Shape]
    shapes: list[WeighedShape]
    breaks: list[Break]
    segments: list[Segment]
    fitted: list[float]
    band: Band | None
    season: list[float] | None
    triangle: TrendTriangle
    other_pages: list[OtherPage]
    slow_noise: SlowNoiseSummary | None

    def weighed(self, shape: Shape) -> WeighedShape | None:
        return next((one for one in self.shapes if one.shape == shape), None)
