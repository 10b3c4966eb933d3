"""The result of the playground."""

from typing import Any

from trendbreak.results import Result


class PlaygroundResult(Result):
    """`answer` is the method's own result, and `signals` are its series without their noise."""

    truth: str
    true_date: str | None
    signals: list[list[float]]
    answer: dict[str, Any]
