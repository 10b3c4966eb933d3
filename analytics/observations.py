"""What the statistics see of a series: the values that exist, their times and stated errors."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from analytics import terms
from analytics.arrays import Floats, Ints, standardise
from analytics.series import Series

_SPARSEST_LATTICE = 4  # steps for each observation; beyond it, times count as irregular
_PILOT_BENDS = 6
_LEAST_NATURAL_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class Observations:
    """`values` are T numbers, or T × n for a stack of series, at `times` in decimal years.

    `spacing` is the years from one period to the next where the times lie on a calendar, gaps or
    not. `positions` are the values' indices in the series that they came from. `seasonal` says
    that the values hold a yearly cycle, to be estimated with the trend.
    """

    times: Floats
    values: Floats
    spacing: float | None
    positions: Ints
    errors: Floats | None = None
    seasonal: bool = False

    @classmethod
    def of(cls, *series: Series, seasonal: bool = False) -> "Observations":
        """Aligned series, at the times when all have a value. Only a lone one keeps its errors."""
        first = series[0]
        values = np.column_stack([one.values for one in series])
        positions = np.flatnonzero(~np.isnan(values).any(axis=1))
        times = first.years[positions]
        spacing = 1 / first.frequency if first.times is None else _lattice_spacing(times)
        if len(series) > 1:
            return cls(times, values[positions], spacing, positions, None, seasonal)
        errors = None if first.errors is None else _completed(first.errors[positions])
        return cls(times, first.values[positions], spacing, positions, errors, seasonal)

    @classmethod
    def evenly(cls, values: Floats, spacing: float = 1.0) -> "Observations":
        """A complete series whose dates do not matter."""
        positions = np.arange(len(values))
        return cls(np.multiply(spacing, positions, dtype=float), values, spacing, positions)

    def __len__(self) -> int:
        return len(self.times)

    def keeping(self, kept: Ints | slice) -> "Observations":
        errors = None if self.errors is None else self.errors[kept]
        times, values, positions = self.times[kept], self.values[kept], self.positions[kept]
        return replace(self, times=times, values=values, positions=positions, errors=errors)

    @property
    def span(self) -> float:
        return float(self.times[-1] - self.times[0])

    @property
    def step(self) -> float:
        """The years that one tick of `clock` stands for."""
        return self.spacing or self.span / (len(self) - 1)

    @cached_property
    def clock(self) -> Floats:
        """The times as the papers count them: 1, 2, …, T for a complete calendar series."""
        ticks = (self.times - self.times[0]) / self.step
        return 1 + (np.rint(ticks) if self.spacing else ticks)

    @property
    def is_even(self) -> bool:
        return self.spacing is not None and bool(self.clock[-1] == len(self))

    @cached_property
    def season(self) -> Floats:
        """The columns of the yearly cycle, of which there are none unless `seasonal`."""
        if not self.seasonal:
            return np.empty((len(self), 0))
        return terms.season(self.times, self.spacing)

    @cached_property
    def error_ratios(self) -> Floats | None:
        """Each stated error's variance over that of the natural noise, σ².

        σ² solves Σ r² / (σ² + e²) = T − p (Paule and Mandel 1982), where r are the residuals of a
        flexible trend of p terms. So it does not hang on the breaks that are fitted later.
        """
        if self.errors is None:
            return None
        standard, _, scale = standardise(self.values)
        stated = np.minimum(self.errors / scale, 1e6) ** 2
        flexible = terms.even_bends(self.clock, min(_PILOT_BENDS, len(self) // 10))
        design = np.hstack([terms.line(self.clock), flexible, self.season])
        freedom = max(len(self) - design.shape[1], 1)
        natural = 1.0
        for _ in range(4):
            root = 1 / np.sqrt(natural + stated)
            squares = (terms.without(design * root[:, None], standard * root) / root) ** 2
            natural = _natural_variance(squares, stated, freedom)
        return stated / natural

    @cached_property
    def weights(self) -> Floats | None:
        """1 / (σ² + e²), with mean 1. None where all values weigh the same."""
        if self.error_ratios is None or np.ptp(self.error_ratios) == 0:
            return None
        weights = 1 / (1 + self.error_ratios)
        return weights / weights.mean()


def _natural_variance(squares: Floats, stated: Floats, freedom: int) -> float:
    """Errors may explain all the scatter. The floor then keeps an error of 0 from ruling alone."""
    least = max(_LEAST_NATURAL_SHARE * float(np.median(squares)), 1e-14)

    def excess(variance: float) -> float:
        return float((squares / (variance + stated)).sum() - freedom)

    if excess(least) <= 0:
        return least
    return float(brentq(excess, least, 2 * squares.sum() / freedom, xtol=1e-300, rtol=1e-12))


def _completed(errors: Floats) -> Floats | None:
    """A value with no stated error gets the usual one."""
    stated = errors[~np.isnan(errors)]
    if not stated.any():
        return None
    return np.where(np.isnan(errors), np.median(stated), errors)


def _lattice_spacing(times: Floats) -> float | None:
    """The step of times that are really a calendar, such as every tenth year."""
    if len(times) < 2:
        return None
    steps = np.diff(times)
    count = round((times[-1] - times[0]) / steps.min())
    if count > _SPARSEST_LATTICE * len(times):
        return None
    spacing = float(times[-1] - times[0]) / count
    multiples = steps / spacing
    return spacing if np.abs(multiples - np.rint(multiples)).max() < 1e-6 else None
