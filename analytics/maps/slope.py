"""A slope's interval and p-value under a mixture of noise models, each giving a Student's t.

This is `SlowNoise.margins` and `.p_values`, with the tail read from a table to suit many cells.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import stdtr, stdtrit

from analytics.arrays import Floats
from analytics.compiled import compiled

_POINTS = 4096
_BEND = 4.0
_NEGLIGIBLE = 1e-8
_MOST_STEPS = 30


class StudentTail(NamedTuple):
    """P(|T| > t) at even steps of t / (t + _BEND), and the t at which it is `alpha`."""

    table: Floats
    alpha: float
    critical: float


@lru_cache(maxsize=256)
def student_tail(freedom: int, level: float) -> StudentTail:
    shares = np.arange(_POINTS) / _POINTS
    table = np.append(2 * stdtr(freedom, -_BEND * shares / (1 - shares)), [0.0, 0.0])
    return StudentTail(table, 1 - level, float(-stdtrit(freedom, (1 - level) / 2)))


@compiled
def margin_and_p(
    tail: StudentTail, weights: Floats, errors: Floats, slope: float
) -> tuple[float, float]:
    """`errors` are the models' standard errors. Newton's method solves log P(margin) = log α."""
    margin = 0.0
    for model in range(len(weights)):
        margin += weights[model] * errors[model] * tail.critical
    for _ in range(_MOST_STEPS):
        beyond, density = _mixed_tail(tail.table, weights, errors, margin)
        step = np.log(beyond / tail.alpha) * beyond / density
        margin = min(max(margin + step, margin / 2), 2 * margin)
        if abs(step) < 3e-3 * margin:  # what is left is about its square
            break
    return margin, min(_mixed_tail(tail.table, weights, errors, abs(slope))[0], 1.0)


@compiled
def _mixed_tail(table: Floats, weights: Floats, errors: Floats, at: float) -> tuple[float, float]:
    beyond = density = 0.0
    for model in range(len(weights)):
        if weights[model] > _NEGLIGIBLE:
            inverse = 1 / (at + _BEND * errors[model])
            place = _POINTS * at * inverse
            index = np.uint32(place)
            fall = table[index] - table[index + np.uint32(1)]
            beyond += weights[model] * (table[index] - fall * (place - index))
            density += weights[model] * fall * errors[model] * inverse * inverse
    return beyond, density * _POINTS * _BEND
