"""The view of a `mean_variance` result."""

from dataclasses import replace

from trendbreak.analyses.mean_variance import charts, tables
from trendbreak.analyses.mean_variance.result import MeanVarianceResult
from trendbreak.presentation import words
from trendbreak.presentation.citations import PERRON_YAMAMOTO_ZHOU
from trendbreak.presentation.noise import SLOW_NOISE_ACCOUNT, paths_chart
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[
        "y_{t} = x_{t}′β + z_{t}′δ_{j} + u_{t},   var(u_{t}) = σ_{i}^{2}",
        "log L = −½ [Σ_{i} N_{i} log σ̂_{i}^{2} + T (log 2π + 1)]",
    ],
    paragraphs=[
        "The coefficients δ change at m dates and the variance at n dates, which may be the same "
        "or different. A change of either kind can pass for the other, so all dates are estimated "
        "together, by maximising a normal likelihood. The errors need not be normal.",
        "Each test compares the best fit with and without breaks of one kind, while allowing for "
        "the other kind.",
    ],
    citation=PERRON_YAMAMOTO_ZHOU,
)


_SLOW_TESTS = (
    "In slow noise a shift is told from a swing by its sharpness, so its likelihood ratio is "
    "taken on whitened data and compared with those of simulated noise. The variance is tested on "
    "what whitening and a smooth curve leave, by shuffling it in blocks of time, so that neither "
    "a trend nor a few extreme years pass for a change in variability."
)
_SHORT_TESTS = (
    "Tests of the variance are corrected for fat tails and clustered volatility. The verdict on "
    "the coefficients uses the Wald test that is robust to serial correlation, because red noise "
    "fools the plain likelihood ratio. The paper's limit theory does not cover a trend, so with "
    "one the p-values come from a bootstrap."
)


def present(result: MeanVarianceResult) -> View:
    on_noise = [SLOW_NOISE_ACCOUNT, _SLOW_TESTS] if result.is_slow else [_SHORT_TESTS]
    return view_of(
        result,
        [
            charts.regimes(result),
            charts.variance_steps(result),
            paths_chart(result, result.slow_noise),
            charts.grid_of_tests(result),
        ],
        [
            tables.breaks(result),
            tables.selection(result),
            tables.coefficients(result),
            tables.variances(result),
            tables.tests(result),
            tables.papers_tests(result),
        ],
        replace(ACCOUNT, paragraphs=[*ACCOUNT.paragraphs, *on_noise]),
        methods=_methods(result),
    )


def _methods(result: MeanVarianceResult) -> str:
    terms = ["a constant", *["a linear trend"] * result.trend]
    counts = {"lag": result.spec["ar"], "other series": len(result.spec["regressors"])}
    terms += [words.plural(n, noun, noun.rstrip("s") + "s") for noun, n in counts.items() if n]
    sentences = [
        f"We regressed the series on {words.listed(terms)}, and dated breaks in the coefficients "
        "and in the error variance jointly by quasi-maximum likelihood (Perron, Yamamoto and Zhou "
        "2020)."
    ]
    if result.spec["trend"] == "auto":
        sentences.append("Whether to keep a trend was decided by marginal likelihood.")
    if result.spec["draws"] or not (result.is_slow or result.bootstrap_reason):
        sentences.append(
            "Breaks in the coefficients were tested by a whitened likelihood ratio against "
            "simulated noise, and breaks in the variance by block permutation of the innovations."
            if result.is_slow
            else "Breaks in the coefficients were tested by the robust Wald statistic, and breaks "
            "in the variance by the corrected likelihood ratio."
        )
        sentences.append("Their numbers were chosen by sequential tests." * bool(result.selection))
    return " ".join(filter(None, sentences))
