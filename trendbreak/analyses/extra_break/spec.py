"""The settings of the `extra_break` analysis. `breaks` are the counts under the null."""

from typing import Any, Self

from pydantic import model_validator

from analytics.errors import InputError
from trendbreak.analyses.common_breaks.spec import SystemSpec
from trendbreak.specs.fields import Count


class ExtraBreakSpec(SystemSpec):
    usual_breaks = 0

    equation: Count | None = None

    @model_validator(mode="after")
    def _known_equation(self) -> Self:
        if self.equation is not None and self.equation >= len(self.series):
            raise InputError(
                f"“equation” is {self.equation}, and the series count from 0 to "
                f"{len(self.series) - 1}. Choose one of them, or leave it empty for any.",
                "equation",
            )
        return self

    def without_series(self, index: int) -> dict[str, Any] | None:
        if self.equation == index or len(self.series) == 1:
            return None
        moved = self.equation and self.equation - (self.equation > index)
        return {**(super().without_series(index) or {}), "equation": moved}
