"""What the `saturation` analysis finds. A date is the first period that an indicator affects."""

from trendbreak.results import Record, Result, SlowNoiseSummary


class SearchedShape(Record):
    """`profile` is null for a shape that lasts to the end of the sample."""

    name: str
    title: str
    profile: list[float] | None
    volcanic: bool


class Indicator(Record):
    """`coefficient` multiplies the shape, per period for a trend. An exact fit has no `t`.

    `clear` marks those that pass a test allowing for every date tried and for red noise.
    `power` is equation 24 for an indicator 0, 1, … periods off the date. `settled_size` is what
    a step or a change of slope grows to through the lags.
    """

    shape: str
    date: str
    coefficient: float
    t: float | None
    standard_error: float
    corrected_coefficient: float | None
    peak: float | None
    clear: bool
    near_dates: list[str]
    power: list[float] | None
    detection_frequency: float | None
    detection_frequency_within_one: float | None
    eruption: str | None
    eruption_year: int | None
    settled_size: float | None = None

    @property
    def cooling(self) -> bool:
        return self.peak is not None and self.peak < 0


class ChosenTerms(Record):
    """The lags and the background trend that every model kept, whether given or chosen.

    `bends` are the evenly spaced changes of slope that let the trend follow a curve.
    """

    ar: int
    trend: bool
    bends: int


class ForcedTerm(Record):
    name: str
    coefficient: float
    standard_error: float


class Chance(Record):
    """The indicators that the search keeps in noise like the record's. With no draws, a formula."""

    expected: float
    standard_error: float | None
    draws: int
    p_value: float | None


class Noise(Record):
    """Of what the clear indicators leave. `suggested_ar` is null if it needs no more lags."""

    autocorrelation: float
    ar_order: int
    suggested_ar: int | None


class Diagnostic(Record):
    """`set_aside`: it failed in the general model, so it could not guide the search."""

    name: str
    statistic: float
    p_value: float
    set_aside: bool


class Encompassing(Record):
    """How many blocks of indicators, each added whole, improve the model significantly at α."""

    blocks: int
    rejected: int


class Step(Record):
    """One stage of the split-half search. Dates are listed once, whatever their shapes."""

    title: str
    included: list[str]
    retained: list[str]
    fitted: list[float | None]


class Detection(Record):
    """Figure 8: for each period, the share of noisy copies with an indicator there."""

    draws: int
    noise: float
    frequencies: list[float]


class ListedEruption(Record):
    """`cooling` is the date of the nearest one within the tolerance, or null if it was missed."""

    year: int
    name: str
    size: float | None
    cooling: str | None


class Agreement(Record):
    """`covered` is the share of all periods that lie within the tolerance of an eruption."""

    tolerance: int
    detected: int
    unexplained: int
    potency: float | None
    gauge: float | None
    covered: float


class Epochs(Record):
    """The superposed epoch analysis. `chance_low` and `chance_high` come from random dates."""

    eruptions: int
    lags: list[int]
    mean: list[float]
    deviation: list[float]
    chance_low: list[float] | None
    chance_high: list[float] | None


class Comparison(Record):
    """`p_value` is the chance that as many coolings at random dates would match an eruption."""

    title: str
    source: str
    size_name: str
    eruptions: list[ListedEruption]
    agreement: list[Agreement]
    missed: list[int]
    unexplained: list[str]
    epochs: Epochs | None
    p_value: float | None = None


class Errors(Record):
    """Root mean squared errors of the three forecasts."""

    indicator: float
    autoregression: float
    robust: float


class EventForecast(Record):
    """One-step forecasts of the periods after `date`."""

    date: str
    actual: list[float]
    indicator: list[float]
    autoregression: list[float]
    robust: list[float]
    rmse: Errors


class Forecasts(Record):
    """`listed`: the dates are the eruption list's, and not the coolings that were found."""

    shape: str
    listed: bool
    events: list[EventForecast]
    rmse: Errors


class SaturationResult(Result):
    ssr: float
    sigma: float
    indicators: list[Indicator]
    shapes: list[SearchedShape]
    forced: list[ForcedTerm]
    fitted: list[float | None]
    settled: bool
    steady_trend: bool
    chance: Chance | None
    noise: Noise | None
    diagnostics: list[Diagnostic]
    encompassing: Encompassing | None
    steps: list[Step] | None
    detection: Detection | None
    comparison: Comparison | None
    forecasts: Forecasts | None
    terms: ChosenTerms | None = None
    slow_noise: SlowNoiseSummary | None = None
