"""What the specs of all analyses have in common. An analysis inherits the parts that apply."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, Field, field_validator, model_validator

from analytics.long_run_variance import Kernel, Smoothing
from trendbreak.specs.fields import Count, Draws, Level, PeriodText, SpecModel
from trendbreak.specs.gridded import FieldSpec
from trendbreak.specs.series import SeriesSpec

LATEST_VERSION = 2
PAPERS_SETTINGS = ("scheme", "ar_order", "block_length", "kernel", "bandwidth")


class Spec(SpecModel):
    """A field's own default is version 1's. A class names its others in `version_2_defaults`."""

    version_2_defaults: ClassVar[dict[str, Any]] = {}

    analysis: str
    version: Literal[1, 2] = 1

    @model_validator(mode="before")
    @classmethod
    def _defaults_of_its_version(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        if given.get("version", cls.model_fields["version"].default) != 2:
            return given
        defaults: dict[str, Any] = {}
        for ancestor in reversed(cls.__mro__):
            defaults |= vars(ancestor).get("version_2_defaults", {})
        if "noise" in defaults and any(setting in given for setting in PAPERS_SETTINGS):
            defaults["noise"] = "short"
        return {**defaults, **given}

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def named_series(self) -> dict[str, SeriesSpec]:
        """Every series that the analysis reads, by its dotted path in the spec."""
        return dict(_series_within(self, ""))

    def gridded_fields(self) -> list[FieldSpec]:
        """Every field that the analysis reads, itself or through a series."""
        parts = (part for series in self.named_series().values() for part in series.parts())
        return [part.field for part in parts if part.field is not None]

    def point_estimates_only(self) -> Self:
        """The quick part of this spec, which a page shows while the whole is computed."""
        return self

    def parts(self) -> list[dict[str, Any]]:
        """The specs that a composite is split into: see `trendbreak.outcomes`."""
        return []


class SampleSpec(Spec):
    start: PeriodText | None = None
    end: PeriodText | None = None
    level: Level = 0.95


class NoiseSpec(Spec):
    """`"slow"` noise allows for slow natural swings, and `"short"` is the papers' treatment."""

    version_2_defaults: ClassVar[dict[str, Any]] = {"noise": "slow", "seasonal": "auto"}

    noise: Literal["slow", "short"] = "short"
    seasonal: bool | Literal["auto"] = False


class BootstrapSpec(Spec):
    seed: Count = 0
    draws: Draws = 999

    def point_estimates_only(self) -> Self:
        return self.model_copy(update={"draws": 0})


class LagsBandwidth(SpecModel):
    lags: Annotated[Count, Field(le=10**6)]


class ShareBandwidth(SpecModel):
    b: Annotated[float, Field(gt=0, le=1)]


class SmoothingSpec(Spec):
    kernel: Kernel = "quadratic_spectral"
    bandwidth: Literal["andrews"] | LagsBandwidth | ShareBandwidth = "andrews"

    @field_validator("bandwidth", mode="before")
    @classmethod
    def _known_rule(cls, given: Any) -> Any:
        one_rule = isinstance(given, dict) and set(given) in ({"lags"}, {"b"})
        if not (one_rule or isinstance(given, SpecModel) or given == "andrews"):
            raise ValueError('must be "andrews", {"lags": 4} or {"b": 0.1}')
        return given

    @property
    def smoothing(self) -> Smoothing:
        rule = {} if isinstance(self.bandwidth, str) else self.bandwidth.model_dump()
        return Smoothing(self.kernel, **rule)


def _series_within(value: Any, path: str) -> Iterator[tuple[str, SeriesSpec]]:
    if isinstance(value, SeriesSpec):
        yield path.lstrip("."), value
    elif isinstance(value, BaseModel | list):
        for key, inner in enumerate(value) if isinstance(value, list) else value:
            yield from _series_within(inner, f"{path}.{key}")
