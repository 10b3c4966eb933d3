"""The quick way from a column of plain decimals to numbers."""

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.table import Texts

_BATCH = 50_000
_EXACT_DIGITS = 15
_POWERS = 10.0 ** np.arange(_EXACT_DIGITS + 3)


def plain_decimals(cells: Texts, mark: str = ".") -> Floats | None:
    """None unless each cell is empty, which gives NaN, or is like -12.5.

    The digits as a whole number and the power of ten are both exact, so their quotient is the
    number that `float` would give.
    """
    values = np.empty(len(cells))
    for start in range(0, len(cells), _BATCH):
        letters = _letters(cells[start : start + _BATCH])
        if letters is None or (batch := _values(letters, ord(mark))) is None:
            return None
        values[start : start + _BATCH] = batch
    return values


def _letters(cells: Texts) -> np.ndarray | None:
    """A row for each place in the cells."""
    for size in (8, _EXACT_DIGITS + 3):
        try:
            letters = cells.astype(f"S{size}").view(np.uint8).reshape(-1, size).T.copy()
        except (UnicodeError, TypeError):
            return None
        if not letters[-1].any():
            return letters[: max(int(letters.any(axis=1).sum()), 1)]
    return None


def _values(letters: np.ndarray, mark: int) -> Floats | None:
    digits = letters - np.uint8(ord("0"))
    is_digit, is_mark, negative = digits < 10, letters == mark, letters[0] == ord("-")
    allowed = is_digit | is_mark | (letters == 0)
    allowed[0] |= negative
    count, marks = (flags.sum(axis=0, dtype=np.uint8) for flags in (is_digit, is_mark))
    empty = letters[0] == 0
    if not allowed.all() or marks.max() > 1 or count.max() > _EXACT_DIGITS:
        return None
    if np.any((count == 0) != empty):
        return None
    whole = np.zeros(len(count))
    places, past_mark = np.zeros_like(count), np.zeros_like(empty)
    for digit, counts, at_mark in zip(digits * is_digit, is_digit, is_mark, strict=True):
        whole *= counts * np.uint8(9) + np.uint8(1)
        whole += digit
        past_mark |= at_mark
        places += counts & past_mark
    whole /= _POWERS[places]
    whole *= 1 - 2 * negative.view(np.int8)
    whole[empty] = np.nan
    return whole
