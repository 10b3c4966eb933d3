"""What the `robust_break` analysis finds. Slopes are per decade."""

from typing import Literal

from analytics.robust_break.models import Alternative, Hypothesis, Statistic, TestForm, TestName
from trendbreak.results import Record, Result, SlowNoiseSummary

Bounds = tuple[float, float]


class ShiftTest(Record):
    """`statistic` is `unscaled` with exp(−bJ) applied, at the spec's level.

    `p_bound` marks a p-value at the end of its table: the true one is at most, or at least, that.
    The union's statistic is −log₁₀ of the smaller of its two members' p-values.
    """

    name: TestName
    form: TestForm
    hypothesis: Hypothesis
    alternative: Alternative
    unscaled: float
    b: float
    statistic: float
    critical_value: float
    rejects: bool
    p_value: float
    p_bound: Literal["at_most", "at_least"] | None
    p_error: float


class OrdinaryWald(Record):
    """The test that takes the noise as independent and the date as given."""

    statistic: float
    p_value: float


class Growth(Record):
    """A slope of a logged series, in percent a year."""

    estimate: float
    interval: Bounds | None


class Coefficient(Record):
    """One level or slope, by the statistic `name`. An interval too wide to hold is null."""

    parameter: str
    name: Statistic
    estimate: float
    interval: Bounds | None
    growth_per_year: Growth | None


class DatePath(Record):
    """A scaled statistic at each candidate date from `start` on, and its Sup test's line."""

    name: Statistic
    start: str
    values: list[float]
    critical_value: float


class Noise(Record):
    autocorrelation: float
    persistence: Literal["weak", "moderate", "strong"]


class Power(Record):
    """Each statistic's rate of rejection at `multiples` of the fitted shift, in similar noise.

    `j_p_value` is the share of the simulated series whose J is as large as the data's.
    """

    multiples: list[float]
    rates: dict[TestName, list[float]]
    j_p_value: float

    @property
    def is_too_calm(self) -> bool:
        """The data swing more than the simulated noise, so the rates flatter PS and PSW."""
        return self.j_p_value < 0.05


class Tables(Record):
    """Where the critical values come from. They also hold in `slow_draws` paths of slow noise."""

    shipped: bool
    replications: int
    slow_draws: int | None = None


class OtherNoises(Record):
    """The p-value of the verdict's test under the choice of noise that the spec did not make, and
    that of least squares in slow noise alone, with a random walk ruled out.
    """

    p_value: float
    without_walks: float


class RobustBreakResult(Result):
    date: str
    j: float
    j_at_date: float
    named_test: ShiftTest
    tests: list[ShiftTest]
    partial_tests: list[ShiftTest]
    t_tests: list[ShiftTest]
    ordinary_wald: OrdinaryWald
    intervals: list[Coefficient]
    paths: list[DatePath]
    fitted: list[float]
    noise: Noise
    power: Power | None
    tables: Tables
    other_noises: OtherNoises | None = None
    slow_noise: SlowNoiseSummary | None = None
