"""The statistic for one more jump in slow noise.

Least squares cannot tell a jump from a swing. Its sharpness can, and shows once the noise is
whitened. Under model m, let L_m be the null's restricted likelihood times m's prior weight, S_m
its whitened sum of squares with ν degrees of freedom, and G_m the most that a jump at any date
takes from S_m. Then

    statistic = 2 log [ Σ_m L_m (1 − G_m / S_m)^(−ν/2) / Σ_m L_m ],

over a few models that are likely with the jump or without it. Each row costs O(T) a model.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, logsumexp

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.noise import kalman
from analytics.noise.few_models import few_models
from analytics.trend.fit import Dates, TrendFit
from analytics.trend.layout import Layout

_INDEPENDENT_DATES = 40  # about as many χ² tests as the search over dates is worth
_SPANNED = 1e-9


class _Whitener(NamedTuple):
    """`span` is the null's whitened basis. `roots` turn a date's products into orthonormal ones."""

    table: Floats
    span: Floats
    log_constant: float
    roots: Floats


@dataclass(frozen=True, eq=False)
class JumpStatistic:
    """Against the null's dates, which are held. For `both`, the slope changes too."""

    layout: Layout
    times: Floats
    whiteners: list[_Whitener]
    log_priors: Floats

    @classmethod
    def against(
        cls, null: TrendFit, rival: TrendFit, shortest: int, layout: Layout
    ) -> "JumpStatistic":
        """`rival` has one jump more."""
        own = layout.observations
        fits = [fit for fit in (null, rival) if not fit.noise_free]
        models = few_models(own, [(fit.residuals, layout.regressors(fit.dates)) for fit in fits])
        times, design = own.clock / np.ptp(own.clock), terms.basis(layout.regressors(null.dates))
        allowed = _allowed(layout, null.dates, shortest)
        whiteners = [
            _whitener(table, design, times, allowed, layout.change == "both")
            for table in kalman.gains(kalman.filters(models, own))
        ]
        return cls(layout, times, whiteners, models.log_prior)

    def __call__(self, rows: Floats) -> Floats:
        columns, logs = np.ascontiguousarray(rows.T), np.empty((2, len(self.whiteners), len(rows)))
        for index, one in enumerate(self.whiteners):
            white = kalman.whiten(one.table, columns)
            white -= one.span @ (one.span.T @ white)
            total = np.maximum(np.einsum("ti,ti->i", white, white), 1e-300)
            gain = _largest_gains(_transposed_whitening(one.table, white), self.times, one.roots)
            sums = np.array([total, np.maximum(total - gain, 1e-12 * total)])
            logs[:, index] = one.log_constant - 0.5 * np.subtract(*one.span.shape) * np.log(sums)
        null, jumping = logsumexp(logs + self.log_priors[:, None], axis=1)
        return 2 * (jumping - null)

    def rough_p_value(self, values: Floats) -> float:
        """Without draws, and good only for a first look."""
        tail = chdtrc(1 + (self.layout.change == "both"), max(self(values[None])[0], 0))
        return min(_INDEPENDENT_DATES * float(tail), 1.0)


def _allowed(layout: Layout, dates: Dates, shortest: int) -> Ints:
    """The observations, from 0, after which the trimming leaves room for one more break."""
    ends = [0, *layout.ranks[np.array(dates, dtype=np.int64) - 1], len(layout.observations)]
    ranks = np.arange(1, ends[-1] + 1)
    return np.flatnonzero(np.abs(ranks[:, None] - np.array(ends)).min(axis=1) >= shortest)


