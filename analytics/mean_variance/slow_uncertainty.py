"""Standard errors of the paper's estimates, and confidence sets for its dates, in slow noise."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from analytics.arrays import Floats, Ints
from analytics.draws import simulated_critical_value
from analytics.long_run_variance import Smoothing
from analytics.mean_variance import uncertainty
from analytics.mean_variance.fit import Fit, fit_at
from analytics.mean_variance.regression import Dates
from analytics.mean_variance.slow_testing import SlowExaminer
from analytics.mean_variance.testing import Kind
from analytics.mean_variance.uncertainty import Estimates
from analytics.noise.persistence import first_autocorrelation
from analytics.noise.slow import SlowNoise, fit_slow_noise

_MOST_DATE_DRAWS = 199
_DATE_STREAM = 3
_MOSTLY_MEMORY = 0.6  # the residuals' correlation at lag 1


def is_mostly_memory(fit: Fit) -> bool:
    """Whether the innovations, whose variance is tested, are only a part of the residuals."""
    return first_autocorrelation(fit.standardised_residuals) > _MOSTLY_MEMORY


def redated(fit: Fit, examiner: SlowExaminer) -> Fit:
    """The paper's fit, unless swings have drawn a date of the variance to where the innovations
    rule it out. The variance then breaks at the innovations' own dates.
    """
    dates, scatter = fit.partition.variance, examiner.scatter
    for j, date in enumerate(dates if is_mostly_memory(fit) else ()):
        room = uncertainty.room(dates, j, scatter.shortest, len(fit.residuals))
        shortfall = scatter.shortfalls(dates, j, room)[date - room[0]]
        if shortfall > uncertainty.critical_shortfall(examiner.level):
            partition = fit.partition._replace(variance=scatter.dates(len(dates)))
            return fit_at(fit.regression, partition)
    return fit


@dataclass(frozen=True, eq=False)
class SlowUncertainty:
    fit: Fit
    examiner: SlowExaminer

    @cached_property
    def noise(self) -> SlowNoise:
        """Of the standardised residuals."""
        observations, fit = self.examiner.shapes.observations, self.fit
        return fit_slow_noise(observations, fit.standardised_residuals, fit.weighted_design)

    def evened(self, scale: float) -> tuple[SlowNoise, Floats]:
        """The noise and the residuals, with every regime at the mean variance, times `scale`."""
        size = scale * float(np.mean(self.fit.residuals**2)) ** 0.5
        noise = replace(self.noise, sums=self.noise.sums * size**2)
        return noise, self.fit.standardised_residuals * size

    def coefficients(self) -> list[Estimates]:
        """Each error is the interval's half-width at the examiner's level, over a normal one's."""
        fit, level = self.fit, self.examiner.level
        estimators = np.linalg.pinv(fit.weighted_design).T
        to_units, scale = uncertainty.to_units(fit.regression), fit.regression.scales[-1]
        estimates = []
        for j in range(fit.partition.counts.m + 1):
            own = estimators[:, fit.positions(j)] @ to_units.T
            size = np.abs(own).max(axis=0) + 1e-300
            margins = self.noise.margins(self.noise.variances(own / size), level)
            errors = scale * size * margins / ndtri((1 + level) / 2)
            estimates.append(Estimates(uncertainty.values_in_units(fit, j), errors))
        return estimates

    def variances(self) -> Estimates:
        """ψ is at least what it is for normal noise with autocorrelations ρ_k: 2 Σ_k ρ_k²."""
        models = self.noise.models
        parts = [(models.fast_variance, models.fast), (models.slow_variance, models.slow)]
        parts.append((models.white, np.zeros(len(models))))
        squares = sum(v * w * (1 + a * b) / (1 - a * b) for v, a in parts for w, b in parts)
        psi = 2 * self.noise.weights @ (squares / sum(v for v, _ in parts) ** 2)
        return uncertainty.variances(self.fit, Smoothing(), least_psi=float(psi))

    def date_sets(self, kind: Kind) -> list[Ints]:
        """The dates that fall little short of the best, and at most as far as the estimate does."""
        partition, examiner = self.fit.partition, self.examiner
        dates = partition.variance if kind == "variance" else partition.coefficient
        sets = []
        for j, date in enumerate(dates):
            room = uncertainty.room(dates, j, examiner.shapes.shortest, len(self.fit.residuals))
            critical = uncertainty.critical_shortfall(examiner.level)
            if kind == "variance":
                shortfalls = examiner.scatter.shortfalls(dates, j, room)
            else:
                shortfalls, simulated = self._shift_shortfalls(dates, j, room)
                critical = max(critical, simulated)
            sets.append(room[shortfalls <= max(critical, shortfalls[date - room[0]])])
        return sets

    def _shift_shortfalls(self, dates: Dates, j: int, room: Ints) -> tuple[Floats, float]:
        """With their simulated critical value, which for a weak break exceeds the limit's."""
        examiner, fit = self.examiner, self.fit
        shifts = examiner.shifts(examiner.shapes, (*dates[:j], *dates[j + 1 :]), fitted_at=dates)
        shortfalls = shifts.shortfalls(shifts.data, room, room)[0]
        if not (draws := min(examiner.draws, _MOST_DATE_DRAWS)):
            return shortfalls, 0.0
        fitted, seed = fit.regression.y - fit.residuals, (examiner.seed, _DATE_STREAM, j)
        drawn = shifts.simulated_shortfalls(fitted, room, dates[j], draws, seed)
        return shortfalls, simulated_critical_value(drawn, examiner.level)
