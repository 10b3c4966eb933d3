"""Whether another kind of change explains a series better than the kind that was looked for."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analytics.draws import can_reject, rejects
from analytics.noise.persistence import too_persistent
from analytics.progress import stage
from analytics.trend.criteria import bic
from analytics.trend.curve import Curve, fit_curve
from analytics.trend.estimate import TrendEstimate, TrendMethod
from analytics.trend.fit import TrendFit
from analytics.trend.layout import Layout
from analytics.trend.more_breaks import more_breaks_test, rough_p_value
from analytics.trend.search import best_dates, least_regime
from analytics.trend.selection import most_to_try

_HIGHEST_RANK = 10


class BetterJump(NamedTuple):
    """It follows this `position` in the series, and explains this `share` of what a line leaves."""

    position: int
    share: float


def better_jump(bends: TrendEstimate, method: TrendMethod) -> BetterJump | None:
    """One jump that fits better than the bends, and stands clear of slow noise."""
    own, shortest, level = bends.layout.observations, bends.shortest, method.level
    if not shortest or bends.fit.noise_free or not most_to_try(len(own), shortest, 1):
        return None
    layout = Layout.of(own, "jump")
    line, jump = (best_fit(layout, count, shortest) for count in (0, 1))
    bent = bends.fit if bends.fit.dates else best_fit(bends.layout, 1, shortest)
    if bic(jump, "jump") >= bic(bent, "bend"):
        return None
    if can_reject(method.resampling.draws, level):
        given = own.values, line, jump, 1, shortest, replace(method.resampling, noise="slow")
        with stage(1, 1):
            p_value = more_breaks_test(*given, layout, guard_at=level, clear_at=level).p_value
    else:
        p_value = rough_p_value(own.values, [line, jump], shortest, layout)
    found = BetterJump(int(layout.positions[jump.dates[0] - 1]), 1 - jump.ssr / line.ssr)
    return found if rejects(p_value, level) else None


def bends_fit_better(jumps: TrendEstimate, level: float) -> bool:
    """Whether one or two bends explain the series better than the jumps, and stand clear."""
    count, shortest = len(jumps.fit.dates), jumps.shortest
    if not shortest or not count or jumps.fit.noise_free:
        return False
    layout = Layout.of(jumps.layout.observations, "bend", shortest)
    fits = [best_fit(layout, bends, shortest) for bends in range(min(count, 2) + 1)]
    if min(bic(fit, "bend") for fit in fits[1:]) >= bic(jumps.fit, "jump"):
        return False
    values = layout.observations.values
    return bool(jumps.selection) or rejects(rough_p_value(values, fits, shortest, layout), level)


def smeared_jump(bends: TrendEstimate) -> int | None:
    """The position of a jump that two bends, as close as the trimming allows, only stand in for.

    That is so if one break fewer, of level and slope at once, fits better and falls between them.
    """
    count, shortest, layout = len(bends.fit.dates), bends.shortest, bends.layout
    if not shortest or count < 2 or bends.fit.noise_free:
        return None
    ranks = layout.ranks[np.array(bends.fit.dates) - 1]
    pairs = [(low, high) for low, high in pairwise(ranks) if high - low == shortest]
    if not pairs or shortest < least_regime("both"):
        return None
    freed = Layout.of(layout.observations, "both")
    fit = best_fit(freed, count - 1, shortest)
    if bic(fit, "both") >= bic(bends.fit, "bend"):
        return None
    between = (date for date in fit.dates if any(low <= date < high for low, high in pairs))
    return next((int(freed.positions[date - 1]) for date in between), None)


def rival_curve(bends: TrendEstimate) -> Curve:
    """A spline with as many parameters as the bends, or as one bend.

    If what the bends leave is too smooth to be noise, the slope goes on changing between them, and
    the spline may have as many as the most bends that are usually tried.
    """
    own, fit = bends.layout.observations, bends.fit
    rank = 2 * max(len(fit.dates), 1)
    if not fit.noise_free and too_persistent(
        own, fit.weighted_residuals, len(fit.dates), slow=True
    ):
        rank = max(rank, min(_HIGHEST_RANK, len(own) // 4))
    return fit_curve(own, rank)


def best_fit(layout: Layout, breaks: int, shortest: int) -> TrendFit:
    values = layout.observations.values
    return layout.fit(values, best_dates(values, breaks, shortest, layout=layout).dates)
