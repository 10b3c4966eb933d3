"""The base of every part of a spec, and the types of setting that analyses share."""

from numbers import Integral
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from analytics.periods import Period
from trendbreak.settings import require_within_limit


class SpecModel(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _period_text(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Integral):
        raise ValueError('must be a period, such as "1963", "1972Q3" or "1998-12"')
    return str(Period.parse(str(value)))


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def at_most(limit: str, what: str) -> AfterValidator:
    """Check a number, or a list's length, against one of the host's limits."""

    def check(value: Any) -> Any:
        require_within_limit(len(value) if isinstance(value, list) else value, limit, what)
        return value

    return AfterValidator(check)


Integer = Annotated[int, BeforeValidator(_not_a_flag)]
Count = Annotated[int, Field(ge=0), BeforeValidator(_not_a_flag)]
PeriodText = Annotated[str, BeforeValidator(_period_text)]
Level = Annotated[float, Field(ge=0.5, lt=1)]
Trim = Annotated[float, Field(ge=0, le=0.5), BeforeValidator(_not_a_flag)]
Draws = Annotated[Count, at_most("max_draws", "draws")]
BreakCount = Annotated[Count, at_most("max_breaks", "breaks")]
BreakCountOrAuto = BreakCount | Literal["auto"]
ArOrder = Annotated[int, Field(ge=0, le=48), BeforeValidator(_not_a_flag)]
