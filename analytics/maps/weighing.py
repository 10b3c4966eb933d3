"""The restricted likelihood of `analytics.noise`, arranged for many cells with the same times.

The Kalman gains depend on the times alone, so they are found once, and cells run side by side in
`LANES`. No lane touches another, so a cell's result is the same in any company. Single precision
doubles the lanes in a vector instruction, and moves a weight by about 1 part in 10,000.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.maps.bend import BendDesign
from analytics.noise.kalman import Filters, correlated_products, gains, whiten

Singles = NDArray[np.float32]

LANES = 32
# Offsets into one flat array: the compiler can see that they never overlap.
_FAST, _SLOW, _SQUARES, _LEVEL, _TILT, _SIZE = range(0, 6 * LANES, LANES)


class ModelsAtTimes(NamedTuple):
    """For each model: its `gains`, and the whitened `line`, made orthonormal (n × 2).

    `constants` are the log prior − ½ log |Σ| − ½ log |X′Σ⁻¹X|. `slope_variances` are those of the
    least-squares slope, at unit scale. `order` puts first the models that most mimic a bend.
    """

    gains: Floats
    line: Floats
    constants: Floats
    slope_variances: Floats
    order: Ints


@compiled
def models_at_times(bank: Filters, log_prior: Floats, design: BendDesign) -> ModelsAtTimes:
    table = gains(bank)
    models, count = table.shape[:2]
    lines, constants = np.empty((models, count, 2)), log_prior.copy()
    for model in range(models):
        line = whiten(table[model], design.line)
        scales = 1.0
        for row in range(count):
            scales *= table[model, row, 4]
            if row % 16 == 0:
                constants[model] += np.log(scales)
                scales = 1.0
        scales /= orthonormalise(line, 0, line, 0) * orthonormalise(line, 1, line, 1)
        constants[model] += np.log(scales)
        lines[model] = line

    columns = np.empty((count, 3))
    columns[:, :2] = design.line
    columns[:, 2] = np.maximum(design.times - design.dates[len(design.dates) // 2], 0)
    orthonormalise(columns, 2, columns, 2)
    by_rate = correlated_products(bank, columns)
    variances, left = np.empty((models, 3)), np.empty(models)
    for model in range(models):
        fast, slow, white = bank.variances[:3, model]
        for i in range(3):
            variances[model, i] = (
                fast * by_rate[bank.rates[0, model], i, i]
                + slow * by_rate[bank.rates[1, model], i, i]
                + white
            )
        left[model] = count * (fast + slow + white) - variances[model, 0] - variances[model, 1]
    # A model mimics a bend as far as the middle one is expected to explain its residuals.
    order = np.argsort(-variances[:, 2] / left)
    return ModelsAtTimes(table, lines, constants, variances[:, 1] / design.spread**2, order)


@compiled
def orthonormalise(columns: Floats, which: int, basis: Floats, known: int) -> float:
    """Take the `known` first columns of `basis` out of one column; return the length left."""
    for other in range(known):
        overlap = 0.0
        for row in range(len(columns)):
            overlap += columns[row, which] * basis[row, other]
        for row in range(len(columns)):
            columns[row, which] -= overlap * basis[row, other]
    squares = 0.0
    for row in range(len(columns)):
        squares += columns[row, which] ** 2
    inverse = 1 / np.sqrt(squares)
    for row in range(len(columns)):
        columns[row, which] *= inverse
    return 1 / inverse


@compiled
def whitened_sums(models: ModelsAtTimes, residuals: Singles, sums: Singles) -> None:
    """Fill models × LANES `sums` with S = v′v − |X′v|², for v the whitened n × LANES residuals."""
    state = np.empty(_SIZE, np.float32)
    for model in range(len(sums)):
        state[:] = 0
        for row in range(len(residuals)):
            a, b = np.float32(models.gains[model, row, 0]), np.float32(models.gains[model, row, 1])
            fast_gain = np.float32(models.gains[model, row, 2])
            slow_gain = np.float32(models.gains[model, row, 3])
            scale = np.float32(models.gains[model, row, 4])
            level = np.float32(models.line[model, row, 0])
            tilt = np.float32(models.line[model, row, 1])
            for lane in range(LANES):
                fast, slow = a * state[_FAST + lane], b * state[_SLOW + lane]
                innovation = residuals[row, lane] - fast - slow
                state[_FAST + lane] = fast + fast_gain * innovation
                state[_SLOW + lane] = slow + slow_gain * innovation
                white = innovation * scale
                state[_SQUARES + lane] += white * white
                state[_LEVEL + lane] += white * level
                state[_TILT + lane] += white * tilt
        for lane in range(LANES):
            level, tilt = state[_LEVEL + lane], state[_TILT + lane]
            sums[model, lane] = state[_SQUARES + lane] - level * level - tilt * tilt


@compiled
def weigh(models: ModelsAtTimes, sums: Singles, lane: int, weights: Floats) -> None:
    """One cell's `weights`, in proportion to exp(constant) S^(−(n − 2) / 2)."""
    half_freedom, best = models.gains.shape[1] / 2 - 1, -np.inf
    for model in range(len(weights)):
        weights[model] = models.constants[model] - half_freedom * np.log(sums[model, lane])
        best = max(best, weights[model])
    total = 0.0
    for model in range(len(weights)):
        weights[model] = np.exp(np.float32(weights[model] - best))
        total += weights[model]
    for model in range(len(weights)):
        weights[model] *= 1 / total
