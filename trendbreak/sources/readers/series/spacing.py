"""Decides from the rows' spacing whether they are periods, readings on a schedule, or irregular."""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.series import repeats
from trendbreak.sources.readers.series.placing import Calendar
from trendbreak.sources.readers.series.schedule import Schedule, steady_step
from trendbreak.sources.readers.table import Notes, Table, Whole, counted, quoted
from trendbreak.sources.readers.times.calendars import first_day
from trendbreak.sources.readers.times.stamps import Stamps
from trendbreak.specs.reading import ReadOptions

# The shares of steps that may jump and of periods that may be absent: for any rows, and for rows
# whose days of the month say nothing.
_FEW_GAPS, _MANY_GAPS = (0.1, 0.2), (0.5, 0.8)
_CLOCK_CHANGES_A_YEAR = 2
_SERIES_JUDGED = 20


@dataclass(frozen=True, eq=False)
class Rows:
    """Dated rows. In a stacked table, `groups` has each row's place among the `labels`.

    `filled` gives the rows in which each series has a value.
    """

    stamps: Stamps
    table: Table
    options: ReadOptions
    notes: Notes
    groups: Whole | None = None
    labels: tuple[str, ...] = ()
    filled: Callable[[], Iterable[np.ndarray]] = tuple

    @property
    def wanted(self) -> Frequency | None:
        name = self.options.frequency
        return Frequency[name.upper()] if name and name != "irregular" else None


def calendar_of(stamps: Stamps, table: Table, options: ReadOptions, notes: Notes) -> Calendar:
    return calendar_for(Rows(stamps, table, options, notes))


