"""The settings of an experiment: a design, and any of that design's own settings."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, field_validator, model_validator

from analytics.errors import InputError
from analytics.experiments import REPLICATIONS_AT_ONCE, Design, Row
from trendbreak.analyses.experiment.registry import find_design
from trendbreak.settings import require_within_limit
from trendbreak.specs.base import Spec
from trendbreak.specs.fields import Count, at_most
from trendbreak.specs.mistakes import suggestion

# Early batches are small, so that a page has something to show at once.
_BATCH_ENDS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)


class ExperimentSpec(Spec):
    """An own setting takes a value or a list. It picks the design's rows that have that value,
    or else sets it in all of them. `batch` is one part of the replications, for a worker."""

    model_config = ConfigDict(extra="allow")

    design: str
    replications: Annotated[Count, Field(ge=2), at_most("max_draws", "replications")]
    seed: Count = 0
    batch: Count | None = Field(None, exclude_if=lambda batch: batch is None)

    @model_validator(mode="before")
    @classmethod
    def _usual_replications(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and given.get("replications") is None:
            try:
                return {**given, "replications": find_design(given.get("design")).replications}
            except InputError as error:
                raise InputError(str(error), "design") from None
        return given

    @field_validator("design")
    @classmethod
    def _known(cls, name: str) -> str:
        return find_design(name).name

    @model_validator(mode="after")
    def _own_settings(self) -> Self:
        self.rows()
        if self.batch is not None and self.batch >= len(self.batches()):
            raise InputError(f"This experiment has {len(self.batches())} batches.", "batch")
        return self

    def rows(self) -> list[Row]:
        design = find_design(self.design)
        rows = list(design.rows)
        for name, given in (self.model_extra or {}).items():
            values = _checked(design, name, given)
            require_within_limit(len(values), "max_cells", "rows", name)
            chosen = [
                row
                for value in values
                for row in [one for one in rows if one.get(name) == value]
                or [{**one, name: value} for one in rows]
            ]
            rows = list({tuple(row.items()): row for row in chosen}.values()) or rows
            require_within_limit(len(rows), "max_cells", "rows", name)
        return rows

    def batches(self) -> list[range]:
        whole = REPLICATIONS_AT_ONCE
        ends = {int(share * self.replications) // whole * whole for share in _BATCH_ENDS}
        return [range(*pair) for pair in pairwise(sorted({0, *ends, self.replications}))]

    def parts(self) -> list[dict[str, Any]]:
        if self.batch is not None:
            return []
        return [self.to_dict() | {"batch": batch} for batch in range(len(self.batches()))]


def _checked(design: Design, name: str, given: Any) -> list[Any]:
    if name not in design.ranges:
        known = [*design.ranges, "replications", "seed"]
        raise InputError(
            f"“{name:.60}” is not a setting of this design. {suggestion(name, known)}", name
        )
    values = [] if given is None else list(given) if isinstance(given, list | tuple) else [given]
    allowed = design.ranges[name]
    if isinstance(allowed[0], str):
        if not all(isinstance(value, str) and value in allowed for value in values):
            raise InputError(f"“{name}” should be one of {', '.join(map(str, allowed))}.", name)
        return values
    low, high = map(float, allowed)
    whole = design.is_count(name)
    for value in values:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not (is_number and low <= value <= high and (not whole or value == int(value))):
            kind = "a whole number" if whole else "a number"
            raise InputError(
                f"“{name}” should be {kind} from {low:g} to {high:g}, and it is {value!r:.40}.",
                name,
            )
    return [int(value) if whole else value for value in values]
