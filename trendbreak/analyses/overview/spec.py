"""The settings of the `overview` analysis."""

from typing import Literal

from pydantic import field_validator

from trendbreak.specs.base import BootstrapSpec, NoiseSpec, SampleSpec
from trendbreak.specs.series import SeriesSpec


class OverviewSpec(BootstrapSpec, NoiseSpec, SampleSpec):
    """It has only version 2's defaults."""

    version: Literal[1, 2] = 2
    series: SeriesSpec
    noise: Literal["slow", "short"] = "slow"
    seasonal: bool | Literal["auto"] = "auto"

    @field_validator("version")
    @classmethod
    def _has_one_version(cls, _: int) -> int:
        return 2
