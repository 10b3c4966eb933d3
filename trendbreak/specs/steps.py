"""The steps that prepare a series, applied in order.

A step's docstring, and each field's title and description, are the help that the page shows.
"""

from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, field_validator, model_validator

from analytics.errors import InputError
from analytics.steps.means import MONTH_INITIALS
from trendbreak.specs.fields import Integer, PeriodText, SpecModel

if TYPE_CHECKING:
    from trendbreak.specs.series import SeriesList

MOST_STEPS = 20
LONGEST_FILL = 120

Lag = Annotated[Integer, Field(ge=0, le=120)]
MaxMissing = Annotated[
    Integer,
    Field(
        ge=0,
        le=11,
        title="Missing values allowed",
        description="A period that lacks more observations than this is dropped.",
    ),
]
MaxMissingInSum = Annotated[
    MaxMissing,
    Field(
        description="So many missing months count as their usual amount. A sum that lacks more "
        "is dropped."
    ),
]
Season = Literal[
    "DJF", "MAM", "JJA", "SON", "JFM", "AMJ", "JAS", "OND", "DJFM", "JJAS", "ONDJFM", "AMJJAS"
]


class AnnualMean(SpecModel):
    """Average each calendar year. Incomplete years are dropped."""

    model_config = ConfigDict(title="Annual mean")
    step: Literal["annual_mean"]
    max_missing: MaxMissing = 0


class QuarterlyMean(SpecModel):
    """Average each calendar quarter. Incomplete quarters are dropped."""

    model_config = ConfigDict(title="Quarterly mean")
    step: Literal["quarterly_mean"]
    max_missing: MaxMissing = 0


class MonthlyMean(SpecModel):
    """Average the values that fall in each month, which makes irregular times regular."""

    model_config = ConfigDict(title="Monthly mean")
    step: Literal["monthly_mean"]


class BlockMean(SpecModel):
    """Average over blocks of years, which spaces a long, irregular record evenly."""

    model_config = ConfigDict(title="Mean over blocks of years")
    step: Literal["block_mean"]
    years: Integer = Field(
        10, ge=2, le=10**9, title="Years", description="Each mean is dated at its block's middle."
    )


class AnnualSum(SpecModel):
    """Add up each calendar year. Amounts per day are multiplied by their days first."""

    model_config = ConfigDict(title="Annual sum")
    step: Literal["annual_sum"]
    max_missing: MaxMissingInSum = 0


class AnnualMax(SpecModel):
    """Keep each calendar year's highest value. Incomplete years are dropped."""

    model_config = ConfigDict(title="Annual maximum")
    step: Literal["annual_max"]
    max_missing: MaxMissing = 0


class AnnualMin(SpecModel):
    """Keep each calendar year's lowest value. Incomplete years are dropped."""

    model_config = ConfigDict(title="Annual minimum")
    step: Literal["annual_min"]
    max_missing: MaxMissing = 0


class _OfSeason(SpecModel):
    step: str
    season: Season = Field("JJA", title="Season", description="The initials of its months.")
    months: list[Annotated[Integer, Field(ge=1, le=12)]] | None = Field(
        None,
        min_length=1,
        max_length=12,
        title="Other months",
        description="Consecutive months to use in place of the season, such as 11, 12, 1.",
    )

    @field_validator("months")
    @classmethod
    def _consecutive(cls, months: list[int] | None) -> list[int] | None:
        if any((later - month) % 12 != 1 for month, later in pairwise(months or [])):
            raise ValueError("must be consecutive months, such as [11, 12, 1]")
        return months

    @property
    def calendar_months(self) -> list[int]:
        first = (MONTH_INITIALS * 2).index(self.season)
        return self.months or [(first + offset) % 12 + 1 for offset in range(len(self.season))]


class SeasonalMean(_OfSeason):
    """Average one season of each year. A winter belongs to the year in which it ends."""

    model_config = ConfigDict(title="Seasonal mean")
    step: Literal["seasonal_mean"]
    max_missing: MaxMissing = 0


class SeasonalSum(_OfSeason):
    """Add up one season of each year. A winter belongs to the year in which it ends."""

    model_config = ConfigDict(title="Seasonal sum")
    step: Literal["seasonal_sum"]
    max_missing: MaxMissingInSum = 0


class Anomaly(SpecModel):
    """Subtract a base period's mean: for monthly or quarterly data, each month's or quarter's."""

    model_config = ConfigDict(title="Anomaly")
    step: Literal["anomaly"]
    start: PeriodText = Field("1961", title="From", description="The base period's first year.")
    end: PeriodText = Field("1990", title="To", description="The base period's last year.")


class Deseasonalize(SpecModel):
    """Subtract the mean seasonal cycle, keeping the level and the trend."""

    model_config = ConfigDict(title="Remove the seasonal cycle")
    step: Literal["deseasonalize"]


