"""The Kalman filter of slow noise: its likelihood, its whitening and its draws, each in O(T).

The noise is u_t = f_t + s_t + w_t. Over a step of d ticks the fast part f decays by a = fast^d
and the slow part s by b = slow^d, and each is topped up to its stationary variance. w is white,
with variance r_t. The filter predicts u_t from the past. The error of that prediction, the
innovation v_t, has variance F_t, and moves the estimates of f and s by the gains K_f v and K_s v.
The v_t / √F_t are independent with variance 1, so they are the whitened series.

Models run side by side in `LANES`, which lets the loops use vector instructions.
"""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.noise.family import NoiseModels
from analytics.observations import Observations

LANES = 32
# Offsets into one flat array, a lane for each model: the compiler can see that they never overlap.
_A, _B, _VF, _VS, _WHITE, _STATED, _PFF, _PFS, _PSS, _KF, _KS, _F, _INVERSE, _SIZE = range(
    0, 14 * LANES, LANES
)
_STEPS_TO_A_LOGARITHM = 8


class Filters(NamedTuple):
    """Models at given times, as the kernels take them.

    `decays[steps[t], rates[0, m]]` is model m's a at time t, and `rates[1, m]` gives its b.
    The rows of `variances` are the fast, slow, white and stated ones; `ratios` are the errors'.
    """

    decays: Floats
    steps: Ints
    rates: Ints
    variances: Floats
    ratios: Floats

    def of(self, models: Ints) -> "Filters":
        rates, variances = self.rates.take(models, axis=1), self.variances.take(models, axis=1)
        return self._replace(rates=rates, variances=variances)


def filters(models: NoiseModels, observations: Observations) -> Filters:
    clock, ratios = observations.clock, observations.error_ratios
    lengths, steps = np.unique(np.diff(clock, prepend=clock[0] - 1), return_inverse=True)
    rates, chosen = np.unique(np.append(models.fast, models.slow), return_inverse=True)
    return Filters(
        rates ** lengths[:, None],
        steps,
        chosen.reshape(2, -1),
        np.array([models.fast_variance, models.slow_variance, models.white, models.stated]),
        np.zeros(len(clock)) if ratios is None else ratios,
    )


@compiled
def _started(bank: Filters, first: int) -> Floats:
    """The lanes of the models from `first` on. Spare lanes repeat the last model."""
    lanes = np.zeros(_SIZE)
    for lane in range(LANES):
        model = min(first + lane, bank.rates.shape[1] - 1)
        lanes[_VF + lane] = lanes[_PFF + lane] = bank.variances[0, model]
        lanes[_VS + lane] = lanes[_PSS + lane] = bank.variances[1, model]
        lanes[_WHITE + lane] = bank.variances[2, model]
        lanes[_STATED + lane] = bank.variances[3, model]
    return lanes


@compiled
def _set_decays(lanes: Floats, bank: Filters, first: int, step: int) -> None:
    for lane in range(LANES):
        model = min(first + lane, bank.rates.shape[1] - 1)
        lanes[_A + lane] = bank.decays[step, bank.rates[0, model]]
        lanes[_B + lane] = bank.decays[step, bank.rates[1, model]]


@compiled
def _advance(lanes: Floats, ratio: float) -> None:
    """One step of P, the covariance of the errors in f and s, which needs no data."""
    for lane in range(LANES):
        a, b = lanes[_A + lane], lanes[_B + lane]
        ff = a * a * (lanes[_PFF + lane] - lanes[_VF + lane]) + lanes[_VF + lane]
        ss = b * b * (lanes[_PSS + lane] - lanes[_VS + lane]) + lanes[_VS + lane]
        fs = a * b * lanes[_PFS + lane]
        variance = ff + 2 * fs + ss + lanes[_WHITE + lane] + lanes[_STATED + lane] * ratio
        inverse = 1 / variance
        fast_gain, slow_gain = (ff + fs) * inverse, (ss + fs) * inverse
        lanes[_PFF + lane] = ff - fast_gain * (ff + fs)
        lanes[_PFS + lane] = fs - fast_gain * (ss + fs)
        lanes[_PSS + lane] = ss - slow_gain * (ss + fs)
        lanes[_KF + lane], lanes[_KS + lane] = fast_gain, slow_gain
        lanes[_F + lane], lanes[_INVERSE + lane] = variance, inverse


