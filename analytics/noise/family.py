"""The models of slow noise, and their weights before any data are seen.

A model is the sum of a fast and a slow Ornstein–Uhlenbeck process, white noise, and the stated
errors. Time is counted in *units*: years, unless the record's steps are longer or its whole span
is only a few years. The family is bounded, so that a smooth curve cannot pass for noise.

The slow part takes a fixed set of shares and time scales. The rest is a point in a unit cube,
which `slow.fit_slow_noise` searches the more finely the more the data say.
"""

from dataclasses import dataclass, fields
from functools import cached_property
from itertools import product

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.observations import Observations

SLOW_SHARES = (0.1, 0.2, 0.35, 0.5, 0.7)
"""Of the variance of one unit's mean, so that monthly and annual values mean the same by it."""
SLOW_SCALES = {5.0: 0.75, 15.0: 1.125, 40.0: 1.125}
"""In units, each with its prior weight. Longer records add scales up to a quarter of their span."""
LONG_RECORD = 300
"""In units. A longer record can show a fainter slow part, and pins the fast part down finely."""

_FAINT_SHARE = 0.03
_FAST_COEFFICIENTS = (-0.3, 0.9)
_LONGEST_FAST_SCALE = 5.0
_SHORTEST_SPAN = 5
# Noise with no memory from one year to the next often has none at all. Noise with some has an
# ocean or an ice sheet behind it, and so mostly a slow part too.
_WHITE = 0.1
_NO_SLOW_PART_IF_WHITE = 5.0
_NO_SLOW_PART_IF_RED = 0.3


@dataclass(frozen=True, eq=False)
class NoiseModels:
    """One model for each entry. Variances are relative: a model's scale is integrated out.

    `fast` and `slow` are the parts' autocorrelations at one tick of the observations' clock.
    An observation's own variance is `white` + `stated` × its error ratio.
    """

    fast: Floats
    fast_variance: Floats
    slow: Floats
    slow_variance: Floats
    white: Floats
    stated: Floats
    slow_share: Floats
    slow_years: Floats
    log_prior: Floats

    def __len__(self) -> int:
        return len(self.fast)

    def __getitem__(self, kept: Ints) -> "NoiseModels":
        return NoiseModels(*(getattr(self, field.name)[kept] for field in fields(self)))

    def __add__(self, other: "NoiseModels") -> "NoiseModels":
        names = [field.name for field in fields(self)]
        return NoiseModels(*(np.append(getattr(self, n), getattr(other, n)) for n in names))


@dataclass(frozen=True, eq=False)
class Family:
    """The models that suit these times. It knows nothing of the values but their error ratios."""

    observations: Observations

    @cached_property
    def unit(self) -> float:
        """In years."""
        return max(min(1.0, self.observations.span / _SHORTEST_SPAN), self.observations.step)

    @property
    def ticks_in_a_unit(self) -> float:
        return self.unit / self.observations.step

    @property
    def is_coarse(self) -> bool:
        """One value a unit, on a calendar: the fast part is a first-order autoregression."""
        return self.observations.spacing is not None and self.ticks_in_a_unit < 1 + 1e-9

    @property
    def is_long(self) -> bool:
        return self.observations.span / self.unit > LONG_RECORD

    @property
    def is_fixed(self) -> bool:
        """Whether the first grid is fine enough, so that all series at these times share it."""
        return self.is_coarse and not self.is_long and self.observations.errors is None

    @property
    def first_grid(self) -> tuple[Floats, Floats]:
        """The centres and widths of the cells that the cube is first cut into, a row each."""
        counts = [6] if self.is_coarse else [5, 4]
        counts += [] if self.observations.errors is None else [3]
        centres = np.array(list(product(*((np.arange(count) + 0.5) / count for count in counts))))
        return centres, np.tile(1 / np.array(counts), (len(centres), 1))

    @cached_property
    def slow_parts(self) -> Floats:
        """Rows of share, time scale in units and prior weight. The first has no slow part."""
        scales = dict(SLOW_SCALES)
        while 3 * max(scales) <= self.observations.span / self.unit / 4:
            scales[3 * max(scales)] = 1.0
        shares = (_FAINT_SHARE, *SLOW_SHARES) if self.is_long else SLOW_SHARES
        total = sum(scales.values())
        some = [(share, scale, scales[scale] / total) for share in shares for scale in scales]
        return np.array([(0.0, min(scales), 1.0), *some])

    def models(self, centres: Floats, widths: Floats) -> NoiseModels:
        """Each cell's centre with each of the `slow_parts`, which vary fastest."""
        fast, white, of_a_unit, memory = (one[:, None] for one in self._fast_parts(centres))
        share, scale, weight = self.slow_parts.T
        no_slow_part = np.where(
            np.abs(memory) < _WHITE, _NO_SLOW_PART_IF_WHITE, _NO_SLOW_PART_IF_RED
        )
        prior = np.where(share > 0, weight, no_slow_part) * widths.prod(axis=1, keepdims=True)
        slow_variance = of_a_unit * share / (1 - share)
        columns = np.broadcast_arrays(
            fast,
            1 - white,
            np.exp(-1 / (scale * self.ticks_in_a_unit)),
            slow_variance,
            white,
            self._stated(centres)[:, None] * (1 + slow_variance),
            share,
            scale * self.unit,
            np.log(prior),
        )
        return NoiseModels(*(column.flatten() for column in columns))

    def _fast_parts(self, centres: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The coefficient, the white share, and the variance and autocorrelation of unit means."""
        if self.is_coarse:
            fast = np.round(np.interp(centres[:, 0], [0, 1], _FAST_COEFFICIENTS), 12)
            return fast, np.zeros_like(fast), np.ones_like(fast), fast
        ticks = self.ticks_in_a_unit
        shortest = 0.5 * float(np.median(np.diff(self.observations.clock))) / ticks
        scale = shortest * (_LONGEST_FAST_SCALE / shortest) ** centres[:, 0]
        white = np.sin(centres[:, 1] * np.pi / 2) ** 2
        # The means of an Ornstein–Uhlenbeck process over one unit, and over two in a row.
        lost = -np.expm1(-1 / scale)
        variance = (1 - white) * 2 * scale * (1 - scale * lost) + white / ticks
        memory = (1 - white) * (scale * lost) ** 2 / variance
        return np.exp(-1 / (scale * ticks)), white, variance, memory

    def _stated(self, centres: Floats) -> Floats:
        """How much of the stated errors is independent from one value to the next.

        Providers' errors are often shared by neighbours, and then belong to the other parts.
        """
        ratios = self.observations.error_ratios
        if ratios is None:
            return np.zeros(len(centres))
        least = 0.03 / max(float(np.median(ratios)), 1.0)
        return least * (3 / least) ** centres[:, -1]
