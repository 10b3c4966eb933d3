"""Where a sample breaks the assumptions of the tests, or comes close to it.

Series and dates are given by their index, and `residuals` are series × time.
"""

from typing import Literal

import numpy as np

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.common_breaks.bootstrap import fitted_terms
from analytics.common_breaks.system import Fits, Samples, System, hinges
from analytics.long_run_variance import Smoothing
from analytics.noise.persistence import too_persistent, wanders
from analytics.noise.stacks import fit_stacked_noise
from analytics.observations import Observations
from analytics.terms import without
from analytics.trend.fit import fit_at
from analytics.trend.search import best_dates

# Variances of residuals, as a share of the detrended series', that rounding would swamp.
_NO_NOISE = 1e-12
COLLINEAR = 1e-10
NEARLY_COLLINEAR = 2e-3

_NO_CHANGE = 1e-9  # of the residuals' spread, over the whole sample
_FAINT_CHANGE = 2.5  # standard errors: more than 2, because the date was searched for
_FAR = 0.05  # of the sample
_JUMPS_MISFIT = 0.75  # of a bend's
_JUMPS_RATIO = 15  # of the likelihoods, which a short sample's chance fit does not reach


def least_length(breaks: int, series: int) -> int:
    """With fewer values, some mix of the series lies in the hinges' span, and |Σ̂| reaches 0."""
    return max(2 * breaks + series + 4, 8)


def exact_trend(
    values: Floats, breaks: int, shortest: int
) -> Literal["line", "fewer breaks", "all breaks"] | None:
    """What one series follows without any noise, if it does."""
    line = fit_at(values, ())
    if line.noise_free:
        return "line"
    fit = fit_at(values, best_dates(values, breaks, shortest, budget=0).dates)
    if not (fit.noise_free or fit.ssr < _NO_NOISE * line.ssr):
        return None
    changes = np.abs(fit.slope_changes)
    return "fewer breaks" if changes.min() < 1e-6 * changes.max() else "all breaks"


def silent_series(residuals: Floats) -> list[int]:
    return np.flatnonzero(~(residuals.var(axis=1) > _NO_NOISE)).tolist()


def weakest_mix(residuals: Floats) -> tuple[float, list[int]]:
    """The least variance of any unit mix of the series, and the series that take part in it."""
    variances, mixes = np.linalg.eigh(residuals @ residuals.T / residuals.shape[1])
    return float(variances[0]), np.flatnonzero(np.abs(mixes[:, 0]) > 0.02).tolist()


def tied_series(residuals: Floats, tolerance: float) -> list[int]:
    """Those of which some mix has less than this share of their variance."""
    variance, members = weakest_mix(residuals / residuals.std(axis=1, keepdims=True))
    return [] if variance > tolerance else members


def idle_dates(system: System, fits: Fits) -> list[int]:
    """Those at which the slope does not change at all, so that the date is not identified."""
    spreads = fits.residuals[0].std(axis=1)[system.equations]
    return np.flatnonzero(np.abs(fits.changes[0]) * system.length < _NO_CHANGE * spreads).tolist()


def faint_dates(sample: Samples, system: System, dates: Ints, *, slow: bool) -> list[int]:
    """Assumption 2, in each series alone and at its own best `dates`."""
    faint = []
    for row, part in zip(sample.values[0], system.parts, strict=True):
        if part.start == part.stop:
            continue
        bends = hinges(system.length, dates[part]).T
        estimators = np.linalg.pinv(bends).T.astype(float)
        changes = row @ estimators
        residuals = (row - bends @ changes)[:, None]
        if slow:
            observations = Observations.evenly(residuals, system.spacing)
            regressors = fitted_terms(system, dates[part], estimated=True)
            noise = fit_stacked_noise(observations, residuals, regressors, drifting=True)
            variances = noise.variances(0, estimators)
        else:
            long_run = Smoothing().long_run_variance(residuals).item()
            variances = long_run * (estimators**2).sum(axis=0)
        faint += (part.start + np.flatnonzero(changes**2 < _FAINT_CHANGE**2 * variances)).tolist()
    return faint


def pulled_dates(system: System, free: Ints, separate: Ints) -> list[int]:
    """Those that the system puts far from where their own series would."""
    return np.flatnonzero(np.abs(free - separate) > max(_FAR * system.length, 3)).tolist()


def is_adrift(system: System, shared: int, separate: Ints) -> bool:
    """Whether a common date lies far outside those that the series have one by one."""
    return bool(
        pulled_dates(system, np.array([shared]), np.clip([shared], *np.sort(separate)[[0, -1]]))
    )


def better_jump(values: Floats, shortest: int) -> int | None:
    """The date of one jump in a line, if that fits far better than any one bend.

    Some jump suits most random walks too, but leaves them wandering.
    """
    length = len(values)
    bent = fit_at(values, best_dates(values, 1, shortest, budget=0).dates).ssr
    line = terms.basis(terms.line(np.arange(1.0, length + 1)))
    left, dates = without(line, values), np.arange(shortest, length - shortest + 1)
    # A step's products with the residuals and the line are running sums.
    norms = dates - (line.cumsum(axis=0)[dates - 1] ** 2).sum(axis=1)
    gains = left.cumsum()[dates - 1] ** 2 / norms
    bound = min(_JUMPS_MISFIT, np.exp(-_JUMPS_RATIO / length))
    if left @ left - gains.max() >= bound * bent:
        return None
    date = int(dates[gains.argmax()])
    left = without(np.column_stack([line, np.arange(length) >= date]), values)
    return None if left @ left > _NO_NOISE * bent and wanders(left, 1) else date


def dates_at_edges(system: System, dates: Ints) -> list[int]:
    """Those beside a regime as short as the trimming allows."""
    held = []
    for part in system.parts:
        tight = np.diff(dates[part], prepend=0, append=system.length) == system.shortest
        held += (part.start + np.flatnonzero(tight[1:] | tight[:-1])).tolist()
    return held


def wandering_series(sample: Samples, system: System, dates: Ints, *, slow: bool) -> list[int]:
    """Those whose own residuals are too persistent for that kind of noise."""
    wandering = []
    for index, (row, part) in enumerate(zip(sample.values[0], system.parts, strict=True)):
        residuals = without(fitted_terms(system, dates[part], estimated=False), row)
        observations = Observations.evenly(residuals, system.spacing)
        if too_persistent(observations, residuals, system.breaks[index], slow=slow):
            wandering.append(index)
    return wandering
