"""How many breaks: sequential bootstrap tests, and information criteria beside them."""

from dataclasses import dataclass, replace

from analytics.arrays import Floats
from analytics.draws import can_reject as can_reject
from analytics.draws import rejects as rejects
from analytics.progress import report, stage
from analytics.trend.criteria import Criteria as Criteria
from analytics.trend.criteria import criteria_of
from analytics.trend.fit import TrendFit
from analytics.trend.layout import Layout
from analytics.trend.lines import Change
from analytics.trend.more_breaks import MoreBreaksTest as MoreBreaksTest
from analytics.trend.more_breaks import more_breaks_test as more_breaks_test
from analytics.trend.more_breaks import rough_p_value
from analytics.trend.noise import Resampling
from analytics.trend.search import best_dates
from analytics.trimming import most_breaks


@dataclass(frozen=True, eq=False)
class Selection:
    """Lists run over 0, 1, … breaks. `tests` end at the first count that is not rejected.

    `papers_breaks` is the count in short noise, where it was asked for beside that in slow noise.
    """

    breaks: int
    fits: list[TrendFit]
    exhaustive: list[bool]
    criteria: list[Criteria | None]
    tests: list[MoreBreaksTest]
    papers_breaks: int | None = None


def most_to_try(length: int, shortest: int, wanted: int, change: Change = "bend") -> int:
    """As many as are wanted and fit, while leaving residuals to judge them by."""
    affordable = (length - 4) // (3 + (change == "both"))
    return max(min(wanted, most_breaks(length, shortest), affordable), 0)


def select_breaks(
    values: Floats,
    most: int,
    shortest: int,
    level: float,
    resampling: Resampling,
    layout: Layout | None = None,
    *,
    guarded: bool = False,
    second_opinion: bool = False,
) -> Selection:
    """The fewest breaks that are not rejected against more. If `guarded`, none rests on one value.

    A series that some count fits exactly gets that count. With too few draws to reject anything,
    a quick rule chooses: rough p-values in slow noise, and else BIC under autoregressive noise.
    """
    layout = layout or Layout.plain(values)
    fits, exhaustive = [], []
    for breaks in range(most + 1):
        report(0.2 * breaks / (most + 1), "Searching for dates")
        found = best_dates(values, breaks, shortest, layout=layout)
        fits.append(layout.fit(values, found.dates))
        exhaustive.append(found.exhaustive)
        if fits[-1].noise_free:
            inexact = criteria_of(fits[:-1], layout.change)
            return Selection(breaks, fits, exhaustive, [*inexact, None], [])
    criteria, slow = criteria_of(fits, layout.change), resampling.noise == "slow"
    likeliest = min(range(most + 1), key=lambda breaks: criteria[breaks].bic_autoregressive)
    if not can_reject(resampling.draws, level):
        count = _roughly(values, fits, shortest, level, layout) if slow else likeliest
        return Selection(count, fits, exhaustive, [*criteria], [])

    def tested(drawing: Resampling, clear_at: float | None) -> tuple[int, list[MoreBreaksTest]]:
        tests, guard_at = [], level if guarded else None
        for breaks, fit in enumerate(fits[:-1]):
            rival = fits[breaks + 1 if drawing.noise == "slow" else max(likeliest, breaks + 1)]
            given = values, fit, rival, most, shortest, drawing, layout
            with stage(breaks / most, (breaks + 1) / most):
                tests.append(more_breaks_test(*given, guard_at=guard_at, clear_at=clear_at))
            if not rejects(tests[-1].p_value, level):
                return breaks, tests
        return most, tests

    twice = slow and second_opinion
    with stage(0.2, 0.8 if twice else 1):
        count, tests = tested(resampling, None)
    with stage(0.8, 1, "Comparing with the papers' noise"):
        papers = tested(replace(resampling, noise="short"), level)[0] if twice else None
    return Selection(count, fits, exhaustive, [*criteria], tests, papers)


def _roughly(
    values: Floats, fits: list[TrendFit], shortest: int, level: float, layout: Layout
) -> int:
    most = len(fits) - 1
    p_values = (rough_p_value(values, fits[count:], shortest, layout) for count in range(most))
    return next((count for count, p in enumerate(p_values) if not rejects(p, level)), most)
