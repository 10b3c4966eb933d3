"""Puts rows on the calendar: finds the frequency, and refuses repeated or irregular times."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.table import Notes, Table, Whole, counted, quoted
from trendbreak.sources.readers.times.stamps import Stamps, month_lengths
from trendbreak.specs.reading import ReadOptions

# Past these shares, absent rows are irregular spacing and not a few gaps.
_MOST_JUMPS = 0.1
_MOST_ABSENT = 0.2
_LEAST_DAYS = 0.8
_LONGEST_STEP_IN_DAYS = 16
_EVENTS = "If the rows are events, choose the events layout."


@dataclass(frozen=True, eq=False)
class Calendar:
    """Each row's slot among `length` periods. Days share a slot, which `needs` enough of them."""

    start: Period
    length: int
    slots: Whole
    needs: Floats | None = None

    def placed(self, values: Floats, frequency: Frequency) -> tuple[Floats, Period, int]:
        """Values by period, the first period, and how many periods had too little to average."""
        present = ~np.isnan(values)
        if self.needs is None and frequency == self.start.frequency:
            placed = np.full(self.length, np.nan)
            placed[self.slots] = values
            return placed, self.start, 0
        counts = np.bincount(self.slots[present], minlength=self.length)
        sums = np.bincount(self.slots[present], values[present], minlength=self.length)
        enough = (counts > 0) & (True if self.needs is None else counts >= self.needs)
        parts = self.start.frequency // frequency
        groups = (np.arange(self.length) + self.start.ordinal % parts) // parts
        complete = np.bincount(groups, enough) == parts
        totals = np.bincount(groups, counts)
        means = np.where(complete, np.bincount(groups, sums) / np.maximum(totals, 1), np.nan)
        return means, self.start.first(frequency), int(np.sum(~complete & (totals > 0)))


