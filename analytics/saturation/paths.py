"""General to specific within one block: saturate it, then delete along several paths."""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.saturation.model import (
    EXACT_FIT,
    Model,
    eliminate,
    fill_block_products,
    sum_of_squares,
)
from analytics.saturation.problem import Space
from analytics.saturation.shapes import HINGE

BRANCHES = 6
"""Deletion follows one path until this many are left, and then starts a path from each."""


class Block(NamedTuple):
    """The regression on a block's `kept` indicators D, net of the rest of the model (M).

    `inverse` is V = (D′MD)⁻¹, and `sizes` are the coefficients β. Deleting indicator p raises the
    SSR by β_p² / V_pp, and changes each other coefficient by −β_p V_ip / V_pp.
    """

    inverse: Floats
    sizes: Floats
    kept: Ints


@compiled
def _encompasses(ssr: float, general_ssr: float, deleted: int, spare: int, z: float) -> bool:
    """Whether an F test accepts all the deletions at once, by Paulson's normal approximation.

    For F on m = `deleted` and n = `spare` degrees of freedom, with a = 2 / 9m and b = 2 / 9n,
    ((1 − b) F^⅓ − (1 − a)) / √(b F^⅔ + a) is about standard normal. It is compared with `z`.
    """
    if deleted == 0 or ssr <= general_ssr:
        return True
    root = ((ssr / general_ssr - 1) * spare / deleted) ** (1 / 3)
    upper, lower = 2 / (9 * deleted), 2 / (9 * spare)
    return (1 - lower) * root - (1 - upper) <= z * (lower * root * root + upper) ** 0.5


@compiled
def _saturated(space: Space, model: Model, candidates: Ints) -> tuple[Block, int, float]:
    """The block's general model, its size and its sum of squares. Redundant ones stay out."""
    width = len(candidates)
    products = np.empty((width, width))
    fill_block_products(space, model, candidates, products)
    inverse, sizes, kept = np.empty((width, width)), np.empty(width), np.empty(width, np.int64)
    spare = len(model.residuals) - len(space.basis) - model.tally[0]
    hinges = space.columns.kinds[candidates[0] // len(model.residuals)] == HINGE
    whole = sum_of_squares(model)
    count, ssr, fitted = 0, whole, np.empty(width)
    for index in range(width):
        square, pull = products[index, index], model.pull[candidates[index]]
        fitted[:] = 0.0
        for row in range(count):
            product = products[index, kept[row]]
            pull -= product * sizes[row]
            for column in range(count):
                fitted[column] += product * inverse[row, column]
        for row in range(count):
            square -= products[index, kept[row]] * fitted[row]
        # These squares come from subtraction, which resolves close hinges less well than the model.
        floor = space.floors[candidates[index]] * (1000 if hinges else 1)
        if not square > floor or pull * pull > 1.001 * square * whole or count + 2 >= spare:
            continue
        for row in range(count):
            factor = fitted[row] / square
            for column in range(count):
                inverse[row, column] += factor * fitted[column]
            inverse[row, count] = inverse[count, row] = -factor
            sizes[row] -= factor * pull
        inverse[count, count], sizes[count], kept[count] = 1 / square, pull / square, index
        ssr -= pull * pull / square
        count += 1
    return Block(inverse, sizes, kept), count, ssr


@compiled
def _copy(source: Block, target: Block, count: int) -> None:
    for row in range(count):
        target.sizes[row], target.kept[row] = source.sizes[row], source.kept[row]
        for column in range(count):
            target.inverse[row, column] = source.inverse[row, column]


@compiled
def terminal_models(
    space: Space, model: Model, candidates: Ints, charges: Floats, z: float
) -> Ints:
    """Two subsets of the block, as bit masks, that score best over all paths.

    The first is the best of those that encompass the saturated block, the second the best of all.
    """
    block, count, general_ssr = _saturated(space, model, candidates)
    inverse, sizes, kept = block
    general_count, outside, cooling = count, model.tally[0], space.cooling[candidates[0]]
    spare = len(model.residuals) - len(space.basis) - outside - count
    # These sums of squares come from subtraction, which resolves less than the residuals do.
    floor = max(1e-12 * sum_of_squares(model), EXACT_FIT * len(model.residuals))
    fork = Block(np.empty((BRANCHES, BRANCHES)), np.empty(BRANCHES), np.empty(BRANCHES, np.int64))
    masks, best, best_encompassing = np.zeros(2, dtype=np.int64), np.inf, np.inf
    ssr, fork_ssr, forks, path = general_ssr, 0.0, min(count, BRANCHES), 0
    while True:
        weakest, least, mask = 0, np.inf, 0
        for row in range(count):
            strength = (
                sizes[row] * (-abs(sizes[row]) if cooling else sizes[row]) / inverse[row, row]
            )
            mask |= 1 << kept[row]
            if strength < least:
                weakest, least = row, strength
        if least >= 0 and outside + count < len(charges):
            score = max(ssr, floor) * charges[outside + count]
            if score < best:
                masks[1], best = mask, score
            if score < best_encompassing and _encompasses(
                max(ssr, floor), max(general_ssr, floor), general_count - count, spare, z
            ):
                masks[0], best_encompassing = mask, score
        if count == forks and path == 0:
            _copy(block, fork, forks)
            fork_ssr, weakest = ssr, 0
        if count == 0:
            path += 1
            if path >= forks:
                break
            _copy(fork, block, forks)
            count, ssr, weakest = forks, fork_ssr, path
        step = sizes[weakest] / inverse[weakest, weakest]
        ssr += step * sizes[weakest]
        for row in range(count):
            sizes[row] -= step * inverse[weakest, row]
        eliminate(inverse, count, weakest)
        count -= 1
        sizes[weakest], kept[weakest] = sizes[count], kept[count]
    if best_encompassing == np.inf:
        masks[0] = masks[1]
    return masks


@compiled
def block_ratio(space: Space, model: Model, candidates: Ints) -> tuple[int, float]:
    """How many of a block's indicators the model lacks, and the share of its SSR left with them."""
    _, count, ssr = _saturated(space, model, candidates)
    return count, max(ssr / sum_of_squares(model), 1e-12)