class Log(SpecModel):
    """Take natural logarithms, so that a slope is a growth rate."""

    model_config = ConfigDict(title="Logarithm")
    step: Literal["log"]


class Difference(SpecModel):
    """Take the change from an earlier period."""

    model_config = ConfigDict(title="Difference")
    step: Literal["difference"]
    lag: Integer = Field(
        1, ge=1, title="Lag", description="Periods back: 12 gives a month's change over a year."
    )


class Scale(SpecModel):
    """Multiply by a factor, then add an offset."""

    model_config = ConfigDict(title="Scale")
    step: Literal["scale"]
    factor: float = Field(1.0, title="Factor", description="Every value is multiplied by this.")
    offset: float = Field(0.0, title="Offset", description="This is added afterwards.")
    units: str | None = Field(
        None, max_length=60, title="Units", description="The units of the scaled series."
    )

    @field_validator("factor")
    @classmethod
    def _not_zero(cls, factor: float) -> float:
        if factor == 0:
            raise ValueError("must not be 0, which would erase the series")
        return factor


class Interpolate(SpecModel):
    """Fill short gaps along a straight line. Every result says which periods were filled."""

    model_config = ConfigDict(title="Interpolate short gaps")
    step: Literal["interpolate"]
    max_gap: Integer = Field(
        3,
        ge=1,
        le=LONGEST_FILL,
        title="Longest gap",
        description="In periods. Longer gaps stay open.",
    )
    seasonal: bool = Field(
        False,
        title="Follow the seasons",
        description="If the series has a seasonal cycle, add it to the straight line.",
    )


class Window(SpecModel):
    """Keep only part of the series, for the steps that follow."""

    model_config = ConfigDict(title="Window")
    step: Literal["window"]
    start: PeriodText | None = Field(None, title="From", description="The first period to keep.")
    end: PeriodText | None = Field(None, title="To", description="The last period to keep.")


class Exclude(SpecModel):
    """Leave out the values of some periods, such as a typing slip. They become gaps."""

    model_config = ConfigDict(title="Exclude periods")
    step: Literal["exclude"]
    periods: list[PeriodText] = Field(
        [],
        max_length=10_000,
        title="Periods",
        description="Such as 2018, 1998-12. A year stands for all of its values.",
    )


def _el_nino() -> list[Any]:
    return [{"catalog": "soi"}]


class Filter(SpecModel):
    """Regress out modes of natural variability, as Kim et al. (2017) do, and keep the level."""

    model_config = ConfigDict(title="Filter out modes of variability")
    step: Literal["filter"]
    modes: "SeriesList" = Field(
        default_factory=_el_nino,
        validate_default=True,
        title="Modes",
        description="The series to regress out. Finer ones are averaged to this one's frequency.",
    )
    lags: Literal["bic", "bic_subset"] | list[Lag | list[Lag]] = Field(
        "bic",
        title="Lags",
        description="bic chooses one lag for each mode; bic_subset chooses any number, or none. "
        "Or give a lag for each mode, in periods.",
    )
    max_lag: Lag = Field(3, title="Longest lag", description="The longest that BIC considers.")
    trend: bool = Field(
        False,
        title="Fit a trend too",
        description="Keeps a mode from taking the credit for the trend. The trend is not removed.",
    )
    lags_from: "SeriesList | None" = Field(
        None,
        title="Choose lags on",
        description="BIC is summed over these series in place of this one. Filters that name the "
        "same ones share their lags.",
    )

    @model_validator(mode="after")
    def _lags_for_each_mode(self) -> Self:
        if not self.modes:
            raise InputError("The filter needs a mode. Add one, or remove the step.", "modes")
        lags = self.lags
        if not isinstance(lags, str) and len(lags) != len(self.modes):
            raise InputError(
                f"The filter needs one entry in “lags” for each mode: {len(self.modes)}, and it "
                f"has {len(lags)}. Give a lag or a list of lags for each, or “bic”.",
                "lags",
            )
        return self

    @property
    def fixed_lags(self) -> list[list[int]]:
        """Each mode's lags; empty if BIC is to choose them."""
        if isinstance(self.lags, str):
            return []
        return [sorted(set(own)) if isinstance(own, list) else [own] for own in self.lags]


PlainStep = (
    AnnualMean
    | QuarterlyMean
    | MonthlyMean
    | SeasonalMean
    | BlockMean
    | AnnualSum
    | SeasonalSum
    | AnnualMax
    | AnnualMin
    | Anomaly
    | Deseasonalize
    | Log
    | Difference
    | Scale
    | Interpolate
    | Window
    | Exclude
)
Step = Annotated[PlainStep | Filter, Field(discriminator="step")]
