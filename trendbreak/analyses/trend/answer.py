"""The numbers that the headline, the verdict and the advice speak of, and their shared phrases."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from analytics.seasonal_cycle import fit_cycle, has_seasons
from analytics.series import Series
from analytics.trend.end_jump import EndJump
from trendbreak.analyses.trend.result import Break, CountEvidence, Noise, Segment
from trendbreak.analyses.trend.spec import TrendSpec
from trendbreak.presentation import words

_TELLING_SHARE = 0.1
_HOLE, _NEARBY = 5, 10  # times the mean of so many steps on either side


@dataclass(frozen=True)
class TrendAnswer:
    """`without_outliers` is the last segment as it would be without them, and `clean_breaks` the
    breaks.

    A further break would be found but for the one value in `loner`. `better_jump` is the date of a
    jump that fits better than the bends, and explains `jump_share` of what a line leaves.
    Two of the bends only stand in for a jump after `smeared_jump`. `at_trimming` are the dates
    next to a `shortest` segment.
    """

    spec: TrendSpec
    series: Series
    breaks: list[Break]
    segments: list[Segment]
    selection: list[CountEvidence] | None
    noise: Noise
    noise_free: bool
    exhaustive: bool
    outliers: list[str] = field(default_factory=list)
    without_outliers: Segment | None = None
    clean_breaks: list[Break] = field(default_factory=list)
    loner: str | None = None
    better_jump: str | None = None
    jump_share: float = 0.0
    smeared_jump: str | None = None
    end_jump: EndJump | None = None
    bends_fit_better: bool = False
    curve_fits_better: bool = False
    papers_breaks: int | None = None
    at_trimming: list[str] = field(default_factory=list)
    shortest: int | None = None
    seasonal: bool = False
    weighted: bool = False
    errors_exceed_scatter: bool = False

    @property
    def p_values(self) -> list[float]:
        """Of the tests of 0, 1, … breaks against more."""
        return [row.p_bootstrap for row in self.selection or [] if row.p_bootstrap is not None]

    @property
    def fits_exactly(self) -> bool:
        """But for any stray values."""
        return self.noise_free or bool(self.selection and self.selection[-1].bic is None)

    @property
    def compared_counts(self) -> bool:
        return len(self.selection or []) > 1

    @property
    def is_smooth_curve(self) -> bool:
        """Whether the bends that were found only trace a curve."""
        tracing = len(self.breaks) > 2 or self.noise.near_unit_root
        return self.spec.noise == "slow" and self.curve_fits_better and tracing

    @property
    def jump_is_the_story(self) -> bool:
        return bool(self.better_jump and (self.breaks or self.jump_share > _TELLING_SHARE))

    @property
    def may_be_seasons(self) -> bool:
        return bool(self.breaks) and self.spec.seasonal is not False and hides_seasons(self.series)

    @property
    def end_jump_date(self) -> str | None:
        return self.end_jump and self.series.date(self.end_jump.position + 1)

    @property
    def smears_a_hole(self) -> bool:
        """At irregular times no bend can fall in a gap, and one that does looks like a jump."""
        date = self.smeared_jump
        return bool(date and hole_after(self.series, self.series.position(date) - 1))

    @property
    def at(self) -> str:
        """What comes before a bend's date: "in" a period, but "at" a time or an age."""
        return "at" if words.time_scale(self.series) else "in"

    def is_rounding(self, slope: float) -> bool:
        return self.noise_free and is_rounding(slope, self.series)

    def is_idle(self, one: Break) -> bool:
        """Whether a break in a series without noise changes nothing."""
        return self.is_rounding(one.slope_change) and abs(one.jump or 0) < 1e-6 * self._range

    def when(self, date: str) -> str:
        return words.when(date, self.series)

    def whens(self, dates: list[str], conjunction: str = "and") -> str:
        return words.listed([self.when(date) for date in dates], conjunction)

    @cached_property
    def slope_unit(self) -> words.SlopeUnit:
        return words.slope_unit(self.series.units, self.series)

    def slope(self, segment: Segment) -> str:
        """In the `slope_unit`, which is not named."""
        if segment.interval is None and is_rounding(segment.slope, self.series):
            return "0"
        return words.estimate(
            segment.slope * self.slope_unit.factor, self.slope_unit.scaled(segment.interval)
        )

    @property
    def _range(self) -> float:
        return float(np.ptp(self.series.values[self.series.present]))


def is_rounding(slope: float, series: Series) -> bool:
    """Whether a slope, or a change in one, is all that rounding leaves of an exact 0."""
    values = series.values[series.present]
    return bool(abs(slope) < 1e-7 * 10 * np.ptp(values) / np.ptp(series.years))


def hole_after(series: Series, position: int) -> tuple[str, str] | None:
    """At irregular times, the two ends of a step that is many times those around it."""
    if series.times is None or not 0 <= position < len(series) - 1:
        return None
    steps = np.diff(series.times)
    sides = steps[max(position - _NEARBY, 0) : position], steps[position + 1 :][:_NEARBY]
    if steps[position] <= _HOLE * max(side.mean() for side in sides if side.size):
        return None
    return series.date(position + 1), series.date(position + 2)


def hides_seasons(series: Series) -> bool:
    """Whether the series is long enough for seasons to shape it, and too short to measure them."""
    return has_seasons(series) and float(np.ptp(series.years)) > 0.4 and fit_cycle(series) is None


def changes_clearly(one: Break) -> bool:
    intervals = filter(None, [one.slope_change_interval, one.jump_interval])
    return any(not low <= 0 <= high for low, high in intervals)


def has_interval(one: Break) -> bool:
    return bool(one.slope_change_interval or one.jump_interval)
