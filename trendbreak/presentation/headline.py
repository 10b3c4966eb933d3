"""Keeping a headline short, however long the series' names are."""

from collections.abc import Callable, Sequence

MOST_WORDS = 40
_LONGEST_NAME = 12


def within_limit(write: Callable[[list[str]], str], names: Sequence[str]) -> str:
    """What `write` makes of the `names`, which lose their last words until it is short enough."""
    split = [name.split() for name in names]
    for most in range(_LONGEST_NAME, 0, -1):
        text = write([" ".join(name[:most]) + "…" * (len(name) > most) for name in split])
        if len(text.split()) <= MOST_WORDS:
            break
    return text
