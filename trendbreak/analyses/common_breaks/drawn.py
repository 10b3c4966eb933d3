"""What a system's result keeps of its bootstrap and of its noise."""

from typing import TYPE_CHECKING

from analytics.arrays import Floats, Ints
from analytics.autoregression import Autoregression
from analytics.common_breaks.bootstrap import SystemWorld, fitted_terms
from analytics.common_breaks.restrictions import free_space
from analytics.common_breaks.search import IN_DRAWS, is_exhaustive
from analytics.draws import simulated_critical_value
from analytics.noise.stacks import StackedNoise
from trendbreak.analyses.common_breaks.result import Bootstrap
from trendbreak.noise import summaries_of
from trendbreak.results import SlowNoiseSummary

if TYPE_CHECKING:
    from trendbreak.analyses.common_breaks.problem import SystemProblem


def bootstrap_record(
    papers: SystemWorld, ratios: Floats, level: float, p_short_noise: float | None = None
) -> Bootstrap:
    """`papers` is the world with the paper's VAR, whether or not it made the `ratios`."""
    assert isinstance(papers.noise, Autoregression)
    return Bootstrap(
        ratios=ratios.tolist(),
        critical_value=simulated_critical_value(ratios, level),
        ar_order=papers.noise.order,
        largest_root=papers.noise.largest_root,
        exhaustive=is_exhaustive(papers.system, free_space(papers.system), IN_DRAWS),
        p_short_noise=p_short_noise,
    )


def noise_summaries(
    problem: "SystemProblem", noise: StackedNoise | None, dates: Ints
) -> list[SlowNoiseSummary]:
    """One for each series, of the noise that was fitted to the residuals at `dates`."""
    if noise is None:
        return []
    regressors = fitted_terms(problem.system, dates, estimated=False)
    times, residuals = problem.series[0].years, problem.residuals(dates).T
    return summaries_of(noise, times, residuals, regressors, problem.scales, problem.spec.seed)
