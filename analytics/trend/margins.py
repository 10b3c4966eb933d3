"""What a trend gives intervals for, and those intervals where they need no draws.

At given dates every estimate is linear in the values: c′U′W^½y, for the weights W and an
orthonormal basis U of the weighted regressors. Its variance under any noise follows from that.
"""

from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.noise.slow import SlowNoise
from analytics.trend.fit import Dates, Trends
from analytics.trend.layout import Layout
from analytics.trend.lines import Lines

_BAND_POINTS = 200


@dataclass(frozen=True, eq=False)
class Margins:
    """Half the intervals' widths: for slopes, their changes, the trend at each node, and jumps."""

    slopes: Floats
    changes: Floats
    band: Floats
    jumps: Floats = field(default_factory=lambda: np.empty(0))

    def at_least(self, other: "Margins") -> "Margins":
        names = [one.name for one in fields(self)]
        return Margins(*(np.maximum(getattr(self, name), getattr(other, name)) for name in names))


@dataclass(frozen=True, eq=False)
class Quantities:
    """The slopes, their changes, any jumps, and the trend at some `nodes`, side by side."""

    layout: Layout
    dates: Dates
    points: int = _BAND_POINTS

    @cached_property
    def nodes(self) -> Ints:
        dates = np.array(self.dates, dtype=np.int64)
        spread = np.linspace(1, len(self.layout.positions), self.points).round().astype(np.int64)
        return np.union1d(spread, np.append(dates, dates + (self.layout.change != "bend")))

    def of(self, trends: Trends | Lines) -> tuple[Floats, Floats]:
        """A row of estimates for each trend, and their variances in white noise."""
        parts = [trends.slopes_and_changes(), trends.at(self.nodes)]
        if isinstance(trends, Lines) and self.layout.change != "bend":
            parts.insert(1, trends.jumps())
        return np.hstack([part[0] for part in parts]), np.hstack([part[1] for part in parts])

    def as_margins(self, margins: Floats) -> Margins:
        breaks, clock = len(self.dates), self.layout.clock
        ends = [breaks + 1, 2 * breaks + 1, len(margins) - len(self.nodes)]
        slopes, changes, jumps, band = np.split(margins, ends)
        return Margins(slopes, changes, np.interp(clock, clock[self.nodes - 1], band), jumps)

    @cached_property
    def estimators(self) -> tuple[Floats, Floats]:
        """Z, T × p, and C, a row for each quantity, such that the estimates are C Z′y."""
        layout, season = self.layout, self.layout.observations.season
        root = np.sqrt(layout.weights)[:, None]
        span = terms.basis(np.hstack([layout.regressors(self.dates), season]) * root)
        columns = span / root
        if layout.has_season:
            columns = columns - season @ (layout.season_estimator(self.dates) @ columns)
        dates = np.tile(np.array(self.dates, dtype=np.int64), (span.shape[1], 1))
        return span * root, self.of(layout.fit_rows(columns.T, dates)[0])[0].T

    def in_slow_noise(self, noise: SlowNoise, level: float) -> Margins:
        return self.as_margins(noise.margins(noise.variances(*self.estimators), level))

    def from_errors(self, errors: Floats, level: float) -> Margins:
        """As though the stated errors were all the noise that there is."""
        estimators, contrasts = self.estimators
        covariance = (estimators.T * errors**2) @ estimators
        variances = np.maximum(((contrasts @ covariance) * contrasts).sum(axis=1), 0)
        return self.as_margins(normal_quantile(level) * np.sqrt(variances))


def normal_quantile(level: float) -> float:
    return -float(ndtri((1 - level) / 2))
