"""A regression that takes and drops one indicator in O(T + k²), for k indicators.

X holds the forced basis and the members, and M = I − X(X′X)⁻¹X′ removes them. The model keeps
(X′X)⁻¹, the coefficients β and the residuals r = My. For every candidate d it keeps left = d′Md and
pull = d′r: adding d would give it the coefficient c = pull / left, and cut the SSR by pull² / left.

Adding d, with v = Md and b = (X′X)⁻¹X′d, changes them so (Frisch, Waugh and Lovell):

    r ← r − c v        β ← (β − c b, c)        (X′X)⁻¹ ← (X′X)⁻¹ + bb′ / v′v, bordered by −b / v′v

and for every other candidate e, left ← left − (e′v)² / v′v and pull ← pull − c e′v. Dropping d
undoes the same. Nothing of size T × T or T × k is stored.
"""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.saturation.columns import accumulate, add_multiple, correlate, fill_products
from analytics.saturation.problem import Space
from analytics.saturation.shapes import PASSING
from analytics.sums import dot

EXACT_FIT = 1e-20
"""The mean square, in a series of variance 1, below which residuals are rounding."""

NO_MEMBERS: Ints = np.empty(0, dtype=np.int64)

_LONG_ROW = 24  # from here on, a vectorised call repays its overhead


class Model(NamedTuple):
    """`inverse` and `sizes` list the forced basis first, then the members.

    `tally` holds the number of members and the work done. By candidate, `left` is the square that
    the model leaves of it and `pull` its product with the residuals. The rest is working space.
    """

    values: Floats
    tally: Ints
    members: Ints
    inverse: Floats
    sizes: Floats
    residuals: Floats
    left: Floats
    pull: Floats
    direction: Floats
    products: Floats
    work: Floats


def _storage(space: Space, room: int) -> Model:
    forced, length = space.basis.shape
    candidates, most = len(space.squares), forced + room
    return Model(
        values=np.empty(length),
        tally=np.zeros(2, dtype=np.int64),
        members=np.empty(room, dtype=np.int64),
        inverse=np.empty((most, most)),
        sizes=np.empty(most),
        residuals=np.empty(length),
        left=np.empty(candidates),
        pull=np.empty(candidates),
        direction=np.empty(length),
        products=np.empty(candidates),
        work=np.empty((4, max(length, most + 1))),
    )


def model_of(space: Space, values: Floats, members: Ints, room: int = 0) -> Model:
    """The regression on these members, less any that the others span."""
    model = _storage(space, max(room, len(members)))
    model.values[:] = values
    restart(space, model, members)
    return model


def t_statistics(space: Space, model: Model) -> Floats:
    """Of the members, in the model's order."""
    forced = len(space.basis)
    size = forced + model.tally[0]
    variance = sum_of_squares(model) / (len(model.residuals) - size)
    return model.sizes[forced:size] / np.sqrt(variance * model.inverse.diagonal()[forced:size])


@compiled
def copy_into(target: Floats, source: Floats) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@compiled
def members_of(model: Model) -> Ints:
    return model.members[: model.tally[0]].copy()


@compiled
def sum_of_squares(model: Model) -> float:
    """Never below rounding, so that nothing can improve on an exact fit."""
    return max(dot(model.residuals, model.residuals), EXACT_FIT * len(model.residuals))


@compiled
def restart(space: Space, model: Model, members: Ints) -> None:
    """Fit `model.values` afresh, which also sheds the rounding that updates have gathered."""
    forced = len(space.basis)
    model.tally[0] = 0
    copy_into(model.residuals, model.values)
    for row in range(forced):
        model.inverse[row, :forced] = 0.0
        model.inverse[row, row] = 1.0
        model.sizes[row] = dot(space.basis[row], model.residuals)
        add_multiple(model.residuals, -model.sizes[row], space.basis[row])
    copy_into(model.left, space.squares)
    correlate(space.columns, model.residuals, model.pull)
    for candidate in members:
        add(space, model, candidate)


@compiled
def _project(space: Space, model: Model, candidate: int) -> float:
    """Regress a candidate d on the model, and return v′v for the remainder v = Md.

    v goes to `direction`, its products e′v with all candidates to `products`, and −b to `work[0]`.
    """
    columns, basis, direction, products = (
        space.columns,
        space.basis,
        model.direction,
        model.products,
    )
    forced, length = basis.shape
    count = model.tally[0]
    members, size = model.members[:count], forced + count
    total, overlap, change = model.work[0, : size + 1], model.work[1, :size], model.work[2, :size]
    scratch, one = model.work[3, :length], np.full(1, candidate)
    total[:] = 0.0
    total[size] = 1.0
    direction[:] = 0.0
    accumulate(columns, one, total[size:], direction, scratch)
    lasting = False
    for kind in columns.kinds:
        lasting |= kind != PASSING
    # Lasting shapes are nearly collinear: a second round removes what rounding left of the first.
    for _ in range(2 if lasting else 1):
        correlate(columns, direction, products)
        for row in range(forced):
            overlap[row] = dot(basis[row], direction)
        for slot in range(count):
            overlap[forced + slot] = products[members[slot]]
        change[:] = 0.0
        for row in range(size):
            if overlap[row] != 0:
                add_multiple(change, -overlap[row], model.inverse[row, :size])
        add_multiple(total, 1.0, change)
        for row in range(forced):
            add_multiple(direction, change[row], basis[row])
        accumulate(columns, members, change[forced:], direction, scratch)
    correlate(columns, direction, products)
    model.tally[1] += size * size + 10 * len(products)
    return dot(direction, direction)


