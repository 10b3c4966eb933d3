"""Where a series has gaps, and how long they are."""

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Floats

_UNITS = (
    (2, 1, "year"),
    (60 / 365.25, 12, "month"),
    (0.99 / 366, 365.25, "day"),
    (0, 8766, "hour"),
)


def gaps_in(present: NDArray[np.bool_]) -> list[range]:
    """The indices of each run of missing values."""
    edges = np.flatnonzero(np.diff(present, prepend=True, append=True)).tolist()
    return [range(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True)]


def bridged(present: NDArray[np.bool_], longest: int) -> NDArray[np.bool_]:
    """Which values are present once inner gaps of at most `longest` periods are filled."""
    filled = present.copy()
    for gap in gaps_in(present):
        if len(gap) <= longest and gap.start > 0 and gap.stop < len(present):
            filled[gap.start : gap.stop] = True
    return filled


def length_text(years: float) -> str:
    """A length of time in the unit that suits it, such as "16 days"."""
    count, noun = next((years * each, noun) for least, each, noun in _UNITS if years >= least)
    text = f"{count:,.0f}" if count >= 0.95 else f"{count:.1g}"
    return f"{text} {noun}{'s' * (text != '1')}"


def spacing_text(times: Floats) -> str:
    """How far apart times are, such as "16 days to 3 months"."""
    steps = np.diff(times)
    return " to ".join(dict.fromkeys([length_text(steps.min()), length_text(steps.max())]))
