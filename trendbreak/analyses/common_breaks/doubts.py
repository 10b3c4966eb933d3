"""What can make a system's answer wrong outright, so that its headline has to say it."""

from collections.abc import Iterator, Mapping, Sequence

from analytics.common_breaks.assumptions import better_jump
from trendbreak.analyses.common_breaks.problem import SystemProblem
from trendbreak.presentation.strays import stray_aside
from trendbreak.results import Advice, caution

Jumps = Mapping[int, str]
"""The series that one jump fits far better than one bend, and the jumps' dates."""


def jumps_in(problem: SystemProblem, indices: Sequence[int]) -> Jumps:
    """Of those among these series that are given one bend."""
    system, rows = problem.system, problem.sample.values[0]
    found = {at: better_jump(rows[at], system.shortest) for at in indices if system.breaks[at] == 1}
    return {at: problem.date(date) for at, date in found.items() if date}


def jump_cautions(problem: SystemProblem, jumps: Jumps) -> Iterator[Advice]:
    for at, date in jumps.items():
        yield caution(
            f"A jump in level after {problem.when(date)} fits “{problem.series[at].name}” far "
            "better than a change in slope, which is all that this method looks for. The trend "
            "analysis can fit a jump."
        )


def aside(problem: SystemProblem, jumps: Jumps, names: Sequence[str]) -> str:
    """A headline's second sentence, if there is such a doubt."""
    if problem.strays or not jumps:
        return stray_aside(problem.series[0], sorted(set(problem.strays)))
    at, date = next(iter(jumps.items()))
    return f"But a jump after {problem.when(date)} fits {names[at]} better than a bend."
