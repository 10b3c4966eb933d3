"""What the `mean_variance` analysis finds, in the series' own units."""

from typing import Literal

from pydantic import Field

from trendbreak.results import Record, Result, SlowNoiseSummary

Subject = Literal["coefficients", "variance", "both"]


class BreakTest(Record):
    """`m` and `n` are the alternative's counts, the most for UDmax, and the null's for seq.

    `name` is that of the paper's testing problem, and `noise` what the test is judged against.
    `p_value` and `critical_value` are the bootstrap's where it is used, else the limit's. They are
    null where the limit does not hold and there are no draws. `weighted` and `unweighted` are the
    paper's own forms of `sup_wald_3` with n > 0, and otherwise null.
    """

    name: str
    subject: Subject
    m: int
    n: int
    statistic: float
    p_value: float | None
    critical_value: float | None
    p_asymptotic: float | None
    p_bootstrap: float | None
    weighted: float | None
    unweighted: float | None
    exhaustive: bool
    noise: Literal["slow", "short"] = "short"


class SelectionStep(Record):
    """`breaks` is the number of breaks of the test's subject that stands after it."""

    test: BreakTest
    rejects: bool
    breaks: int


class Break(Record):
    kind: Literal["coefficients", "variance"]
    date: str
    confidence_set: list[str]


class Coefficient(Record):
    """A trend's is per decade."""

    name: str
    value: float
    standard_error: float
    fixed: bool


class CoefficientRegime(Record):
    """`mean` is the series' own average over the regime."""

    start: str
    end: str
    mean: float
    coefficients: list[Coefficient]


class VarianceRegime(Record):
    start: str
    end: str
    variance: float
    standard_error: float


class MeanVarianceResult(Result):
    """`fitted`, `level` and `spread` begin after the `ar` periods that serve only as lags.

    `level` is the regression without those lags, and `spread` the standard deviation around it.
    `trend` says whether the regression has one. With slow noise, `papers_tests` are the paper's
    own tests, with p-values from its limit theory.
    """

    coefficient_dates: list[str]
    variance_dates: list[str]
    variances: list[float]
    log_likelihood: float
    ssr: float
    exhaustive: bool
    shortest_regime: int
    tests: list[BreakTest]
    selection: list[SelectionStep] | None
    bootstrap_reason: str | None
    breaks: list[Break]
    coefficient_regimes: list[CoefficientRegime]
    variance_regimes: list[VarianceRegime]
    fitted: list[float]
    level: list[float]
    spread: list[float]
    trend: bool = False
    slow_noise: SlowNoiseSummary | None = None
    papers_tests: list[BreakTest] = Field(default_factory=list)

    @property
    def is_slow(self) -> bool:
        return self.spec.get("noise") == "slow"
