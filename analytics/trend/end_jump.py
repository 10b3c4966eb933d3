"""A plain jump so near an end that the trimming hides it, as a recent change of instrument is.

The search would take it for a bend at the edge of the trimming, or for noise. This is no test, so
it asks for far more than chance gives: a step of several standard deviations, made at once.
"""

from typing import NamedTuple

import numpy as np

from analytics import terms
from analytics.trend.estimate import TrendEstimate

_LEAST_VALUES = 3  # fewer are stray values
_LARGE = 4.5  # standard deviations


class EndJump(NamedTuple):
    """It follows this `position` in the series, with so many `values` between it and the end.

    `alone` says that the trend has no break elsewhere.
    """

    position: int
    values: int
    alone: bool


def jump_near_an_end(estimate: TrendEstimate) -> EndJump | None:
    if not estimate.shortest or estimate.shortest <= _LEAST_VALUES or estimate.fit.noise_free:
        return None
    return _at_one_end(estimate, last=True) or _at_one_end(estimate, last=False)


def _at_one_end(estimate: TrendEstimate, *, last: bool) -> EndJump | None:
    """The best jump there, beside those breaks that are not pressed against that end."""
    layout, own, shortest = estimate.layout, estimate.layout.observations, estimate.shortest or 0
    edge = len(own) - shortest if last else shortest
    kept = [date for date in estimate.fit.dates if layout.ranks[date - 1] != edge]
    inwards = slice(None, None, -1 if last else 1)
    root = np.sqrt(layout.weights)[inwards]
    span = terms.basis(np.hstack([layout.regressors(kept), own.season])[inwards] * root[:, None])
    left = terms.without(span, root * (own.values - own.values.mean())[inwards])
    # For the step on the outermost m values: its product with `left`, and its net square.
    zone = slice(_LEAST_VALUES - 1, shortest - 1)
    products = np.cumsum(root * left)[zone]
    spanned = (np.cumsum(root[:, None] * span, axis=0)[zone] ** 2).sum(axis=1)
    squares = np.maximum(np.cumsum(root**2)[zone] - spanned, 1e-12)
    best = int(np.argmax(products**2 / squares))
    count, size = best + _LEAST_VALUES, products[best] / squares[best]
    rest = left - size * terms.without(span, root * (np.arange(len(own)) < count))
    plain = rest / root
    large = abs(size) > _LARGE * plain.std() and rest @ rest < estimate.fit.ssr
    # Neither a ramp, nor one extreme value among ordinary ones.
    lapse = max(np.sign(size) * (plain[count] - plain[count - 1]), abs(np.median(plain[:count])))
    if not large or lapse > 0.4 * abs(size):
        return None
    before = len(own) - count if last else count
    return EndJump(int(own.positions[before - 1]), count, not kept)
