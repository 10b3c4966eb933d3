"""Each statistic's distribution under its own null, where the limit theory does not hold."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.autoregression import bias_corrected_autoregression, projecting_out
from analytics.compiled import compiled
from analytics.draws import map_draws
from analytics.errors import InputError
from analytics.mean_variance.fit import Fit
from analytics.mean_variance.problems import JointProblem
from analytics.mean_variance.regression import Regression, by_period
from analytics.mean_variance.search import DrawModels
from analytics.mean_variance.statistics import Statistics

_EXPLODED = 1e4


class NullWorld:
    """Draws of a fitted model, with noise from an autoregression of its standardised residuals."""

    def __init__(self, fit: Fit, seed: Sequence[int]) -> None:
        regression = fit.regression
        self._fit = fit
        self._lagged = np.flatnonzero([term.lag for term in regression.terms])
        self._noise = bias_corrected_autoregression(
            fit.standardised_residuals,
            seed=seed,
            detrend=projecting_out(fit.design / fit.deviations[:, None]),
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
    """How far y moves from the data when its errors move by `shocks`."""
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


def bootstrap(observed: Statistics, problems: Sequence[JointProblem], draws: int, seed: int) -> Floats:
    """A row a draw and a column a problem. The problems share a null, and so their draws."""
    null = problems[0].null
    world = NullWorld(observed.models.fit(null), (seed, *null))

    def chunk(generator: np.random.Generator, count: int) -> Floats:
        return np.array(
            [statistics_of_draw(observed, world.draw(generator), problems) for _ in range(count)]
        )

    return map_draws(chunk, draws, (seed, *null), chunk=20)