def _whitener(table: Floats, design: Floats, times: Floats, allowed: Ints, both: bool) -> _Whitener:
    """For a date's jump and bend Z, `roots` hold R⁻¹, where RR′ = Z′Σ⁻¹Z net of the null."""
    span, factor = np.linalg.qr(kalman.whiten(table, np.ascontiguousarray(design)))
    pulls = _transposed_whitening(table, np.ascontiguousarray(span))
    jump, moment = (
        np.cumsum(one[::-1], axis=0)[::-1][allowed + 1] for one in (pulls, pulls * times[:, None])
    )
    bend = moment - times[allowed, None] * jump
    gross = _whitened_norms(table, times)[allowed].T
    jump_square, cross, bend_square = gross - [
        (a * b).sum(axis=1) for a, b in ((jump, jump), (jump, bend), (bend, bend))
    ]
    roots = np.zeros((len(times), 3))
    roots[allowed, 0] = first = _inverse_root(jump_square, gross[0])
    if both:
        roots[allowed, 2] = second = _inverse_root(bend_square - (cross * first) ** 2, gross[2])
        roots[allowed, 1] = -cross * first**2 * second
    constant = np.log(table[:, 4]).sum() - np.log(np.abs(np.diag(factor))).sum()
    return _Whitener(table, span, float(constant), roots)


def _inverse_root(net: Floats, gross: Floats) -> Floats:
    return np.where(net > _SPANNED * gross, np.maximum(net, 1e-300) ** -0.5, 0.0)


@compiled
def _transposed_whitening(table: Floats, columns: Floats) -> Floats:
    """W′e, where W is `kalman.whiten`: its recursion run backwards, on the states' multipliers."""
    length, width = columns.shape
    pulls, fast, slow = np.empty((length, width)), np.zeros(width), np.zeros(width)
    for t in range(length - 1, -1, -1):
        a, b, fast_gain, slow_gain = table[t, 0], table[t, 1], table[t, 2], table[t, 3]
        scale = table[t, 4]
        for i in range(width):
            pull = scale * columns[t, i] + fast_gain * fast[i] + slow_gain * slow[i]
            fast[i], slow[i], pulls[t, i] = a * (fast[i] - pull), b * (slow[i] - pull), pull
    return pulls


@compiled
def _largest_gains(pulls: Floats, times: Floats, roots: Floats) -> Floats:
    """max_k |R_k⁻¹ (J, B)′|², where J = Σ_{t>k} g_t and B = Σ_{t>k} g_t (t − t_k) of `pulls` g."""
    length, width = pulls.shape
    jump, bend, largest = np.zeros(width), np.zeros(width), np.zeros(width)
    for k in range(length - 2, -1, -1):
        step, first, cross, second = times[k + 1] - times[k], roots[k, 0], roots[k, 1], roots[k, 2]
        for i in range(width):
            jump[i] += pulls[k + 1, i]
            bend[i] += step * jump[i]
            gain = (first * jump[i]) ** 2 + (cross * jump[i] + second * bend[i]) ** 2
            largest[i] = max(largest[i], gain)
    return largest


@compiled
def _whitened_norms(table: Floats, times: Floats) -> Floats:
    """Row k holds J′Σ⁻¹J, J′Σ⁻¹B and B′Σ⁻¹B for the jump J and the bend B after observation k.

    Feed the filter a straight line. Its state x = (f, s, level, slope) moves by x ← A x, and the
    whitened innovation is h′x. So the squares still to come are x′Qx, with Q ← hh′ + A′QA. A jump
    starts from x = (0, 0, 1, 0), and a bend from (0, 0, 0, 1).
    """
    norms = np.zeros((len(times), 3))
    form, move, half, row = np.zeros((4, 4)), np.zeros((4, 4)), np.zeros((4, 4)), np.zeros(4)
    for t in range(len(times) - 1, 0, -1):
        step = times[t] - times[t - 1]
        row[0], row[1], row[2], row[3] = -table[t, 0], -table[t, 1], 1.0, step
        for part in range(2):
            for j in range(4):
                move[part, j] = table[t, 2 + part] * row[j]
            move[part, part] += table[t, part]
        move[2, 2], move[2, 3], move[3, 3] = 1.0, step, 1.0
        for i in range(4):
            for j in range(4):
                half[i, j] = 0.0
                for k in range(4):
                    half[i, j] += form[i, k] * move[k, j]
        for i in range(4):
            for j in range(4):
                form[i, j] = row[i] * row[j] * table[t, 4] ** 2
                for k in range(4):
                    form[i, j] += move[k, i] * half[k, j]
        norms[t - 1, 0], norms[t - 1, 1], norms[t - 1, 2] = form[2, 2], form[2, 3], form[3, 3]
    return norms
