"""Numbers, dates and lists as they stand in verdicts and tables."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from analytics.arrays import Floats
from analytics.dates import time_of
from analytics.draws import monte_carlo_error
from analytics.periods import Period
from analytics.series import Series
from analytics.time_scale import TimeScale

if TYPE_CHECKING:
    from trendbreak.result_data import Sample

    Dated = Sample | Series | None
    """What dates belong to. Without it they are taken for periods of the calendar."""

# The longest span, in years, for which a slope is said per each length of time.
_SLOPE_UNITS = (
    (0.5, 1 / 365.25, "day"),
    (4, 1, "year"),
    (1_500, 10, "decade"),
    (15_000, 100, "century"),
    (2e6, 1e3, "thousand years"),
    (math.inf, 1e6, "million years"),
)


class SlopeUnit(NamedTuple):
    """A slope per decade, times `factor`, is in the unit that `label` names."""

    factor: float
    label: str

    def scaled(self, bounds: tuple[float, float] | None) -> tuple[float, float] | None:
        return bounds and (bounds[0] * self.factor, bounds[1] * self.factor)


def number(value: float, digits: int = 3, *, signed: bool = False) -> str:
    """`digits` significant digits, with a true minus sign."""
    return _with_decimals(value, _decimals(value, digits), signed)


def estimate(value: float, bounds: Sequence[float] | None, *, signed: bool = False) -> str:
    """A value with the digits that its interval supports."""
    if bounds is None:
        return number(value, signed=signed)
    return _with_decimals(value, _interval_decimals(bounds), signed)


def interval(bounds: Sequence[float]) -> str:
    decimals = _interval_decimals(bounds)
    return " to ".join(_with_decimals(bound, decimals) for bound in bounds)


def percent(share: float) -> str:
    return f"{100 * share:.{14 if 0.9999 < share < 1 else 4}g}%"  # never rounded up to 100%


def p_value(value: float, draws: int | None = None) -> str:
    """A p-value; with its Monte Carlo error if it comes from `draws` simulated values."""
    if draws is None:
        return "< 0.001" if value < 0.001 else f"{value:.{2 if value >= 0.1 else 3}f}"
    error = monte_carlo_error(value, draws)
    decimals = max(2 if value >= 0.1 else 3, _decimals(error, 1) if error > 0 else 0)
    return f"{value:.{decimals}f}" + f" ± {error:.{decimals}f}" * (error > 0)


def p_equals(value: float, draws: int | None = None) -> str:
    text = p_value(value, draws)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def plural(count: int, noun: str, nouns: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else nouns or noun + 's'}"


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def with_units(amount: str, units: str) -> str:
    """Units that start with a number, such as 10⁸ m³, multiply the amount."""
    return f"{amount} {'× ' * units[:1].isdecimal()}{units}".strip()


def per_decade(units: str) -> str:
    return f"{units} per decade".strip()


def slope_unit(units: str, sample: "Dated") -> SlopeUnit:
    """The unit that suits the span. A series on the calendar has none shorter than a decade."""
    years = 10.0 if sample is None else float(np.ptp(_times(sample)))
    if sample is not None and not _is_irregular(sample):
        years = max(years, 10)
    length, noun = next((length, noun) for most, length, noun in _SLOPE_UNITS if years <= most)
    return SlopeUnit(length / 10, f"{units} per {noun}".strip())


def time_scale(sample: "Dated") -> TimeScale | None:
    """None where dates are said as the periods that they are."""
    if sample is None or not (_is_irregular(sample) or sample.age_origin is not None):
        return None
    if not _is_irregular(sample) and sample.frequency > 1:
        return None
    return TimeScale.of(_times(sample), sample.age_origin)


def when(date: str, sample: "Dated") -> str:
    """A result's date as a reader would say it, such as "1963", "2005-06-14" or "11.7 ka BP"."""
    scale = time_scale(sample)
    return date if scale is None else scale.text(time_of(date))


def span(first: str, last: str, sample: "Dated" = None) -> str:
    suffix = ""
    if scale := time_scale(sample):
        first, last = scale.number(time_of(first)), scale.number(time_of(last))
        suffix = scale.suffix
    if first == last:
        return first + suffix
    return (f"{first} to {last}" if {"-", "−"} & {*first, *last} else f"{first}–{last}") + suffix


def runs(dates: Sequence[str], sample: "Dated" = None) -> list[tuple[str, str]]:
    """The first and last date of each unbroken stretch of a sorted set.

    At irregular times a stretch is of consecutive observations.
    """
    times = _times(sample) if sample is not None and _is_irregular(sample) else None

    def skipped_before(index: int) -> int:
        if times is None:
            return Period.parse(dates[index]).ordinal - index
        return int(np.searchsorted(times, float(dates[index]))) - index

    stretches, first = [], 0
    while first < len(dates):
        stop = bisect_right(range(len(dates)), skipped_before(first), first, key=skipped_before)
        stretches.append((dates[first], dates[stop - 1]))
        first = stop
    return stretches


def date_set(dates: Sequence[str], sample: "Dated" = None) -> str:
    """A set of dates as its stretches, such as "1903–1915 and 1962"."""
    stretches = runs(dates, sample)
    if len(stretches) > 4:
        return f"{span(dates[0], dates[-1], sample)}, with gaps"
    return listed(list(dict.fromkeys(span(*stretch, sample) for stretch in stretches)))


def _is_irregular(sample: "Sample | Series") -> bool:
    return (sample.times if isinstance(sample, Series) else sample.irregular_times) is not None


def _times(sample: "Sample | Series") -> Floats:
    return sample.years if isinstance(sample, Series) else sample.times


def _decimals(value: float, digits: int) -> int:
    return digits - 1 - math.floor(math.log10(abs(value))) if value else 0


def _interval_decimals(bounds: Sequence[float]) -> int:
    width = bounds[1] - bounds[0]
    return _decimals(width, 2) if width > 0 else _decimals(bounds[0], 3)


def _with_decimals(value: float, decimals: int, signed: bool = False) -> str:
    sign = "+" if signed else ""
    if decimals > 8 or abs(value) >= 1e12:
        text = f"{value:{sign}.3g}"
    else:
        text = f"{value:{sign}z,.{max(decimals, 0)}f}"
    return text.replace("-", "−")
