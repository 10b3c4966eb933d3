"""The functions that try the analyses out: on other settings, and on simulated series."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, cast

from trendbreak.analyses.experiment.result import ExperimentResult
from trendbreak.analyses.lesson.result import LessonResult
from trendbreak.analyses.playground.result import PlaygroundResult
from trendbreak.analyses.sweep.result import SweepResult
from trendbreak.api.arguments import analyse, sweep_spec
from trendbreak.api.kinds import Noise
from trendbreak.results import Result
from trendbreak.runner import run


def sweep(base: Result | Mapping[str, Any], vary: Mapping[str, Iterable[Any]]) -> SweepResult:
    """Does the answer survive? Run an analysis again for every combination of some settings.

    Parameters
    ----------
    base
        A result, or a spec. Its values may be whatever the analysis' function takes.
    vary
        The values to try for each setting. A dotted path, such as "series.steps", reaches
        inside one.

    Returns
    -------
    SweepResult
        Each of the `cells` has its `settings` and its `result` or `error`. `agreeing` of them
        reach the `conclusion`. `to_frame()` has a row for each.

    Examples
    --------
    >>> base = trendbreak.trend("hadcrut5-global", breaks=1, draws=0)
    >>> result = trendbreak.sweep(base, {"start": [1850, 1900], "series": ["noaa-global"]})
    >>> len(result.to_frame())
    2

    References
    ----------
    Kim, Oka, Estrada and Perron (2017), whose Tables 4, 5 and 7 are such grids.
    """
    spec = base.spec if isinstance(base, Result) else base
    return cast(SweepResult, run(sweep_spec(spec, vary)))


def playground(
    method: Literal[
        "trend", "common_breaks", "saturation", "trend_ratio", "robust_break", "mean_variance"
    ] = "trend",
    *,
    observations: int = 100,
    break_size: float = 4,
    break_at: float = 0.6,
    slope: float = 0,
    persistence: float = 0.3,
    slow_share: float = 0,
    slow_years: float = 15,
    correlation: float = 0.5,
    variance_shift: float = 1,
    noise: Noise | None = None,
    draws: int = 199,
    seed: int = 0,
) -> PlaygroundResult:
    """Does the method find the truth? Run it on an annual series whose break is known.

    Parameters
    ----------
    method
        The analysis to run.
    observations
        From 30 to 500 years.
    break_size, break_at
        The change, in standard deviations of the noise, and its date as a share of the sample.
        A change of slope is measured by the gap that it opens in 20 years.
    slope
        A steady trend, in standard deviations a year.
    persistence, correlation
        The noise's correlation from one year to the next, and across two series.
    slow_share, slow_years
        The share of the noise's variance that is in slow swings, and their time scale.
    variance_shift
        The variance after the date, over that before.
    noise
        What the method allows for: "slow" swings, the default, or "short" memory alone.
    draws, seed
        The method's draws, and the seed of the series.

    Returns
    -------
    PlaygroundResult
        `truth` and `true_date` say what was simulated, and `answer` is the method's result.

    Examples
    --------
    >>> trendbreak.playground("trend", break_at=0.5, draws=0).true_date
    '1970'

    References
    ----------
    Those of the method's own function.
    """
    return analyse("playground", locals())


def lesson(
    lesson: str, *, value: float | None = None, replications: int = 200, seed: int = 0
) -> LessonResult:
    """Why do these methods exist? Show one pitfall on a simulated series, and how common it is.

    Parameters
    ----------
    lesson
        "red_noise", "start_year", "coverage", "bootstrap", "saturation", "variance" or
        "two_rays".
    value
        Where the lesson's slider stands. By default, where the pitfall shows well.
    replications, seed
        The series from which the rates are taken.

    Returns
    -------
    LessonResult
        One `example`, and the `rates` over many like it.

    Examples
    --------
    >>> result = trendbreak.lesson("start_year", replications=20)
    >>> all(0 <= rate.value <= 1 for rate in result.rates)
    True

    References
    ----------
    Those of the method that the lesson shows.
    """
    return analyse("lesson", locals())


def experiment(
    design: str, *, replications: int | None = None, seed: int = 0, **settings: Any
) -> ExperimentResult:
    """Do the papers' tables hold? Run one of their Monte Carlo designs.

    Parameters
    ----------
    design
        Its name, such as "vogelsang-nawaz-table-2".
    replications, seed
        By default, the design's usual number.
    **settings
        The design's own, each a value or a list. It picks the rows that have that value, or
        else sets it in all of them.

    Returns
    -------
    ExperimentResult
        Each of the `cells` has a `value`, its `standard_error` and the `published` figure.
        `to_frame()` has a row for each.

    Examples
    --------
    >>> result = trendbreak.experiment("vogelsang-nawaz-table-2", replications=20, observations=50)
    >>> {cell.settings["observations"] for cell in result.cells}
    {50}

    References
    ----------
    The paper that the design is named after.
    """
    chosen = {"design": design, "replications": replications, "seed": seed}
    return analyse("experiment", chosen | settings)
