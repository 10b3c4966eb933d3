"""The view of a `common_breaks` result."""

from dataclasses import replace

from trendbreak.analyses.common_breaks import charts, tables
from trendbreak.analyses.common_breaks.result import CommonBreaksResult
from trendbreak.presentation.citations import KIM_OKA_ESTRADA_PERRON
from trendbreak.presentation.noise import SLOW_NOISE_ACCOUNT
from trendbreak.presentation.view import Account, View, view_of
from trendbreak.results import Result

MODEL = "y_{it} = μ_{i} + β_{i}t + Σ_{j} δ_{ij} max(t − k_{ij}, 0) + u_{it}"

ACCOUNT = Account(
    formulas=[MODEL, "LR = T (log |Σ(restricted dates)| − log |Σ(free dates)|)"],
    paragraphs=[
        "Each series is a chain of straight lines, and the noise may be correlated across series "
        "and over time. The dates k minimise the determinant of the residuals' covariance Σ, once "
        "freely and once under the hypothesis. LR measures what the hypothesis costs in fit. The "
        "Wald tests ask how far the free dates lie from it, in standard errors.",
        "The bootstrap adds simulated noise to the restricted trends, and searches all dates again "
        "in every draw, by a local search where they have many combinations. The confidence set "
        "for a lag holds every lag that this test does not reject. The tests take the number of "
        "breaks as given, and a common date is no proof of a cause.",
    ],
    citation=KIM_OKA_ESTRADA_PERRON,
)

_NOISES = {
    "short": [
        "As in the paper, the noise is a bias-corrected vector autoregression. It has a short "
        "memory, so slow natural swings can pass for breaks."
    ],
    "slow": [
        SLOW_NOISE_ACCOUNT,
        "Several series are first split into uncorrelated mixes, from the fastest to the slowest, "
        "and each mix gets its own noise. So the series may share their swings and not their "
        "weather.",
    ],
}


def with_noise(account: Account, result: Result) -> Account:
    told = _NOISES[result.spec.get("noise", "short")]
    return replace(account, paragraphs=[*account.paragraphs, *told])


def present(result: CommonBreaksResult) -> View:
    return view_of(
        result,
        [
            charts.fits(result),
            charts.surface(result),
            charts.lag_profile(result),
            charts.distribution(result, result.bootstrap, result.tests.lr.statistic or 0.0),
            *charts.noise_paths(result, result.slow_noise, "at the free dates"),
        ],
        [
            tables.tests(result),
            tables.dates(result),
            tables.slopes(result, result.breaks, "Slopes at the free dates"),
        ],
        with_noise(ACCOUNT, result),
        _methods(result),
    )


def _methods(result: CommonBreaksResult) -> str:
    has_sets = result.lag or any(one.confidence_set for one in result.breaks)
    return (
        "We fitted joined linear trends to the series as one system, and tested the hypothesis "
        f"that {result.null_hypothesis} by the bootstrap likelihood-ratio test of Kim et al. "
        "(2017)." + " Confidence sets invert that test." * bool(has_sets)
    )
