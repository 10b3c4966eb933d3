"""The view of a `trend` result."""

from dataclasses import replace

from trendbreak.analyses.trend import charts, tables
from trendbreak.analyses.trend.result import TrendResult
from trendbreak.presentation.citations import KIM_OKA_ESTRADA_PERRON
from trendbreak.presentation.noise import SLOW_NOISE_ACCOUNT, paths_chart
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=["y_{t} = μ + βt + Σ_{j} δ_{j} max(t − k_{j}, 0) + u_{t}"],
    paragraphs=[
        "The trend is a chain of straight lines that meet at the break dates k. A date is the "
        "last period of the old slope. The dates are those with the least sum of squared "
        "residuals among all that leave each segment its minimum length.",
        "A date's confidence set holds every date whose likelihood ratio lies under a critical "
        "value. That value comes from a bootstrap that imitates the noise's serial correlation "
        "and estimates the dates again in every draw. The paper's normal interval stands beside "
        "it, and is too short in samples of the usual length.",
    ],
    citation=KIM_OKA_ESTRADA_PERRON,
)


_JUMPS = {
    "jump": (
        "y_{t} = μ + βt + Σ_{j} γ_{j} 1(t > k_{j}) + u_{t}",
        "one slope whose level shifts",
    ),
    "both": (
        "y_{t} = μ + βt + Σ_{j} [γ_{j} + δ_{j} (t − k_{j})] 1(t > k_{j}) + u_{t}",
        "straight lines whose level and slope change",
    ),
}
_JUMP_ACCOUNT = (
    "The trend is {} after the break dates k. The dates are those with the least sum of squared "
    "residuals among all that leave each segment its minimum length, and a date's confidence set "
    "comes from a bootstrap of its likelihood ratio. In slow noise a jump is tested after the "
    "noise's memory is filtered out, because only its sharpness tells it from a swing."
)
_REAL_RECORDS = (
    "Gaps are fitted around, and nothing is interpolated. A seasonal cycle is estimated with the "
    "trend. Stated errors weigh each value by the inverse of its variance, natural noise included."
)


def present(result: TrendResult) -> View:
    return view_of(
        result,
        [
            charts.fit(result),
            charts.date_profiles(result),
            charts.slopes(result),
            charts.residuals(result),
            paths_chart(result, result.slow_noise),
            charts.residual_autocorrelation(result),
        ],
        [tables.segments(result), tables.breaks(result), tables.selection(result)],
        _account(result),
        _methods(result),
    )


def _account(result: TrendResult) -> Account:
    account = ACCOUNT
    if jumps := _JUMPS.get(result.spec.get("change", "bend")):
        account = replace(account, formulas=[jumps[0]], paragraphs=[_JUMP_ACCOUNT.format(jumps[1])])
    more = [SLOW_NOISE_ACCOUNT] * bool(result.slow_noise) + [_REAL_RECORDS]
    return replace(account, paragraphs=[*account.paragraphs, *more])


def _methods(result: TrendResult) -> str:
    jumps = _JUMPS.get(result.spec.get("change", "bend"))
    shape = jumps[1] if jumps else "straight lines that meet"
    squares = "least squares weighted by the stated errors" if result.weights else "least squares"
    season = ", together with a seasonal cycle" * bool(result.season)
    if result.spec["dates"]:
        return f"We fitted {shape} at given dates{season}, by {squares} (Kim et al. 2017)."
    search = "an exact" if result.exhaustive else "a local"
    counted = " Sequential bootstrap tests chose the number of breaks."
    return (
        f"We fitted {shape} at unknown dates{season}, by {squares} with {search} search over the "
        "dates (Kim et al. 2017)."
    ) + counted * any(row.p_bootstrap for row in result.selection or [])
