"""From an `extra_break` spec to its result."""

from dataclasses import replace

import numpy as np

from analytics.common_breaks import extra_break
from analytics.common_breaks.assumptions import wandering_series
from analytics.common_breaks.bootstrap import SystemWorld, bootstrap_world
from analytics.common_breaks.extra_break import Scan
from analytics.common_breaks.restrictions import free_space
from analytics.common_breaks.search import THOROUGH
from analytics.draws import simulated_p_value
from analytics.errors import InputError
from analytics.progress import report, stage
from trendbreak.analyses.common_breaks import cautions
from trendbreak.analyses.common_breaks.doubts import jump_cautions, jumps_in
from trendbreak.analyses.common_breaks.drawn import noise_summaries
from trendbreak.analyses.common_breaks.problem import SystemProblem, problem_of
from trendbreak.analyses.common_breaks.result import Bootstrap
from trendbreak.analyses.common_breaks.verdict import outcome
from trendbreak.analyses.extra_break.alone import advice_on, hidden_bend, moved_bend
from trendbreak.analyses.extra_break.result import ExtraBreakResult, Path
from trendbreak.analyses.extra_break.spec import ExtraBreakSpec
from trendbreak.analyses.extra_break.verdict import Doubts, finding, headline, verdict
from trendbreak.inputs import load_inputs
from trendbreak.presentation import words


def compute(spec: ExtraBreakSpec) -> ExtraBreakResult:
    inputs = load_inputs(spec, strays=True)
    equations = list(range(len(spec.series))) if spec.equation is None else [spec.equation]
    problem = problem_of(spec, inputs, scanned=len(equations))
    sample, system = problem.sample, problem.system
    report(0, "Searching for dates")
    found = extra_break.scan(sample, system, free_space(system), equations, THOROUGH)
    null_dates, statistic = found.null.dates[0], found.statistics[0]
    problem.require_noise(null_dates)
    _require_room(problem, found)
    wider_system, dates, index = found.best(system, equations)
    wider = replace(problem, system=wider_system)
    wider.require_noise(dates)
    breaks = wider.breaks(dates)
    extra, p_value, bootstrap, slow = breaks[index], None, None, None
    if spec.draws:
        world = bootstrap_world(sample, system, null_dates, problem.resampling, tested=equations)
        slow = world.slow_noise
        with stage(0, 0.9):
            p_value, bootstrap = _bootstrap(problem, world, equations, statistic)
    rejected, alone = outcome(p_value, spec), None
    if spec.version > 1 and len(spec.series) > 1 and bootstrap:
        if rejected:
            alone = moved_bend(problem, extra.series, dates[index])
        elif rejected is False:
            with stage(0.9, 1):
                alone = hidden_bend(problem, equations, bootstrap.critical_value)
    wanders = rejected and extra.series in wandering_series(sample, wider_system, dates, slow=True)
    doubts = Doubts(jumps_in(wider, [extra.series]), alone, bool(wanders))
    advice = [
        *([advice_on(problem, alone, extra.date if rejected else None)] if alone else []),
        *jump_cautions(problem, doubts.jumps),
        *cautions.search(found.null.exhaustive),
        *cautions.close_call(problem, p_value),
        *cautions.edges(wider, dates),
        *cautions.noise(wider, dates, tested=equations, given=extra.series),
    ]
    return ExtraBreakResult(
        **inputs.common_fields(advice),
        headline=headline(spec, problem, extra, p_value, doubts),
        verdict=verdict(spec, problem, null_dates, extra, p_value, bootstrap, alone),
        finding=finding(spec, extra, p_value),
        statistic=statistic,
        equation=extra.series,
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
        slow_noise=noise_summaries(problem, slow, null_dates),
    )


def _bootstrap(
    problem: SystemProblem, world: SystemWorld, equations: list[int], statistic: float
) -> tuple[float, Bootstrap]:
    """The p-value and its draws. Beside slow noise, the paper's is tried too."""
    draws, seed, level = problem.spec.draws, problem.spec.seed, problem.spec.level
    with stage(0, 0.8 if world.slow_noise else 1):
        drawn = extra_break.bootstrap_statistics(world, equations, draws, seed)
    p_value = simulated_p_value(statistic, drawn)
    if not world.slow_noise:
        return p_value, problem.summary(world, drawn)
    papers = bootstrap_world(problem.sample, problem.system, world.dates, problem.short_resampling)
    with stage(0.8, 1):
        theirs = extra_break.quick_p_value(papers, equations, statistic, draws, seed, level)
    return p_value, problem.summary(papers, drawn, theirs)


def _require_room(problem: SystemProblem, found: Scan) -> None:
    if np.isneginf(found.ratios).all():
        regime = words.plural(problem.system.shortest, problem.series[0].frequency.noun)
        raise InputError(
            f"There is no room for one more break: no date lies {regime} or more from both ends of "
            "the sample and from the series' other breaks. Lower the trimming, or assume fewer "
            "breaks.",
            "trim",
        )
