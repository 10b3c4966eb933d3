"""All that can be said of a fitted trend's uncertainty."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.long_run_variance import Smoothing, long_run_variance
from analytics.noise.slow import SlowNoise, fit_slow_noise
from analytics.progress import report, stage
from analytics.trend.asymptotic import (
    DateInterval,
    estimated_date_margins,
    known_date_margins,
    normal_intervals,
)
from analytics.trend.bootstrap import Bootstrap, bootstrap
from analytics.trend.fit import Dates, TrendFit
from analytics.trend.layout import Layout
from analytics.trend.margins import Margins, Quantities
from analytics.trend.noise import Resampling
from analytics.trend.profile import Profile, date_profiles

_EXACT_BAND_POINTS = 40  # the band is smooth between knots


@dataclass(frozen=True, eq=False)
class DateInference:
    profile: Profile
    critical_value: float | None
    normal_interval: DateInterval | None

    @property
    def confidence_set(self) -> Ints | None:
        if self.critical_value is None:
            return None
        return self.profile.dates_up_to(self.critical_value)


@dataclass(frozen=True, eq=False)
class Inference:
    """`margins` allow for estimated dates: by the bootstrap, or else to first order.

    `dates` is empty unless they were estimated. `known_date_margins` are the paper's, in any noise.
    """

    bandwidth: float = 0.0
    long_run_variance: float = 0.0
    dates: tuple[DateInference, ...] = ()
    margins: Margins | None = None
    known_date_margins: Margins | None = None
    bootstrap: Bootstrap | None = None
    slow_noise: SlowNoise | None = None


def infer(
    values: Floats,
    fit: TrendFit,
    shortest: int | None,
    level: float,
    smoothing: Smoothing,
    resampling: Resampling,
    layout: Layout | None = None,
) -> Inference:
    """`shortest` is the trimming of the search for the dates, or None if they were given."""
    if fit.noise_free:
        return Inference()
    layout, searched = layout or Layout.plain(values), bool(shortest and fit.dates)
    bandwidth = smoothing.bandwidth(fit.weighted_residuals)
    long_run = float(long_run_variance(fit.weighted_residuals, smoothing.kernel, bandwidth))
    margins = known = known_date_margins(fit, long_run, level, layout) if long_run > 0 else None
    slow, drawn = None, None
    if resampling.noise == "slow":
        regressors = layout.regressors(fit.dates, estimated=searched)
        slow = fit_slow_noise(layout.observations, fit.residuals, regressors)
    if resampling.draws and (searched or not slow):
        with stage(0, 0.95):
            drawn = bootstrap(values, fit, shortest, level, resampling, layout)
        margins = drawn.margins
    elif slow:
        margins = _slow_margins(fit, slow, level, layout, searched)
    elif searched and known:
        margins = estimated_date_margins(fit, long_run, level, layout)
    dates: tuple[DateInference, ...] = ()
    if shortest and fit.dates:
        report(0.95, "Profiling the dates")
        critical = drawn.critical_values if drawn else None
        highest = max(critical) if critical else None
        has_normal = known and layout.change == "bend"
        normal = normal_intervals(fit, long_run, level, layout) if has_normal else None
        dates = tuple(
            DateInference(profile, critical[j] if critical else None, normal[j] if normal else None)
            for j, profile in enumerate(date_profiles(values, fit.dates, shortest, highest, layout))
        )
        # A draw that dates another swing says nothing of a jump whose place the data pin down.
        if drawn and drawn.near_margins and _farthest(dates, fit.dates) <= shortest:
            margins = drawn.near_margins
    if margins and (errors := layout.observations.errors) is not None:
        margins = margins.at_least(Quantities(layout, fit.dates).from_errors(errors, level))
    return Inference(bandwidth, long_run, dates, margins, known, drawn, slow)


def _farthest(dates: tuple[DateInference, ...], best: Dates) -> int:
    """How far any date's confidence set reaches from it."""
    sets = [one.confidence_set for one in dates if one.confidence_set is not None]
    return max(int(np.abs(members - date).max()) for members, date in zip(sets, best, strict=True))


def _slow_margins(
    fit: TrendFit, noise: SlowNoise, level: float, layout: Layout, searched: bool
) -> Margins:
    """Exact at given dates. To first order, a bend's estimated date is a jump there too."""
    if not (searched and layout.change == "bend"):
        return Quantities(layout, fit.dates, _EXACT_BAND_POINTS).in_slow_noise(noise, level)
    freed = _slow_margins(fit, noise, level, replace(layout, change="both"), searched)
    return replace(freed, jumps=np.empty(0))
