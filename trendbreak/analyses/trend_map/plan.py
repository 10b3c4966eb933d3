"""Which years of a field are analysed, and by what rules."""

import math
from dataclasses import dataclass

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.maps.outcomes import LEAST_YEARS, CellRules
from analytics.maps.timeline import ReadSteps, Timeline
from analytics.periods import Period
from trendbreak.analyses.trend_map.spec import TrendMapSpec
from trendbreak.presentation import words

_LONGEST = 5_000


@dataclass(frozen=True)
class Plan:
    """Of the `years`, the field has `held`."""

    timeline: Timeline
    years: range
    held: int
    months: list[int]
    rules: CellRules

    def yearly(self, read: ReadSteps, cells: int) -> Floats:
        return self.timeline.yearly(read, cells, self.years, self.months)


def plan_for(spec: TrendMapSpec, timeline: Timeline) -> Plan:
    whole = timeline.whole_years(spec.months)
    noun = f"whole {spec.season} season" if spec.season else "whole year"
    if len(whole) < LEAST_YEARS:
        raise InputError(
            f"The field holds {words.plural(len(whole), noun)}, from {timeline.start} to "
            f"{timeline.end}, and a map of trends needs at least {LEAST_YEARS}. Use a longer one.",
            "field",
        )
    first = whole[0] if spec.start is None else _first_year(Period.parse(spec.start))
    last = whole[-1] if spec.end is None else _last_year(Period.parse(spec.end))
    held = whole[(whole >= first) & (whole <= last)].tolist()
    if len(held) < LEAST_YEARS:
        raise InputError(
            f"From {first} to {last} the field holds {words.plural(len(held), noun)}, and a map "
            f"needs at least {LEAST_YEARS}. It runs from {whole[0]} to {whole[-1]}.",
            "end" if spec.start is None else "start",
            change={"start": None, "end": None},
        )
    years = range(held[0], held[-1] + 1)
    if len(years) > _LONGEST:
        raise InputError(
            f"{len(years):,} years are past a map's limit of {_LONGEST:,}. Choose fewer.",
            "start",
            change={"start": str(years[-_LONGEST])},
        )
    least = max(LEAST_YEARS, math.ceil(spec.coverage * len(held) - 1e-9))
    rules = CellRules(years[0], spec.trim, spec.level, least, spec.draws, spec.seed)
    return Plan(timeline, years, len(held), spec.months, rules)


def _first_year(start: Period) -> int:
    return -(-start.ordinal // start.frequency)


def _last_year(end: Period) -> int:
    return (end.ordinal + 1) // end.frequency - 1
