"""How large a bend could have gone unseen."""

import numpy as np
from scipy.optimize import brentq

from analytics import terms
from analytics.arrays import Floats
from analytics.draws import simulated_critical_value
from analytics.noise.slow import SlowNoise, fit_slow_noise

POWER = 0.8
_KINDS_TRIED = 2
_DATES = np.linspace(0.1, 0.9, 17)
_DRAWS = 399
_STREAM = 2012
_MOST_DOUBLINGS = 12


def detectable_bend(noise: SlowNoise, residuals: Floats, level: float, seed: int) -> float | None:
    """The change in slope per year, at mid-sample, that would be found four times in five.

    A bend that is tested for also makes the null's noise look slower, which hides it. So this adds
    ever larger bends to the `residuals`, fits the noise afresh, and finds the size at which a test
    of one bend, on a grid of dates, rejects. To that it adds what the noise takes off an estimate
    one time in five. None if no bend would be found.
    """
    own = noise.observations
    line = terms.line(own.clock)
    root = np.sqrt(np.ones(len(own)) if own.weights is None else own.weights)[:, None]
    span = terms.basis(root * line)
    bends = terms.without(span, root * terms.bends(own.times, np.quantile(own.times, _DATES)))
    norms = np.maximum((bends**2).sum(axis=0), 1e-300)
    middle = len(_DATES) // 2
    bend, estimator = bends[:, middle] / root[:, 0], root * bends[:, [middle]] / norms[middle]
    left = residuals - bend * (residuals @ estimator)

    def explained(rows: Floats) -> Floats:
        """The largest share of a line's sum of squares that one bend takes."""
        weighted = rows * root.T
        total = (weighted**2).sum(axis=1) - ((weighted @ span) ** 2).sum(axis=1)
        return ((weighted @ bends) ** 2 / norms).max(axis=1) / total

    shocks = np.random.default_rng([seed, _STREAM]).standard_normal((_DRAWS, len(own)))

    def shortfall(log_size: float) -> float:
        values = left + bend * np.exp(log_size)
        paths = fit_slow_noise(own, values, line).colour(np.random.default_rng(seed), shocks)
        critical = simulated_critical_value(explained(paths), 1 - (1 - level) / _KINDS_TRIED)
        return critical - float(explained(values[None])[0])

    scatter = float(noise.margins(noise.variances(estimator), 2 * POWER - 1)[0])
    low = np.log(scatter) - 1
    for high in low + np.log(2) * np.arange(3, 3 + _MOST_DOUBLINGS):
        if shortfall(high) < 0:
            found = low if shortfall(low) < 0 else brentq(shortfall, low, high, xtol=0.03)
            return float(np.exp(found)) + scatter
        low = high
    return None
