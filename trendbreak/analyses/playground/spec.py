"""The settings of the playground. Sizes are in standard deviations of the noise."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from trendbreak.specs.base import BootstrapSpec
from trendbreak.specs.fields import Draws, Integer

Method = Literal[
    "trend", "common_breaks", "saturation", "trend_ratio", "robust_break", "mean_variance"
]


class PlaygroundSpec(BootstrapSpec):
    """`slow_share` and `slow_years` are the world's. `noise` is what the method allows for."""

    version_2_defaults: ClassVar[dict[str, Any]] = {"noise": "slow"}

    method: Method = "trend"
    noise: Literal["slow", "short"] = "short"
    observations: Annotated[Integer, Field(ge=30, le=500)] = 100
    break_size: Annotated[float, Field(ge=-50, le=50)] = 4
    break_at: Annotated[float, Field(ge=0.1, le=0.9)] = 0.6
    slope: Annotated[float, Field(ge=-1, le=1)] = 0
    persistence: Annotated[float, Field(ge=-0.95, le=0.99)] = 0.3
    slow_share: Annotated[float, Field(ge=0, le=0.95)] = 0
    slow_years: Annotated[float, Field(ge=2, le=200)] = 15
    correlation: Annotated[float, Field(ge=-0.95, le=0.95)] = 0.5
    variance_shift: Annotated[float, Field(ge=0.04, le=25)] = 1
    draws: Draws = 199
