"""How large a bend could have gone unseen."""

import numpy as np
from scipy.optimize import brentq

from analytics import terms
from analytics.arrays import Floats
from analytics.noise.slow import SlowNoise, fit_slow_noise
from analytics.trend.more_breaks import INDEPENDENT_BENDS

POWER = 0.8
_KINDS_TRIED = 2
_MOST_DOUBLINGS = 12


def detectable_bend(noise: SlowNoise, residuals: Floats, level: float) -> float | None:
    """The change in slope per year, at mid-sample, that would be found four times in five.

    A bend that is tested for also makes the null's noise look slower, which hides it. So this adds
    ever larger bends to the `residuals`, fits the noise afresh, and finds the estimate at which
    the rough test rejects. To that it adds what the noise takes off an estimate one time in five.
    None if no bend would be found.
    """
    own = noise.observations
    line = terms.line(own.clock)
    weights = np.ones(len(own)) if own.weights is None else own.weights
    root = np.sqrt(weights)[:, None]
    bend = terms.without(root * line, root * terms.bends(own.times, [np.median(own.times)])) / root
    estimator = weights[:, None] * bend / (weights @ bend**2)
    left = residuals - bend @ (estimator.T @ residuals)
    needed = (1 - level) / (_KINDS_TRIED * INDEPENDENT_BENDS[0])

    def shortfall(log_size: float) -> float:
        size = np.exp([log_size])
        null = fit_slow_noise(own, left + bend @ size, line)
        return float(np.log(null.p_values(size, null.variances(estimator))[0] / needed + 1e-300))

    scatter = float(noise.margins(noise.variances(estimator), 2 * POWER - 1)[0])
    low = np.log(scatter) - 1
    for high in low + np.log(2) * np.arange(3, 3 + _MOST_DOUBLINGS):
        if shortfall(high) < 0:
            found = low if shortfall(low) < 0 else brentq(shortfall, low, high, xtol=0.01)
            return float(np.exp(found)) + scatter
        low = high
    return None
