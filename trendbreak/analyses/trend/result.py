"""What the `trend` analysis finds. Slopes are per decade; a bootstrap's fields may be null."""

from pydantic import Field

from trendbreak.results import Record, Result, SlowNoiseSummary

Interval = tuple[float, float]


class DateProfile(Record):
    """The likelihood ratio against each candidate date, from `start` on.

    `exact` says that every ratio up to the critical value is proved; others may be a little off.
    """

    start: str
    ratios: list[float]
    critical_value: float | None
    exact: bool = False


class Break(Record):
    """`jump` is how far the level shifts, and null for a bend.

    `gap` is the run of missing periods that the date falls in, or that follows it at once. At
    irregular times it is the observations on either side of a long step next to the date.
    """

    date: str
    confidence_set: list[str] | None
    normal_interval: tuple[str, str] | None
    normal_interval_clipped: bool
    profile: DateProfile | None
    slope_change: float
    slope_change_interval: Interval | None
    slope_change_interval_known_dates: Interval | None
    jump: float | None = None
    jump_interval: Interval | None = None
    gap: tuple[str, str] | None = None


class Segment(Record):
    """`interval` allows for the dates having been estimated; `interval_known_dates` does not.

    Without draws, `interval` is a normal approximation, as is the band.
    """

    start: str
    end: str
    slope: float
    interval: Interval | None
    interval_known_dates: Interval | None


class CountEvidence(Record):
    """One number of breaks: its fit, and the test of it against more."""

    breaks: int
    dates: list[str]
    ssr: float
    bic: float | None
    lwz: float | None
    bic_autoregressive: float | None = None
    statistic: float | None
    p_bootstrap: float | None


class Band(Record):
    low: list[float]
    high: list[float]


class Noise(Record):
    """What the intervals assume of the residuals."""

    bandwidth: float
    long_run_variance: float
    autocorrelation: float
    ar_order: int | None
    block_length: int | None
    near_unit_root: bool = False


class TrendResult(Result):
    """`fitted`, `band` and `season` have a value for every period, gaps included.

    `fitted` leaves the season out. `weights` are those of a fit by stated errors, with mean 1.
    """

    ssr: float
    exhaustive: bool
    breaks: list[Break]
    segments: list[Segment]
    selection: list[CountEvidence] | None
    fitted: list[float]
    band: Band | None
    noise: Noise
    noise_free: bool = False
    exhaustive_draws: bool | None = None
    outliers: list[str] = Field(default_factory=list)
    season: list[float] | None = None
    weights: list[float | None] | None = None
    slow_noise: SlowNoiseSummary | None = None