def calendar_of(stamps: Stamps, table: Table, options: ReadOptions, notes: Notes) -> Calendar:
    _tell_order(stamps.moments, notes)
    if stamps.days is not None and 2 * len(np.unique(stamps.months)) <= len(table):
        steps = np.diff(np.unique(stamps.moments))
        if steps.size and np.median(steps) <= _LONGEST_STEP_IN_DAYS:
            return _daily(stamps, table)
    elif stamps.days is not None and 0 < _usual(np.diff(np.sort(stamps.moments))) <= 7:
        return _daily(stamps, table)
    months = np.unique(stamps.months)
    step = int(_usual(np.diff(months))) if len(months) > 1 else 12 // stamps.grain
    frequency = {1: Frequency.MONTHLY, 3: Frequency.QUARTERLY}.get(step, Frequency.ANNUAL)
    if options.fill_gaps or step not in (1, 3, 12):
        common = np.gcd.reduce(np.append(np.diff(months), 12 // stamps.grain * (len(months) < 2)))
        frequency = next(one for one in Frequency if common % (12 // one) == 0)
    _require_regular(stamps, months, 12 // frequency, table, options)
    ordinals = stamps.months // (12 // frequency)
    _require_distinct(ordinals, table, frequency)
    if frequency < stamps.grain and stamps.days is None:
        notes.tell(f"There is one row a {frequency.noun}, so the series is {frequency.adjective}.")
    return _spanning(ordinals, frequency, table, notes)


def _usual(steps: Floats | Whole) -> float:
    sizes, counts = np.unique(steps, return_counts=True)
    return float(sizes[np.argmax(counts)]) if sizes.size else 0.0


def _tell_order(moments: Floats, notes: Notes) -> None:
    steps = np.diff(moments)
    if (steps < 0).any():
        order = "run from newest to oldest" if (steps <= 0).all() else "are out of order"
        notes.tell(f"The rows {order}, and were sorted by time.")


def _spanning(ordinals: Whole, frequency: Frequency, table: Table, notes: Notes) -> Calendar:
    start = Period(int(ordinals.min()), frequency)
    length = int(np.ptp(ordinals)) + 1
    require_table_size(length, table.width)
    slots = ordinals - start.ordinal
    if absent := length - len(slots):
        first = start.shifted(int(np.argmin(np.bincount(slots))))
        notes.caution(
            f"The file has no row for {counted(absent, frequency.noun)} (the first is {first}), "
            "which became missing."
        )
    return Calendar(start, length, slots)


def _require_distinct(keys: Floats | Whole, table: Table, frequency: Frequency | None) -> None:
    order = np.argsort(keys, kind="stable")
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    if repeats.size:
        at = repeats[np.argmin(order[repeats + 1])]
        earlier, later = order[at], order[at + 1]
        what = f"period {Period(int(keys[later]), frequency)}" if frequency else "date"
        raise table.refusal(
            later,
            f"duplicate {what}: it is also on {table.where(earlier)}. Keep one row for each "
            "period, or choose another time column.",
            "time_column",
        )


def _require_regular(
    stamps: Stamps, months: Whole, step: int, table: Table, options: ReadOptions
) -> None:
    steps = np.diff(months)
    jumps = steps != step
    if options.fill_gaps or not jumps.any():
        return
    absent = 1 - len(months) / (np.ptp(months) / step + 1)
    aligned = not (steps % step).any()
    few = jumps.mean() <= _MOST_JUMPS and absent <= _MOST_ABSENT
    if aligned and few and options.fill_gaps is None:
        return
    # Of the rows at fault, the one that comes first in the file.
    faulty = months[1:][jumps if aligned else steps % step > 0]
    at = int(np.searchsorted(months, stamps.months[np.argmax(np.isin(stamps.months, faulty))])) - 1
    earlier, later = (int(np.argmax(stamps.months == month)) for month in months[at : at + 2])
    grain = Frequency.ANNUAL if step == 12 and aligned else stamps.grain
    before, after = (Period(int(month) // (12 // grain), grain) for month in months[at : at + 2])
    if steps.min() == steps.max() and stamps.days is None:
        apart = counted(after.ordinal - before.ordinal, grain.noun)
        reason = f"the rows are {apart} apart ({before}, then {after})"
    elif stamps.written is not None:
        cells = table.column(stamps.written)
        reason = f"{quoted(cells[later])} is next in time to {quoted(cells[earlier])}"
        reason += f" ({table.where(earlier)})"
    else:
        reason = f"{after} comes after {before} ({table.where(earlier)})"
    aligned = aligned and (stamps.written is None or stamps.days is None)
    fill = "If rows are only absent, fill the gaps with missing values. " if aligned else ""
    raise table.refusal(
        later,
        f"irregular spacing: {reason}. A series needs one row for every year, quarter or "
        f"month. {fill}{_EVENTS}",
        "fill_gaps" if aligned else "time_column",
    )


def _daily(stamps: Stamps, table: Table) -> Calendar:
    """Rows finer than months: hours, days, working days or weeks."""
    days = stamps.days if stamps.days is not None else 0.0
    _require_distinct(stamps.months.astype(np.float64) * 32 + days, table, None)
    moments = np.unique(stamps.moments)
    steps = np.diff(moments)
    step = float(np.median(steps))
    uneven = np.abs(steps - step) > 0.25 * step
    if uneven.mean() > 0.4:
        row = int(np.argmax(stamps.moments == moments[np.argmax(uneven) + 1]))
        reason = f"irregular spacing at {quoted(' '.join(table.cells[row, :3].tolist()))}"
        raise table.refusal(row, f"{reason}: the dates are neither daily nor monthly. {_EVENTS}")
    first, length = int(stamps.months.min()), int(np.ptp(stamps.months)) + 1
    require_table_size(length, table.width)
    slots = stamps.months - first
    expected = month_lengths(first + np.arange(length)) / step
    if step == 1 and len(np.unique(np.floor(moments) % 7)) == 5 < len(moments):
        expected *= 5 / 7
    needs = np.ceil(_LEAST_DAYS * np.floor(expected + 0.01))
    if not (np.bincount(slots) >= needs).any():
        raise InputError(
            f"The dates from {table.where(0)} are days that do not fill one month, so there is "
            "nothing to average. If they are months, say whether the day comes first.",
            "day_first",
        )
    return Calendar(Period(first, Frequency.MONTHLY), length, slots, needs)
