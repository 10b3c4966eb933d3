"""From a spec's series to a system that can be estimated, and from its fits back to their units."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints, standardise
from analytics.common_breaks.bootstrap import Resampling, World
from analytics.common_breaks.restrictions import free_space
from analytics.common_breaks.search import IN_DRAWS, is_exhaustive
from analytics.common_breaks.system import Samples, System, without_lines
from analytics.common_breaks.workload import draw_seconds
from analytics.draws import simulated_critical_value
from analytics.errors import InputError
from analytics.sample import require_length
from analytics.series import Series
from analytics.trend.fit import fit_at
from analytics.trend.search import LEAST_REGIME, best_dates, searchable
from analytics.trimming import require_room
from trendbreak.analyses.common_breaks.result import Bootstrap, Break
from trendbreak.analyses.common_breaks.spec import SystemSpec
from trendbreak.inputs import Inputs
from trendbreak.presentation import words
from trendbreak.settings import PREFIX, settings

# Variances of residuals, as a share of the detrended series', that rounding would swamp.
_NO_NOISE = 1e-12
_COLLINEAR = 1e-10
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")


@dataclass(frozen=True, eq=False)
class Problem:
    """`sample` holds each series net of its line and divided by its entry in `scales`."""

    spec: SystemSpec
    series: list[Series]
    system: System
    sample: Samples
    scales: Floats

    @property
    def resampling(self) -> Resampling:
        order = self.spec.ar_order
        if order == "auto" and self.series[0].frequency == 1:
            order = 1
        return Resampling(
            self.spec.draws, self.spec.seed, order if isinstance(order, int) else "auto"
        )

    def date(self, t: int) -> str:
        return self.series[0].date(int(t))

    def dates_by_series(self, dates: Ints) -> list[list[str]]:
        return [[self.date(t) for t in dates[part]] for part in self.system.parts]

    def break_name(self, index: int) -> str:
        owner = self.system.equations[index]
        order = index - self.system.parts[owner].start
        ordinal = _ORDINALS[order] if order < len(_ORDINALS) else f"{order + 1}th"
        which = f"{ordinal} break" if self.system.breaks[owner] > 1 else "break"
        return f"the {which} in “{self.series[owner].name}”"

    def residuals(self, dates: Ints) -> Floats:
        return self.sample.fit(self.system, dates[None]).residuals[0]

    def fitted(self, dates: Ints) -> Floats:
        values = np.array([one.values for one in self.series])
        return values - self.scales[:, None] * self.residuals(dates)

    def breaks(self, dates: Ints) -> list[Break]:
        fitted, breaks = self.fitted(dates), []
        for owner, part in enumerate(self.system.parts):
            knots = np.array([1, *dates[part], self.system.length])
            rises = np.diff(fitted[owner, knots - 1])
            slopes = rises / np.diff(knots) * self.series[0].periods_per_decade
            breaks += [
                Break(
                    series=owner,
                    index=order,
                    name=self.break_name(part.start + order),
                    date=self.date(date),
                    slope_before=slopes[order],
                    slope_after=slopes[order + 1],
                )
                for order, date in enumerate(dates[part])
            ]
        return breaks

    def summary(self, world: World, ratios: Floats) -> Bootstrap:
        return Bootstrap(
            ratios=ratios.tolist(),
            critical_value=simulated_critical_value(ratios, self.spec.level),
            ar_order=world.noise.order,
            largest_root=world.noise.largest_root,
            exhaustive=is_exhaustive(self.system, free_space(self.system), IN_DRAWS),
        )

    def require_noise(self, dates: Ints) -> None:
        """Refuse dates at which Σ̂ is singular, so that the likelihood has no maximum."""
        residuals = self.residuals(dates)
        _require_independent(self.series, residuals, "once their trends are removed")


def problem_of(spec: SystemSpec, inputs: Inputs, *, scanned: int = 0) -> Problem:
    """`scanned` is the number of equations that the analysis will try with one more break."""
    series, length = inputs.series, len(inputs.series[0])
    for index, count in enumerate(spec.breaks):
        shortest = require_room(count, length, spec.trim, LEAST_REGIME, f"breaks.{index}")
    # With fewer, some mix of the series lies in the span of the hinges, and |Σ̂| reaches 0.
    least = 2 * (sum(spec.breaks) + min(scanned, 1)) + len(series) + 4
    what = f"A system of {len(series)} series with {words.plural(sum(spec.breaks), 'break')}"
    require_length(series[0], max(least, 8), what, "start")
    system = System(length, tuple(spec.breaks), shortest, spec.estimator)
    _require_time(spec, draw_seconds(system, scanned), what)
    for index, (one, count) in enumerate(zip(series, spec.breaks, strict=True)):
        _require_noise_in(one, count, shortest, f"series.{index}")
    standard = [standardise(one.values) for one in series]
    scales = np.array([one.scale * without_lines(one.values).std() for one in standard])
    sample = Samples(np.array([[searchable(one.values) for one in series]]))
    _require_independent(series, sample.values[0], "up to a straight line")
    return Problem(spec, series, system, sample, scales)


def weakest_mix(residuals: Floats) -> tuple[float, list[int]]:
    """The least variance of any unit mix of the series, and the series that take part in it."""
    variances, mixes = np.linalg.eigh(residuals @ residuals.T / residuals.shape[1])
    return float(variances[0]), np.flatnonzero(np.abs(mixes[:, 0]) > 0.02).tolist()


def quoted(series: list[Series], indices: list[int]) -> str:
    return words.listed([f"“{series[index].name}”" for index in indices])


def _require_time(spec: SystemSpec, each: float, what: str) -> None:
    limit = settings().max_job_seconds
    if spec.draws * each <= limit:
        return
    cheaper = "fewer breaks or series" + ", or the estimator fgls" * (spec.estimator == "ml")
    raise InputError(
        f"{what} is too large for {words.plural(spec.draws, 'draw')}: they would take about "
        f"{spec.draws * each:,.0f} seconds of computing, past the limit of {limit:,g}. Use at most "
        f"{words.plural(int(limit / each), 'draw')} (0 gives the dates and statistics alone), "
        f"{cheaper}; or ask the host to raise {PREFIX}MAX_JOB_SECONDS.",
        "draws",
    )


def _require_noise_in(series: Series, breaks: int, shortest: int, field: str) -> None:
    line = fit_at(series.values, ())
    if line.noise_free:
        raise InputError(
            f"“{series.name}” is exactly a straight line. Its slope change is zero, which makes "
            "the Wald tests singular, and it has no noise to test against. Remove it.",
            field,
        )
    fit = fit_at(series.values, best_dates(series.values, breaks, shortest, budget=0).dates)
    if not (fit.noise_free or fit.ssr < _NO_NOISE * line.ssr):
        return
    changes = np.abs(fit.slope_changes)
    cause = (
        "One of its slope changes is zero, which makes the Wald tests singular, and its"
        if changes.min() < 1e-6 * changes.max()
        else "Its"
    )
    raise InputError(
        f"“{series.name}” follows a joined trend exactly. {cause} residual variance is zero, so "
        "the likelihood has no maximum. Use a series with noise, or the trend analysis.",
        field,
    )


def _require_independent(series: list[Series], rows: Floats, sense: str) -> None:
    spreads = rows.std(axis=1, keepdims=True)
    if (silent := np.flatnonzero(~(spreads[:, 0] ** 2 > _NO_NOISE))).size:
        raise InputError(
            f"“{series[silent[0]].name}” follows a joined trend exactly. Its residual variance is "
            "zero, so the likelihood has no maximum. Use a series with noise.",
            f"series.{silent[0]}",
        )
    variance, members = weakest_mix(rows / spreads)
    if variance > _COLLINEAR:
        return
    problem = (
        f"are the same series twice, {sense} and a change of units"
        if len(members) == 2
        else f"are tied: one is a mean or sum of the others, {sense}"
    )
    raise InputError(
        f"{quoted(series, members)} {problem}. The system is collinear, so its covariance matrix "
        "is singular. Remove one of them.",
        f"series.{members[-1]}",
    )
