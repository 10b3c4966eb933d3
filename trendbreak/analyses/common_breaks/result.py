"""What the `common_breaks` analysis finds. Slopes are per decade, and lags are in periods."""

from pydantic import Field

from trendbreak.results import Record, Result, SlowNoiseSummary


class Test(Record):
    """A Wald statistic is null where its covariance matrix is not positive definite."""

    statistic: float | None
    p_asymptotic: float | None
    p_bootstrap: float | None


class Tests(Record):
    lr: Test
    gls_wald: Test
    ols_wald: Test


class Break(Record):
    """`series` and `index` count from 0; `name` is how the verdict speaks of the break."""

    series: int
    index: int
    name: str
    date: str
    slope_before: float
    slope_after: float
    normal_interval: tuple[str, str] | None = None
    confidence_set: list[str] | None = None


class LagSet(Record):
    """The lags of `second` after `first`, which index `breaks`, that the LR test keeps."""

    first: int
    second: int
    estimate: int
    confidence_set: list[int]
    lags: list[int]
    ratios: list[float]
    critical_values: list[float]


class Surface(Record):
    """The LR against pairs of dates: a row for each of `second_dates`.

    The joint confidence region is where it is at most `critical_value`.
    """

    first: int
    second: int
    first_dates: list[str]
    second_dates: list[str]
    ratios: list[list[float | None]]
    critical_value: float


class Bootstrap(Record):
    """The LR in each draw, and the paper's VAR.

    With slow noise the VAR makes only the draws for `p_short_noise`, the p-value that the paper's
    treatment gives. It comes from as few draws as settle its conclusion.
    """

    ratios: list[float]
    critical_value: float
    ar_order: int
    largest_root: float
    exhaustive: bool
    p_short_noise: float | None = None


class CommonBreaksResult(Result):
    dates: list[list[str]]
    restricted_dates: list[list[str]]
    separate_dates: list[list[str]]
    exhaustive: bool
    null_hypothesis: str
    degrees_of_freedom: int
    tests: Tests
    breaks: list[Break]
    fitted: list[list[float]]
    restricted_fitted: list[list[float]]
    bootstrap: Bootstrap | None
    lag: LagSet | None
    surface: Surface | None
    slow_noise: list[SlowNoiseSummary] = Field(default_factory=list)