@compiled
def _shift(model: Model, size: int, coefficient: float, weight: float) -> None:
    """Update r, β, left and pull by the last projection v. `weight` is 1 / v′v, negated to drop."""
    left, pull, products = model.left, model.pull, model.products
    add_multiple(model.residuals, -coefficient, model.direction)
    add_multiple(model.sizes, coefficient, model.work[0, :size])
    for candidate in range(len(left)):
        left[candidate] -= weight * products[candidate] ** 2
        pull[candidate] -= coefficient * products[candidate]


@compiled
def add(space: Space, model: Model, candidate: int) -> bool:
    """False, with nothing added, if the model is out of room or already spans the candidate."""
    count = model.tally[0]
    if count == len(model.members):
        return False
    square = _project(space, model, candidate)
    if not square > space.floors[candidate]:
        model.left[candidate] = 0.0
        return False
    size, inverse = len(space.basis) + count, model.inverse
    coefficient, negated = dot(model.direction, model.residuals) / square, model.work[0, :size]
    _shift(model, size, coefficient, 1 / square)
    for row in range(size):
        add_multiple(inverse[row], negated[row] / square, negated)
        inverse[row, size] = inverse[size, row] = negated[row] / square
    inverse[size, size] = 1 / square
    model.sizes[size] = coefficient
    model.left[candidate] = 0.0
    model.members[count] = candidate
    model.tally[0] += 1
    return True


@compiled
def eliminate(inverse: Floats, size: int, row: int) -> None:
    """Take row p out of V = (X′X)⁻¹: V_ij ← V_ij − V_ip V_pj / V_pp. The last takes its place."""
    last, pivot = size - 1, inverse[row, row]
    for other in range(size):
        if other != row:
            factor = inverse[other, row] / pivot
            if size > _LONG_ROW:
                add_multiple(inverse[other], -factor, inverse[row, :size])
                continue
            for column in range(size):
                inverse[other, column] -= factor * inverse[row, column]
    for other in range(size):
        inverse[row, other] = inverse[last, other]
    for other in range(last):
        inverse[other, row] = inverse[other, last]


@compiled
def drop(space: Space, model: Model, candidate: int) -> None:
    """Nothing happens if the candidate is no member."""
    forced, count = len(space.basis), model.tally[0]
    for slot in range(count):
        if model.members[slot] == candidate:
            last = forced + count - 1
            eliminate(model.inverse, last + 1, forced + slot)
            model.sizes[forced + slot] = model.sizes[last]
            model.members[slot] = model.members[count - 1]
            model.tally[0] -= 1
            square = _project(space, model, candidate)
            _shift(model, last, -dot(model.direction, model.values) / square, -1 / square)
            model.left[candidate] = square
            return


@compiled
def contains(candidates: Ints, candidate: int) -> bool:
    found = False
    for other in candidates:
        found |= other == candidate
    return found


@compiled
def become(space: Space, model: Model, members: Ints) -> None:
    """Change only the members that differ."""
    present = members_of(model)
    for candidate in present:
        if not contains(members, candidate):
            drop(space, model, candidate)
    for candidate in members:
        if not contains(present, candidate):
            add(space, model, candidate)


@compiled
def fill_block_products(space: Space, model: Model, block: Ints, out: Floats) -> None:
    """D′MD for a block of one shape's candidates in order of time; M removes the model.

    It is D′D − (X′D)′ (X′X)⁻¹ (X′D), where only the members that overlap the block have a row.
    """
    columns = space.columns
    forced, length = space.basis.shape
    width, shape = len(block), block[0] // length
    positions = block.copy()
    for index in range(width):
        positions[index] -= shape * length
    overlaps = np.empty((forced + model.tally[0], width))
    rows = np.empty(len(overlaps), dtype=np.int64)
    for row in range(forced):
        rows[row] = row
        for index in range(width):
            overlaps[row, index] = space.cross[row, block[index]]
    used, lengths = forced, columns.lengths
    for slot in range(model.tally[0]):
        other, at = divmod(model.members[slot], length)
        if at < positions[-1] + lengths[shape] and positions[0] < at + lengths[other]:
            fill_products(columns, other, at, shape, positions, overlaps[used])
            rows[used] = forced + slot
            used += 1
    for index in range(width):
        fill_products(columns, shape, positions[index], shape, positions, out[index])
    weighted, inverse = np.empty(width), model.inverse
    for first in range(used):
        weighted[:] = 0.0
        for second in range(used):
            for index in range(width):
                weighted[index] += inverse[rows[first], rows[second]] * overlaps[second, index]
        for index in range(width):
            for column in range(width):
                out[index, column] -= overlaps[first, index] * weighted[column]
    model.tally[1] += used * used * width
