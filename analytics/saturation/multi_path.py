"""The multi-block, multi-path general-to-specific search."""

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.saturation.model import NO_MEMBERS, Model, members_of, model_of, restart
from analytics.saturation.moves import extend, prune, search_blocks, swap_all
from analytics.saturation.problem import SaturatedDesign
from analytics.saturation.shapes import HINGE
from analytics.saturation.significance import (
    Selection,
    capacity,
    charges,
    critical_values,
    normal_critical_value,
    require_room,
)

BLOCK = 20
LOOSE_ALPHA = 0.05
MOST_LOOSE = 150
MOST_ROUNDS = 50
WORK_BUDGET = 6 * 10**9
_BLOCKS_BETWEEN_REFITS = 20
_FINEST_HINGES = 1200  # a saturated block cannot tell apart hinges on a finer grid of dates


class MultiPath:
    """A search of one problem at one α, for any number of series."""

    def __init__(self, problem: SaturatedDesign, alpha: float) -> None:
        self.problem, self.alpha = problem, alpha
        self.room = capacity(problem) + 1
        counts = np.arange(1.0, self.room + 1)
        spare = problem.degrees_of_freedom - counts
        self.charges = charges(critical_values(problem, alpha, counts), spare)
        loose = np.full(self.room, normal_critical_value(max(alpha, LOOSE_ALPHA)))
        self.loose_charges = charges(loose, spare)[:-1]
        self.blocks = _blocks(problem)

    def select(self, values: Floats) -> Selection:
        """`values` have a variance near 1."""
        space = self.problem.space
        model = model_of(space, values, NO_MEMBERS, self.room)
        extend(space, model, self.charges, self.room)
        if model.tally[0] == self.room:
            self._step(model)
        # Many events inflate σ and hide each other. A loose model holds them all, and is reduced.
        extend(space, model, self.loose_charges, MOST_LOOSE)
        general = members_of(model)
        prune(space, model, self.charges)
        settled = self._improve(model)
        require_room(self.problem, model.tally[0], self.alpha)
        effort = float(model.tally[1] / WORK_BUDGET)
        return Selection(np.sort(members_of(model)), general, settled, effort)

    def _step(self, model: Model) -> None:
        extend(self.problem.space, model, self.charges, self.room)
        prune(self.problem.space, model, self.charges)
        require_room(self.problem, model.tally[0], self.alpha)

    def _improve(self, model: Model) -> bool:
        """Swap, and search the blocks, until neither changes the model."""
        for _ in range(MOST_ROUNDS):
            self._swap(model)
            if not self._search_blocks(model):
                return bool(model.tally[1] <= WORK_BUDGET)
        self._step(model)
        return False

    def _search_blocks(self, model: Model) -> bool:
        space, z = self.problem.space, normal_critical_value(2 * self.alpha)
        # Trying close hinges leaves rounding in the model, and a block's products magnify it.
        hinges = any(shape.kind == HINGE for shape in self.problem.shapes)
        changed, batch = False, _BLOCKS_BETWEEN_REFITS if hinges else len(self.blocks)
        for first in range(0, len(self.blocks), batch):
            if hinges and model.tally[1] <= WORK_BUDGET:
                restart(space, model, members_of(model))
            blocks = self.blocks[first : first + batch]
            changed |= search_blocks(space, model, self.charges, blocks, z, WORK_BUDGET)
        return changed

    def _swap(self, model: Model) -> None:
        for _ in range(MOST_ROUNDS):
            self._step(model)
            members = members_of(model)
            ordered = members[np.argsort(members % self.problem.length, kind="stable")]
            if not swap_all(self.problem.space, model, self.charges, ordered, WORK_BUDGET):
                return


def block_width(problem: SaturatedDesign) -> int:
    return min(BLOCK, max(problem.length // 3, 2))


def _blocks(problem: SaturatedDesign) -> Ints:
    """Blocks overlap by half, so that no two close dates are always apart.

    Lasting shapes also get blocks of every 4th, 16th, … date, for distant pairs that cancel.
    """
    length, width, blocks = problem.length, block_width(problem), []
    for index, shape in enumerate(problem.shapes):
        offset, stride = index * length, 1
        while shape.kind == HINGE and length > _FINEST_HINGES * stride:
            stride *= 4
        while True:
            span = width * stride
            for first in range(0, max(length - span // 2, 1), span // 2):
                blocks.append((offset + first, offset + min(first + span, length), stride))
            if shape.passing or span >= length:
                break
            stride *= 4
    return np.array(blocks, dtype=np.int64)
