"""All that can be said of a fitted trend's uncertainty."""

from dataclasses import dataclass

from analytics.arrays import Floats, Ints
from analytics.long_run_variance import Smoothing, long_run_variance
from analytics.progress import report, stage
from analytics.trend.asymptotic import (
    DateInterval,
    Margins,
    estimated_date_margins,
    known_date_margins,
    normal_intervals,
)
from analytics.trend.bootstrap import Bootstrap, bootstrap
from analytics.trend.fit import TrendFit
from analytics.trend.noise import Resampling
from analytics.trend.profile import Profile, date_profiles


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
    """`margins` allow for estimated dates: by the bootstrap, or else by a normal approximation.

    `dates` is empty unless they were estimated.
    """

    bandwidth: float = 0.0
    long_run_variance: float = 0.0
    dates: tuple[DateInference, ...] = ()
    margins: Margins | None = None
    known_date_margins: Margins | None = None
    bootstrap: Bootstrap | None = None


def infer(
    values: Floats,
    fit: TrendFit,
    shortest: int | None,
    level: float,
    smoothing: Smoothing,
    resampling: Resampling,
) -> Inference:
    """`shortest` is the trimming of the search for the dates, or None if they were given."""
    if fit.noise_free:
        return Inference()
    bandwidth = smoothing.bandwidth(fit.residuals)
    long_run = float(long_run_variance(fit.residuals, smoothing.kernel, bandwidth))
    known = known_date_margins(fit, long_run, level) if long_run > 0 else None
    with stage(0, 0.95):
        drawn = bootstrap(values, fit, shortest, level, resampling) if resampling.draws else None
    dates: tuple[DateInference, ...] = ()
    if shortest and fit.dates:
        report(0.95, "Profiling the dates")
        critical = drawn.critical_values if drawn else None
        profiles = date_profiles(values, fit.dates, shortest, max(critical) if critical else None)
        normal = normal_intervals(fit, long_run, level) if known else None
        dates = tuple(
            DateInference(profile, critical[j] if critical else None, normal[j] if normal else None)
            for j, profile in enumerate(profiles)
        )
    margins = drawn.margins if drawn else known
    if dates and known and not drawn:
        margins = estimated_date_margins(fit, long_run, level)
    return Inference(
        bandwidth=bandwidth,
        long_run_variance=long_run,
        dates=dates,
        margins=margins,
        known_date_margins=known,
        bootstrap=drawn,
    )