def calendar_for(rows: Rows) -> Calendar:
    stamps, options = rows.stamps, rows.options
    _tell_order(rows)
    if options.frequency == "irregular":
        return _irregular(rows)
    if step := _step_within_months(rows):
        return _scheduled(rows, step)
    months = np.unique(stamps.months)
    step = int(_usual(np.diff(months))) if len(months) > 1 else 12 // stamps.grain
    frequency = {1: Frequency.MONTHLY, 3: Frequency.QUARTERLY}.get(step, Frequency.ANNUAL)
    if options.fill_gaps or step not in (1, 3, 12):
        common = np.gcd.reduce(np.append(np.diff(months), 12 // stamps.grain * (len(months) < 2)))
        frequency = next(one for one in Frequency if common % (12 // one) == 0)
    if options.fill_gaps or _is_regular(rows, months, 12 // frequency):
        return _regular(rows, frequency)
    if _is_one_date_a_year(stamps):
        return _regular(rows, Frequency.ANNUAL)
    return _irregular(rows) if rows.wanted is None else _binned(rows, rows.wanted, step)


def _usual(steps: Floats | Whole) -> float:
    sizes, counts = np.unique(steps, return_counts=True)
    return float(sizes[np.argmax(counts)]) if sizes.size else 0.0


def _tell_order(rows: Rows) -> None:
    steps = np.diff(rows.stamps.moments)
    if rows.groups is not None:
        order = np.argsort(rows.groups, kind="stable")
        steps = np.diff(rows.stamps.moments[order])[np.diff(rows.groups[order]) == 0]
    if (steps < 0).any():
        order_of = "run from newest to oldest" if (steps <= 0).all() else "are out of order"
        rows.notes.tell(f"The rows {order_of}, and were sorted by time.")


def _step_within_months(rows: Rows) -> float | None:
    """The step of the table, or of most of its series where those keep their own schedules."""
    stamps = rows.stamps
    if stamps.days is None or not _shares_months(stamps):
        return None
    if step := steady_step(stamps.moments):
        return None if step > 20 and stamps.on_one_day else step
    each = zip(range(_SERIES_JUDGED), rows.filled(), strict=False)
    own = [steady_step(stamps.moments[filled]) for _, filled in each]
    steady = [step for step in own if step]
    return float(np.median(steady)) if 2 * len(steady) > len(own) else None


def _shares_months(stamps: Stamps) -> bool:
    return len(np.unique(stamps.months)) < len(np.unique(stamps.moments))


def _is_regular(rows: Rows, months: Whole, step: int) -> bool:
    """Whether the rows are periods of `step` months, of which some may be absent."""
    stamps, steps = rows.stamps, np.diff(months)
    nominal = stamps.on_one_day and (stamps.years is None or stamps.days is None)
    if (steps % step).any() or (not nominal and _shares_months(stamps)):
        return False
    jumps = steps != step
    if not jumps.any():
        return True
    gaps = jumps.mean(), 1 - len(months) / (np.ptp(months) / step + 1)
    few, many = (all(map(np.less_equal, gaps, most)) for most in (_FEW_GAPS, _MANY_GAPS))
    regular = few or (nominal and many and stamps.age_origin is None)
    if regular and rows.options.fill_gaps is False:
        raise _jump(rows, months, int(np.argmax(jumps)), step, "If rows are only absent")
    if (
        not few
        and gaps[0] <= 0.2
        and stamps.age_origin is None
        and _isolates_a_slip(rows, months, at := int(steps.argmax()))
    ):
        raise _jump(rows, months, at, step, "Correct the time. If it is right")
    return regular


def _isolates_a_slip(rows: Rows, months: Whole, at: int) -> bool:
    """Whether the step after `at` cuts off a time or two that look mistyped, as 19600 for 1960."""
    lone, rest = sorted((months[: at + 1], months[at + 1 :]), key=len)
    places = np.flatnonzero(np.isin(rows.stamps.months, lone))
    misplaced = len(places) == 1 and 0 < places[0] < len(rows.table) - 1
    # An old flood may well stand before the gauged years.
    future = lone[0] // 12 > datetime.date.today().year
    far = months[at + 1] - months[at] > np.ptp(rest) * (1 if future else 10)
    return misplaced or (len(lone) <= 3 and bool(far))


def _jump(rows: Rows, months: Whole, at: int, step: int, condition: str) -> InputError:
    stamps, table = rows.stamps, rows.table
    earlier, later = (int(np.argmax(stamps.months == month)) for month in months[at : at + 2])
    if stamps.written is None:
        before, after = (
            str(Period(int(m) // step, Frequency(12 // step))) for m in months[at : at + 2]
        )
    else:
        before, after = (quoted(table.cells[row, stamps.written]) for row in (earlier, later))
    reason = f"{after} comes after {before} ({table.where(earlier)})"
    if at == 0 and len(months) > 2:
        later, reason = earlier, f"{before} comes before {after} ({table.where(later)})"
    advice = f"{condition}, fill the gaps with missing values."
    return table.refusal(later, f"irregular spacing: {reason}. {advice}", "fill_gaps", True)


def _is_one_date_a_year(stamps: Stamps) -> bool:
    """As in a list of each year's highest flow, or of the day on which its ice broke up."""
    if stamps.days is None or stamps.years is not None or _shares_months(stamps):
        return False
    steps = np.diff(np.unique(stamps.months) // 12)
    return len(steps) >= 5 and steps.min() == 1 and np.mean(steps == 1) >= 0.8


def _regular(rows: Rows, frequency: Frequency) -> Calendar:
    ordinals = rows.stamps.months // (12 // frequency)
    shared = _allow_repeats(rows, ordinals, frequency)
    if frequency < rows.stamps.grain and (rows.stamps.days is None or not rows.stamps.on_one_day):
        rows.notes.tell(
            f"There is one row a {frequency.noun}, so the series is {frequency.adjective}."
        )
    calendar = replace(
        _spanning(ordinals, frequency, rows.table), age_origin=rows.stamps.age_origin
    )
    filled = np.bincount(calendar.slots) > 0
    if absent := int(np.sum(~filled)):
        first = calendar.start.shifted(int(np.argmin(filled)))
        rows.notes.caution(
            f"There is no row for {counted(absent, frequency.noun)} (the first is {first}), "
            "which became missing."
        )
    return replace(calendar, needs=np.ones(calendar.length)) if shared else calendar


def _spanning(ordinals: Whole, frequency: Frequency, table: Table) -> Calendar:
    start, length = Period(int(ordinals.min()), frequency), int(np.ptp(ordinals)) + 1
    require_table_size(length, table.width)
    return Calendar(start, length, ordinals - start.ordinal)


def _allow_repeats(rows: Rows, keys: Floats | Whole, frequency: Frequency | None) -> bool:
    """Whether any key repeats. That is refused, unless repeats are to be averaged."""
    later, earlier = repeats.repeats_in(keys, rows.groups)
    if later.size and not rows.options.average_repeats:
        label = "" if rows.groups is None else rows.labels[rows.groups[later[0]]]
        ordinal = int(keys[later[0]])
        raise repeats.duplicate(rows.table, later[0], earlier[0], ordinal, frequency, label)
    repeats.tell_averaged(later, rows.table, rows.notes)
    return bool(later.size)


def _scheduled(rows: Rows, step: float) -> Calendar:
    stamps, moments = rows.stamps, rows.stamps.moments
    if not (step <= 1 / 24 + 1e-6 and _only_clocks_repeat(rows)):
        _allow_repeats(rows, moments, None)
    calendar = _spanning(stamps.months, Frequency.MONTHLY, rows.table)
    edges = first_day(calendar.start.ordinal + np.arange(calendar.length + 1), stamps.calendar)
    weekdays = np.bincount(np.floor(moments).astype(np.int64) % 7) > 0
    working = step == 1 and weekdays.sum() == 5 < len(np.unique(moments))
    schedule = Schedule(step, moments, edges, bool(working))
    if not schedule.enough(np.bincount(calendar.slots), moments).any():
        raise InputError(
            f"The dates from {rows.table.where(0)} are days that do not fill one month, so there "
            "is nothing to average. If they are months, say whether the day comes first. Or keep "
            "each row, as an irregular series.",
            "day_first",
            change={"read.frequency": "irregular"},
            line=rows.table.line(0),
        )
    return replace(calendar, schedule=schedule)


def _only_clocks_repeat(rows: Rows) -> bool:
    """A local clock goes through one hour twice when summer time ends."""
    stamps = rows.stamps
    later, _ = repeats.repeats_in(stamps.moments, rows.groups)
    hours = np.unique(np.floor(stamps.moments[later] * 24 + 1e-6))
    years = len(np.unique(stamps.months[later] // 12))
    if not later.size or len(hours) > _CLOCK_CHANGES_A_YEAR * years:
        return False
    rows.notes.caution(
        f"The clock repeats an hour, first on {rows.table.where(later[0])}, as it does when "
        "summer time ends. Both readings count."
    )
    return True


def _irregular(rows: Rows) -> Calendar:
    years = rows.stamps.decimal_years()
    times, slots = np.unique(years, return_inverse=True)
    later, _ = repeats.repeats_in(slots, rows.groups)
    if later.size and rows.options.average_repeats is False:
        _allow_repeats(rows, slots, None)
    repeats.tell_averaged(later, rows.table, rows.notes)
    needs = np.ones(len(times)) if later.size else None
    start = Period.of(int(np.floor(times[0])))
    return Calendar(start, len(times), slots, needs, None, times, rows.stamps.age_origin)


def _binned(rows: Rows, frequency: Frequency, step: int) -> Calendar:
    """Rows at any times, by the period asked for. Seasons that divide it must all be there."""
    stamps, size = rows.stamps, 12 // frequency
    if frequency > stamps.grain:
        raise InputError(
            f"The file is dated by {stamps.grain.noun}, and cannot be made {frequency.adjective}.",
            "frequency",
        )
    steps = np.diff(np.unique(stamps.months))
    seasons = stamps.on_one_day and size % step == 0 and np.mean(steps == step) > 0.5
    calendar = _spanning(stamps.months // size, frequency, rows.table)
    return replace(calendar, needs=np.full(calendar.length, size // step if seasons else 1.0))
