"""A trend's estimate, which counts nodes and ticks, as the result's periods and decades."""

from dataclasses import asdict
from functools import cache
from itertools import pairwise

import numpy as np

from analytics.arrays import Floats
from analytics.gaps import gaps_in
from analytics.noise.persistence import first_autocorrelation, too_persistent
from analytics.observations import Observations
from analytics.series import Series
from analytics.trend.estimate import TrendEstimate
from analytics.trend.lines import Lines
from trendbreak.analyses.trend.answer import hole_after
from trendbreak.analyses.trend.result import (
    Band,
    Break,
    CountEvidence,
    DateProfile,
    Interval,
    Noise,
    Segment,
)
from trendbreak.inputs import with_nulls

_OVERSTATED = 3


def breaks(series: Series, estimate: TrendEstimate) -> list[Break]:
    fit, dating, per_decade = estimate.fit, estimate.dating, _ticks_in_a_decade(series, estimate)
    margins, known = estimate.inference.margins, estimate.inference.known_date_margins
    bends, jumps = estimate.layout.change != "jump", None
    if isinstance(fit.trend, Lines) and estimate.layout.change != "bend":
        jumps = fit.trend.jumps()[0][0]
    name = cache(series.date)  # the sets of a monthly series overlap, by thousands of dates
    gaps, found = gaps_in(series.present), []
    for j, position in enumerate(estimate.positions.tolist()):
        change = fit.slope_changes[j] if bends else 0.0
        profile, members, normal = None, None, None
        if dating.inference.dates:
            own, (first, ratios) = dating.inference.dates[j], dating.profile_by_period(j)
            profile = DateProfile(
                start=name(first + 1),
                ratios=ratios.tolist(),
                critical_value=own.critical_value,
                exact=own.profile.exact,
            )
            normal = own.normal_interval
            if own.critical_value is not None:
                within = np.flatnonzero(ratios <= own.critical_value + 1e-9) + first + 1
                members = list(map(name, within.tolist()))
        gap = next((one for one in gaps if one.start - 1 <= position < one.stop), None)
        hole = hole_after(series, position) or hole_after(series, position - bends)
        found.append(
            Break(
                date=name(position + 1),
                confidence_set=members,
                normal_interval=normal
                and (_node(series, dating, normal.first), _node(series, dating, normal.last)),
                normal_interval_clipped=normal is not None and normal.clipped,
                profile=profile,
                slope_change=change * per_decade,
                slope_change_interval=(
                    _about(change, margins.changes[j], per_decade) if margins and bends else None
                ),
                slope_change_interval_known_dates=(
                    _about(change, known.changes[j], per_decade) if known and bends else None
                ),
                jump=None if jumps is None else jumps[j],
                jump_interval=(
                    _about(jumps[j], margins.jumps[j]) if margins and jumps is not None else None
                ),
                gap=hole if gap is None else (name(gap.start + 1), name(gap.stop)),
            )
        )
    return found


def segments(series: Series, estimate: TrendEstimate) -> list[Segment]:
    margins, known = estimate.inference.margins, estimate.inference.known_date_margins
    regimes = pairwise((0, *(estimate.positions + 1).tolist(), len(series)))
    per_decade = _ticks_in_a_decade(series, estimate)
    return [
        Segment(
            start=series.date(before + 1),
            end=series.date(last),
            slope=slope * per_decade,
            interval=margins and _about(slope, margins.slopes[j], per_decade),
            interval_known_dates=known and _about(slope, known.slopes[j], per_decade),
        )
        for j, ((before, last), slope) in enumerate(zip(regimes, estimate.fit.slopes, strict=True))
    ]


def band(estimate: TrendEstimate) -> Band | None:
    if estimate.inference.margins is None:
        return None
    margin = estimate.in_every_period(estimate.inference.margins.band)
    return Band(low=(estimate.fitted - margin).tolist(), high=(estimate.fitted + margin).tolist())


def season(series: Series, estimate: TrendEstimate) -> list[float] | None:
    return estimate.season_at(series.years).tolist() if estimate.layout.has_season else None


def weights(series: Series, observations: Observations) -> list[float | None] | None:
    if observations.weights is None:
        return None
    spread: Floats = np.full(len(series), np.nan)
    spread[observations.positions] = observations.weights
    return with_nulls(spread)


def errors_exceed_scatter(estimate: TrendEstimate) -> bool:
    """Whether the usual stated error is several times the scatter about the trend."""
    errors, scatter = estimate.layout.observations.errors, estimate.fit.residuals.std()
    return errors is not None and bool(np.median(errors) > _OVERSTATED * scatter)


def evidence(series: Series, estimate: TrendEstimate) -> list[CountEvidence] | None:
    if (selection := estimate.selection) is None:
        return None
    rows = []
    for count, (fit, criteria) in enumerate(zip(selection.fits, selection.criteria, strict=True)):
        test = selection.tests[count] if count < len(selection.tests) else None
        rows.append(
            CountEvidence(
                breaks=count,
                dates=[_node(series, estimate, date) for date in fit.dates],
                ssr=fit.ssr,
                **(asdict(criteria) if criteria else {"bic": None, "lwz": None}),
                statistic=test and test.statistic,
                p_bootstrap=test and test.p_value,
            )
        )
    return rows


def noise(estimate: TrendEstimate) -> Noise:
    fit, inference = estimate.fit, estimate.inference
    drawn, left, slow = inference.bootstrap, fit.weighted_residuals, bool(inference.slow_noise)
    return Noise(
        bandwidth=inference.bandwidth,
        long_run_variance=inference.long_run_variance,
        autocorrelation=0.0 if fit.noise_free else first_autocorrelation(left),
        ar_order=drawn.ar_order if drawn else None,
        block_length=drawn.block_length if drawn else None,
        near_unit_root=not fit.noise_free
        and too_persistent(estimate.layout.observations, left, len(fit.dates), slow=slow),
    )


def date_of_value(series: Series, estimate: TrendEstimate, index: int) -> str:
    return series.date(int(estimate.layout.observations.positions[index]) + 1)


def _node(series: Series, estimate: TrendEstimate, date: int) -> str:
    return series.date(int(estimate.layout.positions[date - 1]) + 1)


def _ticks_in_a_decade(series: Series, estimate: TrendEstimate) -> float:
    irregular = series.times is not None
    return 10 / estimate.layout.observations.step if irregular else series.periods_per_decade


def _about(centre: float, margin: float, factor: float = 1.0) -> Interval:
    return (centre - margin) * factor, (centre + margin) * factor
