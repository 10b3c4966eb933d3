"""The p-value of the best bend's share, far into the tail, by importance sampling.

Under each noise model the share's distribution depends on the times alone. It is simulated in
batches, each once and only when some cell first needs it. A cell takes its batches from the
models by their weights, and more densely among those that mimic a bend, which make up its tail.

Plain draws would never reach a p-value of 10⁻⁶. So in half of the draws, the whitened noise z is
stretched by g along one of J whitened bends h_j. The share depends only on z's direction, whose
density this multiplies by r_j = (1 − (1 − 1/g²) cos²(z, h_j))^(−(n − 2) / 2) / g. Counting each
draw with the weight 1 / (½ + ½ mean_j r_j) undoes the stretching exactly.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats
from analytics.compiled import compiled
from analytics.draws import thread_count
from analytics.maps.bend import BendDesign
from analytics.maps.geometry import Mask
from analytics.maps.weighing import LANES, ModelsAtTimes, Singles, orthonormalise
from analytics.noise.kalman import whiten

SMALLEST_P = 1e-8
"""Below it the draws are too few to tell. It passes the rule of false discoveries on any map."""

_FIRST_LOOK = 16
_PLAINLY_LARGE = 0.25
_STRETCH = 5.0
_BENDS = 8
_PLAIN = LANES // 2
_POOL = 256
_POOL_STRIDE = 99  # so that models of like weight seldom share their shocks
_FAST, _SLOW, _SQUARES, _LEVEL, _TILT, _ONCE, _TWICE, _BEST, _SIZE = range(0, 9 * LANES, LANES)


class NullDraws(NamedTuple):
    """`batches[model, k]` holds a share and a weight for each lane, or zeros until it is drawn.

    Threads share the batches with no lock. A number there is either 0 or final, and a thread that
    finds a 0 draws the batch itself. The rest is each thread's own: the batches that it `knows`
    to be whole, and the `directions` of the models that it has `met`: n rows of the whitened line
    and bends, then J rows of the bends' products with one another.
    """

    shocks: Singles
    batches: Singles
    knows: Mask
    met: Mask
    directions: Singles


@lru_cache(maxsize=2)
def shock_pool(seed: int, length: int) -> Singles:
    pool = np.empty((_POOL, length, LANES), dtype=np.float32)

    def fill(generator: np.random.Generator, part: Singles) -> None:
        generator.standard_normal(out=part, dtype=np.float32)

    with ThreadPoolExecutor(thread_count()) as threads:
        list(threads.map(fill, np.random.default_rng(seed).spawn(8), np.split(pool, 8)))
    return pool


def empty_batches(models: int, draws: int) -> Singles:
    return np.zeros((models, -(-draws // LANES), 2, LANES), dtype=np.float32)


def null_draws(shocks: Singles, batches: Singles, times: int) -> NullDraws:
    directions = np.empty((len(batches), times + _BENDS, 2 + _BENDS), dtype=np.float32)
    knows, met = np.zeros(batches.shape[:2], dtype=bool), np.zeros(len(batches), dtype=bool)
    return NullDraws(shocks, batches, knows, met, directions)


@compiled
def bend_p_value(
    draws: NullDraws, design: BendDesign, models: ModelsAtTimes, weights: Floats, share: float
) -> float:
    """A cell with gaps may share no draws, so it stops at a quarter if its p-value is large."""
    most = draws.batches.shape[1]
    if len(design.times) < draws.shocks.shape[1] and most >= _FIRST_LOOK * 4:
        first = _tail_share(draws, design, models, weights, share, most // 4)
        if first > _PLAINLY_LARGE:
            return first
    return max(_tail_share(draws, design, models, weights, share, most), SMALLEST_P)


@compiled
def _tail_share(
    draws: NullDraws,
    design: BendDesign,
    models: ModelsAtTimes,
    weights: Floats,
    share: float,
    count: int,
) -> float:
    """Batch i of K stands for the models from (i / K)² to ((i + 1) / K)² of the ordered weight."""
    batches, knows, order, observed = draws.batches, draws.knows, models.order, np.float32(share)
    totals = np.zeros(2 * LANES, np.float32)
    place, taken, reached = 0, 0, weights[order[0]] * count**2
    for batch in range(count):
        while reached < batch * batch + batch + 0.5 and place + 1 < len(weights):
            place, taken = place + 1, 0
            reached += weights[order[place]] * count**2
        model, width = order[place], np.float32(2 * batch + 1)
        if not knows[model, taken]:
            _complete(draws, design, models, model, taken)
        for lane in range(LANES):
            counted = width * batches[model, taken, 1, lane]
            totals[lane] += counted * np.float32(batches[model, taken, 0, lane] >= observed)
            totals[LANES + lane] += counted
        taken += 1
    return totals[:LANES].sum() / totals[LANES:].sum()


@compiled
def _complete(
    draws: NullDraws, design: BendDesign, models: ModelsAtTimes, model: int, number: int
) -> None:
    draws.knows[model, number] = True
    batch = draws.batches[model, number]
    if batch.all():
        return
    if not draws.met[model]:
        _set_directions(draws.directions[model], design, models, model)
        draws.met[model] = True
    shocks = draws.shocks[(model * _POOL_STRIDE + number) % _POOL, : len(design.times)]
    paths = _stretched(shocks, draws.directions[model], batch[1])
    _best_shares(paths, models.gains[model], design, batch[0])


@compiled
def _set_directions(into: Singles, design: BendDesign, models: ModelsAtTimes, model: int) -> None:
    count = len(design.times)
    bends = np.empty((count, _BENDS))
    for j in range(_BENDS):  # closer together near the ends, where neighbours differ most
        date = design.dates[int(len(design.dates) * np.sin((j + 0.5) * np.pi / 2 / _BENDS) ** 2)]
        for row in range(count):
            bends[row, j] = max(design.times[row] - date, 0)
    white = whiten(models.gains[model], bends)
    for j in range(_BENDS):
        orthonormalise(white, j, models.line[model], 2)
    overlaps = np.zeros((_BENDS, _BENDS))
    for row in range(count):
        into[row, 0], into[row, 1] = models.line[model, row, 0], models.line[model, row, 1]
        for j in range(_BENDS):
            into[row, 2 + j] = white[row, j]
            for k in range(_BENDS):
                overlaps[j, k] += white[row, j] * white[row, k]
    for j in range(_BENDS):
        for k in range(_BENDS):
            into[count + j, 2 + k] = overlaps[j, k]


@compiled
def _stretched(shocks: Singles, directions: Singles, weights: Singles) -> Singles:
    """The shocks with lane _PLAIN + k stretched along bend k mod J. Fills in the `weights`."""
    count = len(shocks)
    squares, along = np.zeros(LANES, np.float32), np.zeros((2 + _BENDS, LANES), np.float32)
    for row in range(count):
        for lane in range(LANES):
            squares[lane] += shocks[row, lane] * shocks[row, lane]
    for j in range(2 + _BENDS):
        _add_products(shocks, directions, j, along[j])
    stretched = shocks.copy()
    for lane in range(LANES):
        own = lane % _BENDS
        push = np.float32((_STRETCH - 1) * along[2 + own, lane] if lane >= _PLAIN else 0)
        if lane >= _PLAIN:
            for row in range(count):
                stretched[row, lane] += push * directions[row, 2 + own]
        length = squares[lane] - along[0, lane] ** 2 - along[1, lane] ** 2
        length += push * (push + 2 * along[2 + own, lane])
        ratios = 0.0
        for j in range(_BENDS):
            reach = along[2 + j, lane] + push * directions[count + own, 2 + j]
            cosine = min(reach * reach / length, 1.0)
            left = np.float32(1 - (1 - _STRETCH**-2) * cosine)
            ratios += float(left ** np.float32(1 - count / 2))
        weights[lane] = 2 / (1 + ratios / (_BENDS * _STRETCH))
    return stretched


@compiled
def _add_products(shocks: Singles, directions: Singles, column: int, sums: Singles) -> None:
    for row in range(len(shocks)):
        direction = directions[row, column]
        for lane in range(LANES):
            sums[lane] += direction * shocks[row, lane]


@compiled
def _best_shares(paths: Singles, gains: Floats, design: BendDesign, shares: Singles) -> None:
    """Colour n × LANES shocks in place, as `kalman.colour` does, then do as `bend.fit_bend`."""
    state = np.zeros(_SIZE, np.float32)
    for row in range(len(paths)):
        a, b = np.float32(gains[row, 0]), np.float32(gains[row, 1])
        fast_gain, slow_gain = np.float32(gains[row, 2]), np.float32(gains[row, 3])
        size = np.float32(1 / gains[row, 4])
        level, tilt = np.float32(design.line[row, 0]), np.float32(design.line[row, 1])
        for lane in range(LANES):
            fast, slow = a * state[_FAST + lane], b * state[_SLOW + lane]
            innovation = paths[row, lane] * size
            state[_FAST + lane] = fast + fast_gain * innovation
            state[_SLOW + lane] = slow + slow_gain * innovation
            value = paths[row, lane] = fast + slow + innovation
            state[_LEVEL + lane] += value * level
            state[_TILT + lane] += value * tilt
    for period in range(len(design.rows)):
        row, inverse = design.rows[period], np.float32(design.inverse_squares[period])
        if row >= 0:
            level, tilt = np.float32(design.line[row, 0]), np.float32(design.line[row, 1])
            for lane in range(LANES):
                residual = paths[row, lane] - level * state[_LEVEL + lane]
                residual -= tilt * state[_TILT + lane]
                state[_SQUARES + lane] += residual * residual
                state[_ONCE + lane] += residual
        for lane in range(LANES):
            gain = state[_TWICE + lane] * state[_TWICE + lane] * inverse
            state[_BEST + lane] = gain if gain > state[_BEST + lane] else state[_BEST + lane]
            state[_TWICE + lane] += state[_ONCE + lane]
    for lane in range(LANES):
        shares[lane] = state[_BEST + lane] / state[_SQUARES + lane]
