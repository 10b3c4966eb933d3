"""What is said when rows are gathered into periods, and what that does to an amount's units."""

import re

from analytics.errors import InputError
from analytics.periods import Frequency
from analytics.steps.totals import HOW_TO_GET_TOTALS
from trendbreak.sources.readers.series.placing import Calendar
from trendbreak.sources.readers.table import quoted
from trendbreak.specs.reading import Aggregate, ReadOptions

_DONE = {
    "mean": "averaged to {}s",
    "sum": "summed to {}s",
    "max": "reduced to each {}'s highest",
    "min": "reduced to each {}'s lowest",
}
_RATE = re.compile(r"/|-1\b|\bper\b")
_STEPS = {1: "hour", 24: "day", 168: "week"}
_ADJECTIVES = {"hour": "Hourly", "day": "Daily", "week": "Weekly"}


def aggregate(calendar: Calendar, frequency: Frequency, options: ReadOptions) -> Aggregate:
    """Repeats of one period are always averaged; only finer rows are gathered as asked."""
    return (options.aggregate or "mean") if _gathers(calendar, frequency, options) else "mean"


def account(calendar: Calendar, frequency: Frequency, options: ReadOptions) -> str:
    how = options.aggregate or "mean"
    if not _gathers(calendar, frequency, options):
        if how != "mean":
            raise InputError(
                "The file has one row for each period, so there is nothing to combine. Ask for a "
                "coarser frequency, or leave the rows as they are.",
                "aggregate",
                change={"read.aggregate": None},
            )
        return ""
    done = _DONE[how].format(frequency.noun)
    if calendar.schedule is None:
        own = calendar.start.frequency
        return f"The {f'{own.adjective} ' if frequency < own else ''}values were {done}."
    step, span = calendar.schedule.step, _span(calendar, frequency)
    apart = f"{step:.3g} days" if step > 1 else f"{24 * step:.3g} hours"
    values = f"{_ADJECTIVES[span]} values" if span else f"Values {apart} apart"
    needs = "all of its values" if how == "sum" else "values that are spread over it"
    return f"{values} were {done}. A month needs {needs}."


def of_amounts(
    name: str, unit: str, calendar: Calendar, frequency: Frequency, how: Aggregate
) -> tuple[str, str]:
    """The units of an amount such as rain once it is gathered, and a note on them."""
    span = _span(calendar, frequency)
    if how == "sum":
        return re.sub(rf"(?:/{span}| d(?:ay)?-1)$", "", unit) if span else unit, ""
    if how != "mean" or (calendar.schedule is None and not span):
        return unit, ""
    note = (
        f"{quoted(name)} is the mean amount per {span or 'reading'}, not each {frequency.noun}'s "
        f"total. {HOW_TO_GET_TOTALS}"
    )
    return f"{unit}/{span}" if unit and span and not _RATE.search(unit) else unit, note


def _gathers(calendar: Calendar, frequency: Frequency, options: ReadOptions) -> bool:
    binned = calendar.needs is not None and calendar.times is None and not options.average_repeats
    return binned or calendar.schedule is not None or frequency < calendar.start.frequency


def _span(calendar: Calendar, frequency: Frequency) -> str:
    """The time that one row stands for, if there is a word for it and it is less than a period."""
    if calendar.schedule is None:
        return calendar.start.frequency.noun if frequency < calendar.start.frequency else ""
    hours = 24 * calendar.schedule.step
    return next((word for size, word in _STEPS.items() if abs(hours / size - 1) < 0.05), "")
