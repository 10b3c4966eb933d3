"""Each statistic's distribution under its own null, where the limit theory does not hold."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.autoregression import projecting_out
from analytics.compiled import compiled
from analytics.draws import map_draws
from analytics.errors import InputError
from analytics.mean_variance.fit import Fit
from analytics.mean_variance.problems import JointProblem
from analytics.mean_variance.regression import Regression, by_period
from analytics.mean_variance.search import DrawModels
from analytics.mean_variance.statistics import Statistics
from analytics.noise.choice import Resampling, fit_noise
from analytics.observations import Observations

_EXPLODED = 1e4
_SECONDS_TO_SEARCH = 5e-4
_SECONDS_FOR_A_VALUE = 5e-7


class NullWorld:
    """Draws of a fitted model, with short noise like its standardised residuals."""

    def __init__(self, fit: Fit, seed: Sequence[int]) -> None:
        regression = fit.regression
        self._fit = fit
        self._lagged = np.flatnonzero([term.lag for term in regression.terms])
        residuals, design = fit.standardised_residuals, fit.weighted_design
        self._noise = fit_noise(
            Observations.evenly(residuals),
            residuals,
            design,
            Resampling(noise="short"),
            detrend=projecting_out(design),
            stream=seed,
            least_order=0 if len(self._lagged) else 1,
        )
        positions = [fit.positions(j) for j in range(fit.partition.counts.m + 1)]
        by_regime = fit.coefficients[np.array(positions)]
        # A lag's column may be scaled apart from y's, so a change in y reaches it in proportion.
        self._reach = regression.scales[-1] / regression.scales[self._lagged]
        self._feedback = np.ascontiguousarray(
            by_period(by_regime[:, self._lagged], fit.partition.coefficient, len(regression))
            * self._reach
        )

    def draw(self, generator: np.random.Generator) -> Regression:
        fit, regression = self._fit, self._fit.regression
        errors = self._noise.simulate(generator, 1)[0] * fit.deviations
        lags = np.array([regression.terms[column].lag for column in self._lagged], dtype=np.int64)
        change = _propagated(errors - fit.residuals, self._feedback, lags)
        columns = regression.columns.copy()
        columns[:, -1] += change
        for column, lag, reach in zip(self._lagged, lags, self._reach, strict=True):
            columns[lag:, column] += reach * change[:-lag]
        return regression.with_columns(columns)


@compiled
def _propagated(shocks: Floats, feedback: Floats, lags: Ints) -> Floats:
    """How far y moves from the data when its errors move by `shocks` e: d_t = e_t + Σ a_tl d_t−l.

    a_tl is the `feedback`, the coefficient in period t of the lag l.
    """
    change = shocks.copy()
    for t in range(len(change)):
        for index, lag in enumerate(lags):
            if t >= lag:
                change[t] += feedback[t, index] * change[t - lag]
    return change


def statistics_of_draw(
    observed: Statistics, world: Regression, problems: Sequence[JointProblem]
) -> list[float]:
    """A draw that cannot be tested counts as infinite, and so never against the null."""
    if not np.abs(world.y).max() < _EXPLODED:
        return [np.inf] * len(problems)
    truth = observed.models.fit(problems[0].null).partition
    models = DrawModels(world, observed.models.shortest, truth=truth)
    statistics = Statistics(models, observed.trim, observed.smoothing)
    values = []
    for problem in problems:
        try:
            values.append(statistics.of(problem))
        except InputError:
            values.append(np.inf)
    return values


def bootstrap(
    observed: Statistics, problems: Sequence[JointProblem], draws: int, seed: int
) -> Floats:
    """A row a draw and a column a problem. The problems share a null, and so their draws."""
    null = problems[0].null
    world = NullWorld(observed.models.fit(null), (seed, *null))

    def chunk(generator: np.random.Generator, count: int) -> Floats:
        return np.array(
            [statistics_of_draw(observed, world.draw(generator), problems) for _ in range(count)]
        )

    return map_draws(chunk, draws, (seed, *null), chunk=20)


def seconds_for_a_draw(regression: Regression, groups: Sequence[Sequence[JointProblem]]) -> float:
    """Roughly, on one core, if `bootstrap` is called for each null of each group of problems."""
    length, width = regression.columns.shape
    searches = sum(
        len({(one.null, *one.alternatives) for one in group if one.family != "cusq"})
        for group in groups
    )
    return searches * (_SECONDS_TO_SEARCH + _SECONDS_FOR_A_VALUE * length) * width**1.5
