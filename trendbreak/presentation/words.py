"""Numbers, dates and lists as they stand in verdicts and tables."""

import math
from bisect import bisect_right
from collections.abc import Sequence

from analytics.draws import monte_carlo_error
from analytics.periods import Period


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


def per_decade(units: str) -> str:
    return f"{units} per decade".strip()


def span(first: str, last: str) -> str:
    if first == last:
        return first
    return f"{first} to {last}" if "-" in first + last else f"{first}–{last}"


def runs(dates: Sequence[str]) -> list[tuple[str, str]]:
    """The first and last date of each unbroken stretch of a sorted set."""

    def skipped_before(index: int) -> int:
        return Period.parse(dates[index]).ordinal - index

    stretches, first = [], 0
    while first < len(dates):
        stop = bisect_right(range(len(dates)), skipped_before(first), first, key=skipped_before)
        stretches.append((dates[first], dates[stop - 1]))
        first = stop
    return stretches


def date_set(dates: Sequence[str]) -> str:
    """A set of dates as its stretches, such as "1903–1915 and 1962"."""
    stretches = runs(dates)
    if len(stretches) > 4:
        return f"{span(dates[0], dates[-1])}, with gaps"
    return listed([span(*stretch) for stretch in stretches])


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
