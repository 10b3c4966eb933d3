"""Keeping a headline short, however long the series' names are."""

from collections.abc import Callable, Sequence

MOST_WORDS = 40
_LONGEST_NAME = 12
_SHORTEST_FOR_DETAIL = 5

Wording = Callable[[list[str]], str]


def within_limit(write: Wording, names: Sequence[str], *briefer: Wording) -> str:
    """What `write` makes of the `names`, which lose their last words until it is short enough.

    Before a name shrinks to a few words, each `briefer` wording is tried in turn.
    """
    wordings = (write, *briefer)
    for place, wording in enumerate(wordings, 1):
        least = 1 if place == len(wordings) else _SHORTEST_FOR_DETAIL
        for most in range(_LONGEST_NAME, least - 1, -1):
            text = wording([shortened(name, most) for name in names])
            if len(text.split()) <= MOST_WORDS:
                return text
    return text


def shortened(name: str, most: int) -> str:
    words = name.split()
    return " ".join(words[:most]) + "…" * (len(words) > most)
