"""What the tested series show one by one, where that differs from what their system shows.

The test bends one series at a time. Where all bend alike, as two records of global temperature do,
the bend passes for noise that they share, and the test sees only how they drift apart.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.common_breaks import extra_break
from analytics.common_breaks.assumptions import pulled_dates
from analytics.common_breaks.bootstrap import bootstrap_world
from analytics.common_breaks.extra_break import Scan
from analytics.common_breaks.restrictions import free_space
from analytics.common_breaks.search import IN_DRAWS
from analytics.common_breaks.system import Samples, System
from analytics.draws import rejects
from trendbreak.analyses.common_breaks import cautions
from trendbreak.analyses.common_breaks.problem import SystemProblem
from trendbreak.results import Advice, caution


@dataclass(frozen=True)
class BendAlone:
    series: int
    date: str


def hidden_bend(
    problem: SystemProblem, equations: Sequence[int], critical_value: float
) -> BendAlone | None:
    """The strongest bend of any series alone, if it passes that series' own test.

    It must also exceed the system's `critical_value`, which allows for having tried each series.
    """
    scans = {index: _scan(problem, index) for index in equations}
    index = max(scans, key=lambda one: scans[one].statistics[0])
    found, spec = scans[index], problem.spec
    if (statistic := found.statistics[0]) <= critical_value:
        return None
    world = bootstrap_world(*_alone(problem, index), found.null.dates[0], problem.resampling)
    p_value = extra_break.quick_p_value(world, [0], statistic, spec.draws, spec.seed, spec.level)
    return BendAlone(index, problem.date(_date(found))) if rejects(p_value, spec.level) else None


def moved_bend(problem: SystemProblem, index: int, date: int) -> BendAlone | None:
    """Where the series alone would put its extra break, if that is far from the system's `date`."""
    found = _scan(problem, index)
    far = pulled_dates(problem.system, np.array([date]), np.array([_date(found)]))
    return BendAlone(index, problem.date(_date(found))) if far and found.statistics[0] else None


def advice_on(problem: SystemProblem, alone: BendAlone, date_found: str | None) -> Advice:
    name, spec = f"“{problem.series[alone.series].name}”", problem.spec.to_dict()
    if date_found:
        text = cautions.moved(problem, f"the extra break in {name}", alone.date, date_found)
    else:
        text = (
            f"Tested alone, {name} changes slope after {problem.when(alone.date)}. The system's "
            "test bends one series at a time, so a bend that they share can pass for shared noise."
        )
    only = {key: [spec[key][alone.series]] for key in ("series", "breaks")}
    # The sample stays the one that the series share.
    sample = {"start": problem.date(1), "end": problem.date(problem.system.length)}
    return caution(text, f"Test {name} alone", only | sample | {"equation": None})


def _alone(problem: SystemProblem, index: int) -> tuple[Samples, System]:
    system = replace(problem.system, breaks=(problem.system.breaks[index],))
    return Samples(problem.sample.values[:, [index]]), system


def _scan(problem: SystemProblem, index: int) -> Scan:
    sample, system = _alone(problem, index)
    return extra_break.scan(sample, system, free_space(system), [0], IN_DRAWS)


def _date(found: Scan) -> int:
    return int(found.candidates[found.ratios[0, 0].argmax()])
