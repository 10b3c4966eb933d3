"""The moves of the multi-path search.

Each lowers the score SSR × charges[k]. The charges are such that one more indicator lowers it
exactly when its t statistic passes the critical value c: with k indicators and ν degrees of freedom
left, charges[k] / charges[k − 1] = 1 + c² / ν. Adding a candidate cuts the SSR by pull² / left (see
`model`). Dropping a member with the coefficient β raises it by β² / V, for its entry V of (X′X)⁻¹.
"""

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.saturation.model import (
    EXACT_FIT,
    Model,
    add,
    become,
    contains,
    drop,
    members_of,
    sum_of_squares,
)
from analytics.saturation.paths import terminal_models
from analytics.saturation.problem import Space

# Ties go to the model in hand, and then to the earlier candidate, whatever rounding does.
_CLEARLY = 1 - 1e-9


@compiled
def score(model: Model, charges: Floats) -> float:
    return sum_of_squares(model) * charges[model.tally[0]]


@compiled
def extend(space: Space, model: Model, charges: Floats, most: int) -> None:
    """Add the strongest candidate while it is significant, `most` times at most."""
    left, pull, floors, cooling = model.left, model.pull, space.floors, space.cooling
    for _ in range(most):
        count, strongest, gain = model.tally[0], len(left), 0.0
        if count + 1 >= len(charges):
            return
        for j in range(len(left)):
            better = pull[j] * pull[j] * _CLEARLY > gain * left[j]
            if better and left[j] > floors[j] and not (cooling[j] and pull[j] > 0):
                strongest, gain = j, pull[j] * pull[j] / left[j]
        ssr = max(sum_of_squares(model) - gain, EXACT_FIT * len(model.residuals))
        if gain == 0 or not ssr * charges[count + 1] < _CLEARLY * score(model, charges):
            return
        add(space, model, strongest)


@compiled
def prune(space: Space, model: Model, charges: Floats) -> None:
    """Drop the weakest member while it has the wrong sign or is not significant."""
    forced = len(space.basis)
    while model.tally[0]:
        count, weakest, loss = model.tally[0], model.members[0], np.inf
        for slot in range(count):
            size, candidate = model.sizes[forced + slot], model.members[slot]
            signed = -abs(size) if space.cooling[candidate] else size
            strength = size * signed / model.inverse[forced + slot, forced + slot]
            if strength < loss:
                weakest, loss = candidate, strength
        if (sum_of_squares(model) + loss) * charges[count - 1] > score(model, charges):
            return
        drop(space, model, weakest)


@compiled
def _keep_if_better(space: Space, model: Model, charges: Floats, old: Ints, bar: float) -> bool:
    prune(space, model, charges)
    same = model.tally[0] == len(old)
    for slot in range(model.tally[0]):
        same = same and (model.members[slot] == old[slot] or contains(old, model.members[slot]))
    if same:
        return False
    if score(model, charges) < _CLEARLY * bar:
        return True
    become(space, model, old)
    return False


@compiled
def replace(space: Space, model: Model, charges: Floats, leaving: Ints) -> bool:
    """Drop these members and let as many candidates in, at any date and of any shape."""
    old, bar = members_of(model), score(model, charges)
    for candidate in leaving:
        drop(space, model, candidate)
    extend(space, model, charges, max(len(leaving), 1))
    return _keep_if_better(space, model, charges, old, bar)


@compiled
def swap_all(space: Space, model: Model, charges: Floats, ordered: Ints, budget: int) -> bool:
    """Try to replace each member, and each two in a row that overlap. `ordered` is by date."""
    length, changed = len(model.residuals), False
    for index in range(len(ordered)):
        if model.tally[1] > budget:
            return False
        changed |= replace(space, model, charges, ordered[index : index + 1])
        shape, position = divmod(ordered[index], length)
        reach = position + space.columns.lengths[shape]
        if index + 1 < len(ordered) and ordered[index + 1] % length <= reach:
            changed |= replace(space, model, charges, ordered[index : index + 2])
    return changed


@compiled
def search_blocks(
    space: Space, model: Model, charges: Floats, blocks: Ints, z: float, budget: int
) -> bool:
    """Select afresh within each block, given what the model holds outside it.

    A row of `blocks` is the first candidate, one past the last, and the stride.
    """
    changed = False
    for row in range(len(blocks)):
        if model.tally[1] > budget:
            break
        first, stop, stride = blocks[row, 0], blocks[row, 1], blocks[row, 2]
        block = np.empty((stop - first + stride - 1) // stride, dtype=np.int64)
        for index in range(len(block)):
            block[index] = first + index * stride
        old, bar, held = members_of(model), score(model, charges), 0
        for candidate in old:
            if first <= candidate < stop and (candidate - first) % stride == 0:
                held |= 1 << (candidate - first) // stride
                drop(space, model, candidate)
        masks = terminal_models(space, model, block, charges, z)
        if held == 0 and masks[0] == 0 and masks[1] == 0:
            continue
        for mask in masks[: 1 if masks[0] == masks[1] else 2]:
            for index in range(len(block)):
                if not mask >> index & 1:
                    drop(space, model, block[index])
            for index in range(len(block)):
                wanted = mask >> index & 1 and model.tally[0] + 1 < len(charges)
                if wanted and not contains(model.members[: model.tally[0]], block[index]):
                    add(space, model, block[index])
            if _keep_if_better(space, model, charges, old, bar):
                changed = True
                break
    return changed
