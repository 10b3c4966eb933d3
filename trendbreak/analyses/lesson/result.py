"""The result of a lesson."""

from trendbreak.analyses.playground.result import PlaygroundResult
from trendbreak.results import Record, Result


class Rate(Record):
    name: str
    value: float
    standard_error: float


class Window(Record):
    """The textbook trend from `start` to the end of the series, per decade."""

    start: int
    slope: float
    interval: tuple[float, float]


class LessonResult(Result):
    example: PlaygroundResult
    rates: list[Rate]
    windows: list[Window] | None
