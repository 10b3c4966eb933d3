"""A smooth trend whose slope keeps changing: a natural cubic spline of low rank."""

from dataclasses import dataclass

import numpy as np

from analytics import terms
from analytics.arrays import Floats
from analytics.noise.slow import SlowNoise
from analytics.observations import Observations


@dataclass(frozen=True, eq=False)
class Curve:
    """`fitted` leaves the season out, and is `regressors` @ `estimators`.T @ values."""

    observations: Observations
    regressors: Floats
    estimators: Floats
    fitted: Floats
    residuals: Floats
    ssr: float

    def mean_slopes(self, first: list[int], last: list[int]) -> tuple[Floats, Floats]:
        """Per year, between the observations at these indices; and the contrasts that give them."""
        years = self.observations.times[last] - self.observations.times[first]
        contrasts = (self.regressors[last] - self.regressors[first]) / years[:, None]
        return (self.fitted[last] - self.fitted[first]) / years, contrasts

    def margins(self, contrasts: Floats, noise: SlowNoise, level: float) -> Floats:
        return noise.margins(noise.variances(self.estimators, contrasts), level)


def fit_curve(observations: Observations, rank: int) -> Curve:
    """With `rank` parameters more than a line, by weighted least squares beside any season."""
    clock, values = observations.clock, observations.values
    root = np.sqrt(np.ones(len(clock)) if observations.weights is None else observations.weights)
    regressors = terms.basis(np.hstack([terms.line(clock), terms.curve(clock, rank)]))
    design, width = np.hstack([regressors, observations.season]), regressors.shape[1]
    estimators = np.linalg.pinv(design * root[:, None], rcond=1e-10) * root
    coefficients = estimators @ (values - values.mean())
    residuals = values - values.mean() - design @ coefficients
    fitted = values.mean() + regressors @ coefficients[:width]
    ssr = float(np.sum((root * residuals) ** 2))
    return Curve(observations, regressors, estimators[:width].T, fitted, residuals, ssr)
