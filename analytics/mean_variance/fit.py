"""The quasi-maximum-likelihood fit at given dates."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.arrays import Floats
from analytics.mean_variance.likelihood import fit_variances
from analytics.mean_variance.regression import Partition, Regression, by_period, regimes
from analytics.mean_variance.segments import ROUNDING


@dataclass(frozen=True, eq=False)
class Fit:
    """All in standardised units. `coefficients` follow the columns of `design`."""

    regression: Regression
    partition: Partition
    design: Floats
    coefficients: Floats
    residuals: Floats
    variances: Floats
    criterion: float

    @cached_property
    def deviations(self) -> Floats:
        """σ̂ in each period."""
        return by_period(np.sqrt(self.variances), self.partition.variance, len(self.residuals))

    @property
    def standardised_residuals(self) -> Floats:
        return self.residuals / self.deviations

    @property
    def weighted_design(self) -> Floats:
        return self.design / self.deviations[:, None]

    @property
    def fixed_coefficients(self) -> Floats:
        return self.coefficients[(self.partition.counts.m + 1) * self.regression.changing :]

    def positions(self, regime: int) -> list[int]:
        """Where a coefficient regime's terms stand in `coefficients`."""
        q, total = self.regression.changing, len(self.coefficients)
        fixed = range(total - len(self.fixed_coefficients), total)
        return [*range(regime * q, (regime + 1) * q), *fixed]

    @property
    def log_likelihood(self) -> float:
        """Equation 4, in the series' own units."""
        constant = math.log(2 * math.pi) + 1 + 2 * math.log(self.regression.scales[-1])
        return -(self.criterion + len(self.residuals) * constant) / 2

    @cached_property
    def level_and_spread(self) -> tuple[Floats, Floats]:
        """The regression without its lags, and the standard deviation around that.

        Lags make fitted values follow the data, which would hide the regimes in a figure.
        """
        y, terms, q = self.regression.y, self.regression.terms, self.regression.changing
        if not any(term.lag for term in terms):
            return y - self.residuals, self.deviations
        column_terms = [*terms[:q] * (self.partition.counts.m + 1), *terms[q:]]
        design = self.design[:, [not term.lag for term in column_terms]]
        level = design @ np.linalg.lstsq(design, y)[0]
        dates = tuple(sorted({*self.partition.coefficient, *self.partition.variance}))
        spreads = [np.mean((y - level)[a:b] ** 2) ** 0.5 for a, b in regimes(dates, len(y))]
        return level, by_period(np.array(spreads), dates, len(y))

    @property
    def sum_of_squares(self) -> float:
        """Of the residuals, in the series' own units."""
        return float(self.residuals @ self.residuals * self.regression.scales[-1] ** 2)


def fit_at(regression: Regression, partition: Partition) -> Fit:
    """The last step is taken on the data themselves, which is more accurate than on moments."""
    length = len(regression)
    variances = fit_variances(regression.moments, regression.changing, *partition.arrays)[1]
    weights = by_period(variances**-0.5, partition.variance, length)
    design = regression.design(partition.coefficient)
    solution = np.linalg.lstsq(design * weights[:, None], regression.y * weights)
    coefficients = np.asarray(solution[0], dtype=float)
    residuals = regression.y - design @ coefficients
    starts, ends = np.array(regimes(partition.variance, length)).T
    sums = np.maximum(np.add.reduceat(residuals**2, starts), ROUNDING * length)
    variances = sums / (ends - starts)
    criterion = float((ends - starts) @ np.log(variances))
    return Fit(regression, partition, design, coefficients, residuals, variances, criterion)
