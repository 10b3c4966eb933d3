"""The settings of a lesson."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import field_validator, model_validator

from analytics.errors import InputError
from trendbreak.analyses.lesson.lessons import LESSONS
from trendbreak.specs.base import Spec
from trendbreak.specs.fields import Count, at_most
from trendbreak.specs.mistakes import suggestion


class LessonSpec(Spec):
    """`value` is where the lesson's slider stands. Under 2 `replications`, no rates are shown."""

    lesson: str
    value: float = 0
    seed: Count = 0
    replications: Annotated[Count, at_most("max_draws", "replications")] = 200

    @model_validator(mode="before")
    @classmethod
    def _usual_value(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and given.get("value") is None:
            lesson = LESSONS.get(str(given.get("lesson")))
            return {**given, "value": lesson.dial.usual if lesson else 0}
        return given

    @field_validator("lesson")
    @classmethod
    def _known(cls, name: str) -> str:
        if name not in LESSONS:
            raise InputError(f"The lesson “{name:.40}” is not known. {suggestion(name, LESSONS)}")
        return name

    @model_validator(mode="after")
    def _on_the_dial(self) -> Self:
        dial = LESSONS[self.lesson].dial
        if not dial.least <= self.value <= dial.most:
            raise InputError(f"“value” should be from {dial.least:g} to {dial.most:g}.", "value")
        return self

    def point_estimates_only(self) -> Self:
        return self.model_copy(update={"replications": 0})