@compiled
def whitened_products(bank: Filters, columns: Floats) -> tuple[Floats, Floats]:
    """For each model with covariance Σ: the lower triangle of Z′Σ⁻¹Z for the columns Z; log |Σ|."""
    (length, width), count = columns.shape, bank.rates.shape[1]
    products, log_determinants = np.zeros((count, width, width)), np.zeros(count)
    for first in range(0, count, LANES):
        lanes = _started(bank, first)
        states, sums = np.zeros((width, 4 * LANES)), np.zeros((width, width, LANES))
        running, logs = np.ones(LANES), np.zeros(LANES)
        for t in range(length):
            if t == 0 or bank.steps[t] != bank.steps[t - 1]:
                _set_decays(lanes, bank, first, bank.steps[t])
            _advance(lanes, bank.ratios[t])
            for i in range(width):
                value = columns[t, i]
                for lane in range(LANES):  # a state holds f, s, v and v / F
                    fast = lanes[_A + lane] * states[i, lane]
                    slow = lanes[_B + lane] * states[i, LANES + lane]
                    innovation = value - fast - slow
                    states[i, lane] = fast + lanes[_KF + lane] * innovation
                    states[i, LANES + lane] = slow + lanes[_KS + lane] * innovation
                    states[i, 2 * LANES + lane] = innovation
                    states[i, 3 * LANES + lane] = innovation * lanes[_INVERSE + lane]
                for j in range(i + 1):
                    for lane in range(LANES):
                        sums[i, j, lane] += (
                            states[i, 3 * LANES + lane] * states[j, 2 * LANES + lane]
                        )
            for lane in range(LANES):
                running[lane] *= lanes[_F + lane]
            if t % _STEPS_TO_A_LOGARITHM == 0 or t == length - 1:
                for lane in range(LANES):
                    logs[lane] += np.log(running[lane])
                    running[lane] = 1.0
        for lane in range(min(LANES, count - first)):
            log_determinants[first + lane] = logs[lane]
            for i in range(width):
                for j in range(i + 1):
                    products[first + lane, i, j] = sums[i, j, lane]
    return products, log_determinants


@compiled
def gains(bank: Filters) -> Floats:
    """Models × T × 5: a, b, K_f, K_s and 1 / √F."""
    length, count = len(bank.steps), bank.rates.shape[1]
    table = np.empty((count, length, 5))
    for first in range(0, count, LANES):
        lanes = _started(bank, first)
        for t in range(length):
            if t == 0 or bank.steps[t] != bank.steps[t - 1]:
                _set_decays(lanes, bank, first, bank.steps[t])
            _advance(lanes, bank.ratios[t])
            for lane in range(min(LANES, count - first)):
                row = table[first + lane, t]
                row[0], row[1] = lanes[_A + lane], lanes[_B + lane]
                row[2], row[3] = lanes[_KF + lane], lanes[_KS + lane]
                row[4] = np.sqrt(lanes[_INVERSE + lane])
    return table


@compiled
def whiten(table: Floats, columns: Floats) -> Floats:
    """v / √F of each column, under the one model whose `gains` are `table`."""
    length, width = columns.shape
    white, fast, slow = np.empty((length, width)), np.zeros(width), np.zeros(width)
    for t in range(length):
        a, b, fast_gain, slow_gain = table[t, 0], table[t, 1], table[t, 2], table[t, 3]
        scale = table[t, 4]
        for i in range(width):
            innovation = columns[t, i] - a * fast[i] - b * slow[i]
            fast[i] = a * fast[i] + fast_gain * innovation
            slow[i] = b * slow[i] + slow_gain * innovation
            white[t, i] = innovation * scale
    return white


@compiled
def colour(bank: Filters, scales: Floats, shocks: Floats) -> Floats:
    """Whitening run backwards: row m is model m's path, from row m of `shocks` times its scale."""
    count, length = shocks.shape
    paths = np.empty((count, length))
    for first in range(0, count, LANES):
        lanes, used = _started(bank, first), min(LANES, count - first)
        state = np.zeros(3 * LANES)  # f, s, and the shock that becomes the path's value
        for t in range(length):
            if t == 0 or bank.steps[t] != bank.steps[t - 1]:
                _set_decays(lanes, bank, first, bank.steps[t])
            _advance(lanes, bank.ratios[t])
            for lane in range(used):
                state[2 * LANES + lane] = shocks[first + lane, t] * scales[first + lane]
            for lane in range(LANES):
                fast = lanes[_A + lane] * state[lane]
                slow = lanes[_B + lane] * state[LANES + lane]
                innovation = state[2 * LANES + lane] * np.sqrt(lanes[_F + lane])
                state[lane] = fast + lanes[_KF + lane] * innovation
                state[LANES + lane] = slow + lanes[_KS + lane] * innovation
                state[2 * LANES + lane] = fast + slow + innovation
            for lane in range(used):
                paths[first + lane, t] = state[2 * LANES + lane]
    return paths


@compiled
def correlated_products(bank: Filters, columns: Floats) -> Floats:
    """Z′CZ for each rate ρ of `decays`, where C_st = ρ^|s − t|, from c_t = Σ_{s<t} C_st z_s."""
    (length, width), count = columns.shape, bank.decays.shape[1]
    products = np.zeros((count, width, width))
    for rate in range(count):
        carried = np.zeros(width)
        for t in range(length):
            decay = bank.decays[bank.steps[t], rate]
            for i in range(width):
                carried[i] *= decay
            for i in range(width):
                for j in range(width):
                    products[rate, i, j] += columns[t, i] * (carried[j] + 0.5 * columns[t, j])
            for i in range(width):
                carried[i] += columns[t, i]
        for i in range(width):
            for j in range(i + 1):
                both = products[rate, i, j] + products[rate, j, i]
                products[rate, i, j] = products[rate, j, i] = both
    return products
