"""The systems that cannot be estimated, each refused with its cause and its way out."""

from collections.abc import Callable, Sequence

from analytics.arrays import Floats
from analytics.common_breaks import assumptions
from analytics.common_breaks.date_tests import Estimates
from analytics.common_breaks.system import Samples, System
from analytics.common_breaks.workload import draw_seconds
from analytics.errors import InputError
from analytics.preparation import require_length
from analytics.series import Series
from analytics.trend.search import LEAST_REGIME
from analytics.trimming import require_room
from trendbreak.analyses.common_breaks.spec import SystemSpec
from trendbreak.presentation import words
from trendbreak.settings import PREFIX, settings


def quoted(series: list[Series], indices: Sequence[int]) -> str:
    return words.listed([f"“{series[index].name}”" for index in indices])


def checked_system(spec: SystemSpec, series: list[Series], scanned: int) -> System:
    """`scanned` is the number of equations that will be tried with one more break."""
    length, total = len(series[0]), sum(spec.breaks)
    for index, count in enumerate(spec.breaks):
        shortest = require_room(count, length, spec.trim, LEAST_REGIME, f"breaks.{index}")
    what = f"A system of {len(series)} series with {words.plural(total, 'break')}"
    least = assumptions.least_length(total + min(scanned, 1), len(series))
    require_length(series[0], least, what, "start")
    system = System(length, tuple(spec.breaks), shortest, spec.estimator, 1 / series[0].frequency)
    _require_time(spec, system, scanned, what)
    for index, one in enumerate(series):
        _require_noise_in(spec, index, one, shortest)
    return system


def affordable_draws(system: System, scanned: int) -> int:
    return int(settings().max_job_seconds / draw_seconds(system, scanned))


def require_independent(spec: SystemSpec, series: list[Series], rows: Floats, sense: str) -> None:
    if silent := assumptions.silent_series(rows):
        raise InputError(
            f"“{series[silent[0]].name}” follows a joined trend exactly. Its residual variance is "
            "zero, so the likelihood has no maximum. Use a series with noise.",
            f"series.{silent[0]}",
        )
    if not (members := assumptions.tied_series(rows, assumptions.COLLINEAR)):
        return
    tie = (
        f"are the same series twice, {sense} and a change of units"
        if len(members) == 2
        else f"are tied: one is a mean or sum of the others, {sense}"
    )
    raise InputError(
        f"{quoted(series, members)} {tie}. The system is collinear, so its covariance matrix "
        "is singular. Remove one of them.",
        f"series.{members[-1]}",
        change=spec.without_series(members[-1]),
    )


def require_changes(
    sample: Samples, system: System, found: Estimates, break_name: Callable[[int], str]
) -> None:
    for fits in (sample.fit(system, found.free.dates), sample.fit(system, found.separate, "ols")):
        if idle := assumptions.idle_dates(system, fits):
            raise InputError(
                f"The slope change at {break_name(idle[0])} is zero, so its date is not "
                "identified and the Wald tests are singular. Give that series fewer breaks.",
                f"breaks.{system.equations[idle[0]]}",
            )


def _require_time(spec: SystemSpec, system: System, scanned: int, what: str) -> None:
    if spec.draws <= (most := affordable_draws(system, scanned)):
        return
    cheaper = "fewer breaks or series" + ", or feasible GLS" * (spec.estimator == "ml")
    raise InputError(
        f"{what} is too large for {words.plural(spec.draws, 'draw')}: they would take about "
        f"{spec.draws * draw_seconds(system, scanned):,.0f} seconds of computing, past the limit "
        f"of {settings().max_job_seconds:g}. Use at most {words.plural(most, 'draw')} (0 gives the "
        f"dates and statistics alone), {cheaper}; or ask the host to raise "
        f"{PREFIX}MAX_JOB_SECONDS.",
        "draws",
        change={"draws": most},
    )


def _require_noise_in(spec: SystemSpec, index: int, series: Series, shortest: int) -> None:
    exact = assumptions.exact_trend(series.values, spec.breaks[index], shortest)
    if exact == "line" and len(spec.series) == 1:
        raise InputError(
            f"“{series.name}” is exactly a straight line. Its slope never changes, and it has no "
            "noise to test against. Use a series with noise, or the trend analysis.",
            f"series.{index}",
        )
    if exact == "line":
        raise InputError(
            f"“{series.name}” is exactly a straight line. Its slope change is zero, which makes "
            "the Wald tests singular, and it has no noise to test against. Remove it.",
            f"series.{index}",
            change=spec.without_series(index),
        )
    if exact:
        idle = "One of its slope changes is zero, which makes the Wald tests singular, and its"
        raise InputError(
            f"“{series.name}” follows a joined trend exactly. "
            f"{idle if exact == 'fewer breaks' else 'Its'} residual variance is zero, so the "
            "likelihood has no maximum. Use a series with noise, or the trend analysis.",
            f"series.{index}",
        )
