"""A saturated regression before its dependent variable is known: equation 2's Z and D."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.saturation.columns import Columns, correlate, tail_sums
from analytics.saturation.shapes import HINGE, STEP, Shape

# A candidate with less of its square left than this lies in the span of the model. Neighbouring
# hinges differ by a tiny share of their length, so theirs is as low as rounding allows.
_COLLINEAR = 1e-9
_COLLINEAR_HINGE = 1e-12


class Space(NamedTuple):
    """The compiled code's view of a problem. `basis` has the forced regressors' span in its rows.

    By candidate: `cross` has its products with the basis, `squares` what they leave of its square,
    `floors` the least that counts as something, and `cooling` whether it must be negative.
    """

    columns: Columns
    basis: Floats
    cross: Floats
    squares: Floats
    floors: Floats
    cooling: Ints


@dataclass(frozen=True, eq=False)
class SaturatedDesign:
    """Columns are scaled to a largest value of 1: `scales` has each shape's divisor."""

    shapes: Sequence[Shape]
    forced: Floats
    scales: Floats
    space: Space

    @property
    def length(self) -> int:
        return len(self.forced)

    @property
    def degrees_of_freedom(self) -> int:
        """Before any indicator is added."""
        return self.length - self.forced.shape[1]

    @property
    def candidates(self) -> Ints:
        """Those that add something to the forced regressors."""
        return np.flatnonzero(self.space.squares > self.space.floors)

    def shape_of(self, candidate: int) -> Shape:
        return self.shapes[candidate // self.length]

    def matrix(self, candidates: Ints) -> Floats:
        """The scaled columns of these candidates, written out."""
        matrix = np.zeros((len(candidates), self.length))
        paths = [shape.path(self.length) for shape in self.shapes]
        for row, candidate in zip(matrix, candidates.tolist(), strict=True):
            index, position = divmod(candidate, self.length)
            row[position:] = paths[index][: self.length - position] / self.scales[index]
            if (weights := self.shapes[index].weights) is not None:
                row *= weights
        return matrix.T

    def without_forced(self, values: Floats) -> Floats:
        return values - self.space.basis.T @ (self.space.basis @ values)


def saturate(shapes: Sequence[Shape], forced: Floats) -> SaturatedDesign:
    """Every shape at every date, beside T × p forced regressors of full rank."""
    length = len(forced)
    scales = np.array(
        [np.abs(one.profile if one.weights is None else one.weights).max() or 1.0 for one in shapes]
    )
    columns = _columns(shapes, scales, length)
    basis = np.ascontiguousarray(np.linalg.qr(forced)[0].T)
    cross = np.empty((len(basis), len(shapes) * length))
    for direction, products in zip(basis, cross, strict=True):
        correlate(columns, direction, products)
    whole = np.concatenate([_squares(columns, index) for index in range(len(shapes))])
    shares = np.repeat(np.where(columns.kinds == HINGE, _COLLINEAR_HINGE, _COLLINEAR), length)
    floors = np.maximum(shares * whole, 1e-12)
    floors[np.flatnonzero(columns.kinds == HINGE) * length] = np.inf  # the next is the same line
    cooling = np.repeat(np.array([shape.cooling_only for shape in shapes], dtype=np.int64), length)
    space = Space(columns, basis, cross, whole - (cross**2).sum(axis=0), floors, cooling)
    return SaturatedDesign(shapes, forced, scales, space)


def _columns(shapes: Sequence[Shape], scales: Floats, length: int) -> Columns:
    kinds = np.array([shape.kind for shape in shapes], dtype=np.int64)
    lengths = [min(len(shape.profile), length) if shape.passing else length for shape in shapes]
    profiles = np.zeros((len(shapes), max(len(shape.profile) for shape in shapes)))
    weights = np.ones((len(shapes), length))
    for index, (shape, scale) in enumerate(zip(shapes, scales, strict=True)):
        profiles[index, : len(shape.profile)] = shape.profile / scale
        if shape.weights is not None:
            weights[index] = shape.weights / scale
    tails = tail_sums(kinds, weights)
    return Columns(kinds, np.array(lengths, dtype=np.int64), profiles, weights, tails)


def _squares(columns: Columns, shape: int) -> Floats:
    if columns.kinds[shape] in (STEP, HINGE):
        return columns.tails[shape, shape, 2 if columns.kinds[shape] == HINGE else 0]
    so_far = np.cumsum(columns.profiles[shape] ** 2)
    return so_far[np.minimum(np.arange(columns.weights.shape[1])[::-1], len(so_far) - 1)]


Problem = SaturatedDesign  # its released name
