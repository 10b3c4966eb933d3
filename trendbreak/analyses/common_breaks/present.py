"""The view of a `common_breaks` result."""

from trendbreak.analyses.common_breaks import charts, tables
from trendbreak.analyses.common_breaks.result import CommonBreaksResult
from trendbreak.presentation.citations import KIM_OKA_ESTRADA_PERRON
from trendbreak.presentation.view import Account, View, view_of

MODEL = "y_{it} = μ_{i} + β_{i}t + Σ_{j} δ_{ij} max(t − k_{ij}, 0) + u_{it}"

ACCOUNT = Account(
    formulas=[MODEL, "LR = T (log |Σ(restricted dates)| − log |Σ(free dates)|)"],
    paragraphs=[
        "Each series is a chain of straight lines, and the noise may be correlated across series "
        "and over time. The dates k minimise the determinant of the residuals' covariance Σ, once "
        "freely and once under the hypothesis. LR measures what the hypothesis costs in fit. The "
        "Wald tests ask how far the free dates lie from it, in standard errors.",
        "The bootstrap adds noise from a bias-corrected vector autoregression to the restricted "
        "trends, and searches all dates again in every draw. The confidence set for a lag holds "
        "every lag that this test does not reject. The tests take the number of breaks as given, "
        "and a common date is no proof of a cause.",
    ],
    citation=KIM_OKA_ESTRADA_PERRON,
)


def present(result: CommonBreaksResult) -> View:
    return view_of(
        result,
        [
            charts.fits(result),
            charts.surface(result),
            charts.lag_profile(result),
            charts.distribution(result, result.bootstrap, result.tests.lr.statistic or 0.0),
        ],
        [
            tables.tests(result),
            tables.dates(result),
            tables.slopes(result, result.breaks, "Slopes at the free dates"),
        ],
        ACCOUNT,
    )
