"""Slow noise in words and in a figure, the same for every analysis."""

import numpy as np

from trendbreak.presentation import palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.result_data import ResultData, SlowNoiseSummary

SLOW_NOISE_ACCOUNT = (
    "Climate swings slowly, over decades, and a fitted trend absorbs most of those swings, so its "
    "residuals look calmer than the noise is. Slow noise allows for that. It is the sum of a fast "
    "and a slow random process. Many such models are weighted by how well they fit the residuals, "
    "and the estimates, which stay the papers' own, are judged against all of them."
)

_FAINT = 0.05
_DOMINANT = 0.45


def described(summary: SlowNoiseSummary) -> str:
    if summary.slow_share < _FAINT:
        return "The noise shows little sign of slow swings."
    strength = "Much" if summary.slow_share > _DOMINANT else "Some"
    years = max(round(float(f"{summary.slow_years:.1g}")), 1)
    return (
        f"{strength} of the noise, about {round(20 * summary.slow_share) * 5}%, may be slow swings "
        f"that fade over some {words.plural(years, 'year')}."
    )


def papers_disagree(their_conclusion: str) -> str:
    """`their_conclusion` completes “The papers' treatment of the noise …”, as “finds 3 breaks”."""
    return (
        f"The papers' treatment of the noise {their_conclusion}, because it does not allow for "
        "slow natural swings."
    )


def paths_chart(
    result: ResultData, summary: SlowNoiseSummary | None, index: int = 0
) -> Chart | None:
    """The residuals of series `index`, above simulated paths on the same scale."""
    if summary is None:
        return None
    units = result.data[index].units
    averaged = " Values are averaged in runs." * (len(summary.times) < result.sample.observations)
    chart = Chart(
        f"noise-paths-{index}" if index else "noise-paths",
        "The residuals among paths of the fitted noise",
        y=f"Residuals and paths ({units})" if units else "Residuals and paths",
        caption=f"{described(summary)} The grey paths hold no change. If the residuals could pass "
        f"for one of them, the noise is modelled well.{averaged}",
        calendar=result.sample,
        height=400,
    )
    rows = np.array([summary.residuals, *summary.paths])
    apart = float(np.quantile(np.ptp(rows, axis=1), 0.75))
    for place, row in enumerate(rows):
        name, colour = ("Fitted noise", palette.GREY) if place else ("Residuals", palette.FIT)
        label = f"{name} {place}" if place > 1 else name
        chart.line(summary.times, row - place * apart, label, colour, width=1.2, legend=place < 2)
    return chart
