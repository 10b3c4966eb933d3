"""Whether one ratio describes the whole sample, and a later start from which it does."""

import numpy as np

from analytics.noise.persistence import too_persistent
from analytics.observations import Observations
from analytics.trend_ratio.fit import RatioFit

_SHARES_DROPPED = (0.25, 0.5, 0.65, 0.8)
_LEAST_KEPT = 20


def ratio_drifts(observations: Observations, fit: RatioFit, *, slow: bool) -> bool:
    """Whether y₁ − θy₂, at the estimate, wanders more than this kind of noise allows for."""
    return too_persistent(observations, fit.errors["iv"], len(fit.periods) - 1, slow=slow)


def steady_start(observations: Observations, fit: RatioFit) -> int | None:
    """The first of a few later rows from which the ratio does not drift, under slow noise."""
    first_period = len(fit.rows[0])
    for start in (round(share * first_period) for share in _SHARES_DROPPED):
        if first_period - start < _LEAST_KEPT:
            break
        later = observations.keeping(slice(start, None))
        if np.ptp(later.values[: first_period - start], axis=0).min() == 0:
            break
        break_after = first_period - start if len(fit.periods) > 1 else None
        refit = RatioFit(later.values, break_after, later.clock, later.season)
        if not ratio_drifts(later, refit, slow=True):
            return start
    return None
