"""Headers that stand above their columns, in tables that are laid out with spaces."""

import re

Span = tuple[int, int]

_ENDING = re.compile(r"(?:al)?i[sz]ed|[ai]tion|ature|ments?|ity")


def spans(text: str) -> list[Span]:
    """Where each word stands. A mark after a number hangs outside its column."""
    return [
        word.span() for word in re.finditer(r"\S*\d(?=[*#$](?!\S))|(?<!\S)\S+", text.expandtabs())
    ]


def by_column(text: str, row: str) -> list[str] | None:
    """A line's words, under the cell of the row that each stands above. None if they do not."""
    columns, text = spans(row), text.expandtabs()
    placed = [""] * len(columns)
    for phrase in re.finditer(r"\S+(?: \S+)*", text):
        parts = [phrase.span()]
        if len(_covered(phrase.span(), columns)) > 1:
            parts = [
                (phrase.start() + low, phrase.start() + high) for low, high in spans(phrase[0])
            ]
            if len(parts) > len(_covered(phrase.span(), columns)):
                return None
        for low, high in parts:
            overlaps = [min(high, end) - max(low, start) for start, end in columns]
            at = overlaps.index(max(overlaps))
            if placed[at] or overlaps[at] < -2:
                return None
            placed[at] = text[low:high]
    return placed


def stacked(lines: list[list[str]]) -> list[str]:
    """The names in a header of several lines, which may break a word."""
    names = [""] * len(lines[0])
    for line in lines:
        names = [
            name + part if _ENDING.fullmatch(part) else f"{name} {part}".strip()
            for name, part in zip(names, line, strict=True)
        ]
    return names


def _covered(span: Span, columns: list[Span]) -> list[Span]:
    return [(start, end) for start, end in columns if start < span[1] and span[0] < end]
