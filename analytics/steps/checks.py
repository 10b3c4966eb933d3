"""What several steps need in order to refuse a series, or to say what they did to it."""

from collections.abc import Sequence

import numpy as np

from analytics.errors import InputError
from analytics.periods import Period
from analytics.series import Series

_MOST_LISTED = 6


def require_no_infinity(series: Series) -> None:
    """Averaged or fitted, one infinity would spread, and its period be lost."""
    if (infinite := np.flatnonzero(np.isinf(series.values))).size:
        raise InputError(
            f"“{series.name}” is infinite in {series.said(infinite[0] + 1)}. Correct that value, "
            "or leave it out with the step window, placed first."
        )


def listed(start: Period, offsets: Sequence[int] | np.ndarray) -> str:
    """The periods at `offsets` from `start`, cut short if they are many."""
    return _some([str(start.shifted(offset)) for offset in offsets[:_MOST_LISTED]], len(offsets))


def listed_in(series: Series, indices: np.ndarray) -> str:
    return _some([series.said(index + 1) for index in indices[:_MOST_LISTED]], len(indices))


def _some(names: list[str], count: int) -> str:
    return joined([*names, f"{count - len(names):,} more"] if count > len(names) else names)


def noting_independent_errors(series: Series) -> Series:
    if series.errors is None:
        return series
    return series.noting(
        f"The stated errors behind “{series.name}” were combined as if independent. Any part that "
        "they share makes the true errors differ."
    )


def joined(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
