"""Products with the saturating matrix D, which is never formed.

Candidate `shape * T + position` is one column. D′u and Dw cost O(T) for each shape, and the
inner product of two columns does not depend on T. At the position j, and for t ≥ j, a column is
profile(t − j) for a passing shape, weight(t) for a step, and t − j + 1 for a hinge. So D′u is a
short convolution, a sum of weight × u from the end, or that sum summed again; and Dw likewise.
"""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.saturation.shapes import HINGE, PASSING, STEP


class Columns(NamedTuple):
    """`tails[f, g, power, m]` sums weight_f × weight_g × (t − m + 1)^power over t ≥ m."""

    kinds: Ints
    lengths: Ints
    profiles: Floats
    weights: Floats
    tails: Floats


@compiled
def add_multiple(target: Floats, factor: float, source: Floats) -> None:
    for t in range(len(source)):
        target[t] += factor * source[t]


@compiled
def fill_products(
    columns: Columns, shape: int, position: int, other: int, positions: Ints, out: Floats
) -> None:
    """Inner products of one column with the columns of shape `other` at `positions`."""
    kinds, lengths, profiles, weights, tails = columns
    length = weights.shape[1]
    for index in range(len(positions)):
        f, i, g, j = shape, position, other, positions[index]
        if kinds[f] != PASSING:
            f, i, g, j = g, j, f, i
        total = 0.0
        if kinds[f] == PASSING:
            for t in range(max(i, j), min(i + lengths[f], j + lengths[g], length)):
                if kinds[g] == PASSING:
                    total += profiles[f, t - i] * profiles[g, t - j]
                else:
                    total += profiles[f, t - i] * (
                        t - j + 1 if kinds[g] == HINGE else weights[g, t]
                    )
        else:
            # From the later date m on, each column is its weight times a + b (t − m + 1).
            m = max(i, j)
            a, b = (m - i, 1) if kinds[f] == HINGE else (1, 0)
            c, d = (m - j, 1) if kinds[g] == HINGE else (1, 0)
            total = a * c * tails[f, g, 0, m] + (a * d + b * c) * tails[f, g, 1, m]
            total += b * d * tails[f, g, 2, m]
        out[index] = total


@compiled
def correlate(columns: Columns, values: Floats, out: Floats) -> None:
    """out = D′ values."""
    kinds, lengths, profiles, weights, _ = columns
    length = len(values)
    for shape in range(len(kinds)):
        part = out[shape * length : (shape + 1) * length]
        if kinds[shape] == PASSING:
            part[:] = 0.0
            for lag in range(lengths[shape]):
                add_multiple(part, profiles[shape, lag], values[lag:])
            continue
        once, twice, is_step = 0.0, 0.0, kinds[shape] == STEP
        for t in range(length - 1, -1, -1):
            once += weights[shape, t] * values[t]
            twice += once
            part[t] = once if is_step else twice


@compiled
def accumulate(columns: Columns, chosen: Ints, sizes: Floats, out: Floats, work: Floats) -> None:
    """out += Σ size × column, over the chosen candidates."""
    kinds, lengths, profiles, weights, _ = columns
    length = len(out)
    for shape in range(len(kinds)):
        passing, is_step = kinds[shape] == PASSING, kinds[shape] == STEP
        if not passing:
            work[:] = 0.0
        for index in range(len(chosen)):
            position = chosen[index] - shape * length
            if position < 0 or position >= length:
                continue
            if passing:
                for lag in range(min(lengths[shape], length - position)):
                    out[position + lag] += sizes[index] * profiles[shape, lag]
            else:
                work[position] += sizes[index]
        if not passing:
            once, twice = 0.0, 0.0
            for t in range(length):
                once += work[t]
                twice += once
                out[t] += weights[shape, t] * once if is_step else twice


def tail_sums(kinds: Ints, weights: Floats) -> Floats:
    if (kinds == PASSING).all():
        return np.zeros((0, 0, 0, 0))
    level = (weights[:, None] * weights)[..., ::-1].cumsum(axis=-1)
    linear = level.cumsum(axis=-1)
    square = 2 * linear.cumsum(axis=-1) - linear
    return np.ascontiguousarray(np.stack([level, linear, square], axis=2)[..., ::-1])
