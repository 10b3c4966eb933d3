"""The settings of the `saturation` analysis."""

from typing import Annotated, Any, ClassVar, Literal, Self, get_args

from pydantic import (
    BeforeValidator,
    Field,
    SerializerFunctionWrapHandler,
    field_validator,
    model_serializer,
    model_validator,
)

from trendbreak.specs.base import BootstrapSpec, NoiseSpec, SampleSpec
from trendbreak.specs.fields import ArOrder, Count, Draws, Integer, SpecModel
from trendbreak.specs.mistakes import suggestion
from trendbreak.specs.reading import ReadOptions
from trendbreak.specs.series import SeriesList, SeriesSpec

MOST_SHAPES = 8
LONGEST_SHAPE = 120
MOST_ERUPTIONS = 20_000

BuiltIn = Literal["impulse", "step", "trend", "volcanic_a", "volcanic_b"]
Bundled = Literal["ice_cores", "ice_cores_northern", "smithsonian"]
Duration = Annotated[float, Field(ge=0.01, le=1000)]


class _Sparse(SpecModel):
    @model_serializer(mode="wrap")
    def _only_what_is_set(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in serialise(self).items() if value is not None}

    def _require_one_of(self, *keys: str) -> None:
        if sum(getattr(self, key) is not None for key in keys) != 1:
            raise ValueError(f"needs exactly one of {', '.join(keys)}")


class DesignedShape(_Sparse):
    """Equation 31, values typed in, or a break in the coefficient of a regressor or a lag."""

    decay: Duration | None = None
    response_time: Duration | None = None
    length: Annotated[Integer, Field(ge=1, le=LONGEST_SHAPE)] | None = None
    values: Annotated[list[float], Field(max_length=LONGEST_SHAPE)] | None = None
    regressor: Count | None = None
    lag: Annotated[Integer, Field(ge=1)] | None = None
    name: Annotated[str, Field(min_length=1, max_length=60)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _calibrated_as_function_a(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("decay") is not None:
            stated = {key: value for key, value in given.items() if value is not None}
            return {"response_time": 1.0, "length": 3} | stated
        return given

    @field_validator("values")
    @classmethod
    def _starts_at_its_date(cls, values: list[float] | None) -> list[float] | None:
        if values is None:
            return None
        if not any(values):
            raise ValueError("must hold a number other than 0, such as 1, 0.5, 0.25")
        largest = max(map(abs, values))
        if not 1e-30 < largest < 1e30:
            raise ValueError("are too large or too small to compute with; bring them nearer to 1")
        if abs(values[0]) < 1e-9 * largest:
            raise ValueError("must not start with 0: a shape is dated by its first effect")
        return values

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        self._require_one_of("decay", "values", "regressor", "lag")
        if self.decay is None and (self.response_time or self.length):
            raise ValueError("takes response_time and length only beside decay")
        return self


def _known_shape(given: Any) -> Any:
    if isinstance(given, str) and given not in get_args(BuiltIn):
        hint = suggestion(given, get_args(BuiltIn)).removesuffix(".")
        raise ValueError(f"is “{given[:40]}”, which is no shape. {hint} Or design one as an object")
    return given


ShapeSpec = Annotated[BuiltIn | DesignedShape, BeforeValidator(_known_shape)]


class EruptionsSpec(_Sparse):
    """A bundled list, a file of events, or years. `min_size` is in the list's own units."""

    catalog: Bundled | None = None
    upload: str | None = None
    file: str | None = None
    years: (
        Annotated[
            list[Annotated[Integer, Field(gt=-(10**7), lt=10**7)]], Field(max_length=MOST_ERUPTIONS)
        ]
        | None
    ) = None
    read: ReadOptions | None = None
    min_size: float | None = None

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, given: Any) -> Any:
        if isinstance(given, str | list):
            return {"catalog" if isinstance(given, str) else "years": given}
        return given

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self._require_one_of("catalog", "upload", "file", "years")
        return self


class SaturationSpec(BootstrapSpec, NoiseSpec, SampleSpec):
    version_2_defaults: ClassVar[dict[str, Any]] = {"ar": "auto", "trend": "auto"}

    series: SeriesSpec
    shapes: list[ShapeSpec] = Field(default=["volcanic_a"], max_length=MOST_SHAPES)
    alpha: Annotated[float, Field(ge=1e-10, lt=1)] = 0.01
    search: Literal["multi_path", "split_half", "lasso"] = "multi_path"
    penalty: Literal["fixed", "cross_validated"] = "fixed"
    diagnostics: bool = False
    ar: ArOrder | Literal["auto"] = 0
    trend: bool | Literal["auto"] = False
    regressors: SeriesList = Field(default_factory=list)
    cooling_only: bool = True
    eruptions: EruptionsSpec | None = None
    tolerance: Annotated[Count, Field(le=3)] = 1
    forecast: bool = False
    chance_draws: Draws | Literal["auto"] = "auto"
    detection_draws: Draws = 0
    added_noise: Annotated[float, Field(gt=0, le=10)] = 0.5

    @property
    def least_lags(self) -> int:
        """The order that is asked for, or else the least that the shapes need."""
        if self.ar != "auto":
            return self.ar
        return max(0 if isinstance(shape, str) else shape.lag or 0 for shape in self.shapes)

    @field_validator("shapes", "regressors", mode="before")
    @classmethod
    def _as_list(cls, given: Any) -> Any:
        return [] if given is None else [given] if isinstance(given, str | dict) else given

    @field_validator("shapes")
    @classmethod
    def _some_shape(cls, shapes: list[ShapeSpec]) -> list[ShapeSpec]:
        if not shapes:
            raise ValueError("needs at least one shape, such as volcanic_a or step")
        return shapes
