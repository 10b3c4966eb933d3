"""From an `extra_break` spec to its result."""

from dataclasses import replace

import numpy as np

from analytics.common_breaks.bootstrap import bootstrap_world
from analytics.common_breaks.extra_break import Scan, bootstrap_statistics, scan, with_one_more
from analytics.common_breaks.restrictions import free_space
from analytics.common_breaks.search import THOROUGH
from analytics.draws import simulated_p_value
from analytics.errors import InputError
from analytics.progress import report
from trendbreak.analyses.common_breaks import cautions
from trendbreak.analyses.common_breaks.problem import Problem, problem_of
from trendbreak.analyses.extra_break.result import ExtraBreakResult, Path
from trendbreak.analyses.extra_break.spec import ExtraBreakSpec
from trendbreak.analyses.extra_break.verdict import finding, verdict
from trendbreak.inputs import load_inputs
from trendbreak.presentation import words
from trendbreak.presentation.seasonal import seasonal_cautions


def compute(spec: ExtraBreakSpec) -> ExtraBreakResult:
    inputs = load_inputs(spec)
    equations = list(range(len(spec.series))) if spec.equation is None else [spec.equation]
    problem = problem_of(spec, inputs, scanned=len(equations))
    sample, system = problem.sample, problem.system
    report(0, "Searching for dates")
    found = scan(sample, system, free_space(system), equations, THOROUGH)
    null_dates, statistic = found.null.dates[0], found.statistics[0]
    problem.require_noise(null_dates)
    _require_room(problem, found)
    row, column = np.unravel_index(found.ratios[0].argmax(), found.ratios[0].shape)
    equation, date = equations[row], found.candidates[column]
    own = system.parts[equation]
    index = own.start + int(np.searchsorted(null_dates[own], date))
    wider = replace(problem, system=with_one_more(system, equation))
    dates = np.insert(null_dates, index, date)
    wider.require_noise(dates)
    breaks = wider.breaks(dates)
    extra, p_value, bootstrap = breaks[index], None, None
    if spec.draws:
        world = bootstrap_world(sample, system, null_dates, problem.resampling)
        drawn = bootstrap_statistics(world, equations, spec.draws, spec.seed)
        p_value, bootstrap = simulated_p_value(statistic, drawn), problem.summary(world, drawn)
    warnings = [
        *seasonal_cautions(*problem.series),
        *cautions.search(found.null.exhaustive, bootstrap),
        *cautions.close_call(problem, p_value),
        *cautions.edges(wider, dates),
        *cautions.noise(wider, dates),
    ]
    return ExtraBreakResult(
        **inputs.common_fields(warnings),
        verdict=verdict(spec, problem, null_dates, extra, p_value),
        finding=finding(spec, extra, p_value),
        statistic=statistic,
        equation=equation,
        date=extra.date,
        p_bootstrap=p_value,
        direction="increase" if extra.slope_after > extra.slope_before else "decrease",
        slope_change=extra.slope_after - extra.slope_before,
        null_dates=problem.dates_by_series(null_dates),
        exhaustive=found.null.exhaustive,
        breaks=breaks,
        paths=[
            Path(
                equation=one,
                start=problem.date(found.candidates[0]),
                ratios=[ratio if ratio > -np.inf else None for ratio in ratios.tolist()],
            )
            for one, ratios in zip(equations, found.ratios[0], strict=True)
        ],
        fitted=wider.fitted(dates).tolist(),
        null_fitted=problem.fitted(null_dates).tolist(),
        bootstrap=bootstrap,
    )


def _require_room(problem: Problem, found: Scan) -> None:
    if np.isneginf(found.ratios).all():
        regime = words.plural(problem.system.shortest, problem.series[0].frequency.noun)
        raise InputError(
            f"There is no room for one more break: no date lies {regime} or more from both ends of "
            "the sample and from the series' other breaks. Lower the trimming, or assume fewer "
            "breaks.",
            "trim",
        )
