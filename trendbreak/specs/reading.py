"""What a user can tell the readers about a file. Whatever is left out is recognised."""

from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    SerializerFunctionWrapHandler,
    model_serializer,
)

from trendbreak.specs.fields import CalendarText, Count, SpecModel

Separator = Literal["comma", "semicolon", "tab", "space", "pipe"]
DecimalMark = Literal["point", "comma"]
Layout = Literal["long", "year_by_month", "periods_across", "events"]
TimeKind = Literal[
    "year",
    "decimal_year",
    "year_month",
    "year_quarter",
    "yyyymm",
    "date",
    "spreadsheet_date",
    "epoch",
    "years_bp",
    "thousand_years_bp",
    "million_years_bp",
    "none",
]
FrequencyName = Literal["annual", "quarterly", "monthly", "irregular"]
Aggregate = Literal["mean", "sum", "max", "min"]
MOST_CODES = 20

_MARKS = {",": "comma", ";": "semicolon", "\t": "tab", " ": "space", "|": "pipe", ".": "point"}


def _named_mark(given: Any) -> Any:
    return _MARKS.get(given, given) if isinstance(given, str) else given


def _number_as_text(given: Any) -> Any:
    return str(given) if isinstance(given, int | float) and not isinstance(given, bool) else given


def _usable_scale(scale: float) -> float:
    if not 1e-30 <= abs(scale) <= 1e30:
        raise ValueError("must be a factor other than 0, such as 0.01")
    return scale


Label = Annotated[str, Field(max_length=200), BeforeValidator(_number_as_text)]


class ReadOptions(SpecModel):
    """`table`, `time_column` and `size_column` take a name, or a position counted from 1."""

    table: Label | None = None
    encoding: Annotated[str, Field(max_length=40)] | None = None
    separator: Annotated[Separator | None, BeforeValidator(_named_mark)] = None
    decimal: Annotated[DecimalMark | None, BeforeValidator(_named_mark)] = None
    skip_lines: Count | None = None
    header_rows: Annotated[Count, Field(le=10)] | None = None
    layout: Layout | None = None
    time_column: Label | None = None
    time_kind: TimeKind | None = None
    day_first: bool | None = None
    frequency: FrequencyName | None = None
    start: CalendarText | None = None
    fill_gaps: bool | None = None
    aggregate: Aggregate | None = None
    average_repeats: bool | None = None
    size_column: Label | None = None
    missing: Annotated[list[Label], Field(max_length=MOST_CODES)] | None = None
    detect_missing: bool | None = None
    units: Annotated[str, Field(max_length=60)] | None = None
    scale: Annotated[float, AfterValidator(_usable_scale)] | None = None

    @model_serializer(mode="wrap")
    def _only_what_is_set(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in serialise(self).items() if value is not None}
