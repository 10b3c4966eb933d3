"""A figure's numbers as a table: a row for each period or label, and a column for each series."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

Place = tuple[Any, int]
"""A key, and how many of the same series' points had it before, as happens round an ellipse."""


class Column(NamedTuple):
    """`panel` is the title of its axis, which tells it from a namesake."""

    name: str
    keys: list[Any]
    values: list[Any]
    panel: str = ""


def table_rows(
    heading: str, columns: Sequence[Column], written: Callable[[Any], Any]
) -> Iterator[Sequence[object]]:
    """Pieces of one series, such as a line's segments, share a column unless they disagree."""
    table: dict[str, dict[Place, Any]] = {}
    for column in columns:
        if cells := _cells(column):
            name = next(one for one in _names(column) if _agree(table.get(one, {}), cells))
            table[name] = table.get(name, {}) | cells
    places = list(dict.fromkeys(chain.from_iterable(table.values())))
    is_path = any(repeat for _, repeat in places)
    if not is_path and not any(isinstance(key, str) for key, _ in places):
        places.sort()
    yield heading, *table
    for place in places:
        yield written(place[0]), *(cells.get(place) for cells in table.values())


def _cells(column: Column) -> dict[Place, Any]:
    cells: dict[Place, Any] = {}
    seen: Counter[Any] = Counter()
    for key, value in zip(column.keys, column.values, strict=True):
        if key is not None:
            key = round(key, 9) if isinstance(key, float) else key
            if cells.get((key, seen[key] - 1), ...) != value:
                cells[key, seen[key]] = value
                seen[key] += 1
    return cells


def _names(column: Column) -> Iterator[str]:
    yield column.name
    if column.panel:
        yield f"{column.name}: {column.panel}"
    yield from (f"{column.name} ({number})" for number in count(2))


def _agree(some: dict[Place, Any], others: dict[Place, Any]) -> bool:
    return all(some.get(place, value) == value for place, value in others.items())
