"""Finds the tables in JSON: records, rows, columns, or values by date, at any depth."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from analytics.errors import InputError
from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.spellings import is_figure, parse_date
from trendbreak.sources.readers.table import TEXT, Table, at_line
from trendbreak.sources.readers.tables.headers import distinct
from trendbreak.sources.readers.tables.sheets import Candidate
from trendbreak.sources.readers.vocabulary import names_time

_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*(?:[{\[\]"]|-?\d[\d.]*\s*,))')
_UNIT = re.compile(r"units?|unitCode|uom", re.I)
_NAMES = ("columnNames", "columns", "fields", "header")
_DEEPEST, _MOST_TABLES, _MOST_REMARKS = 8, 200, 200

Columns = dict[str, list[Any]]


def is_json(text: str) -> bool:
    return _START.match(text[:1000]) is not None


def tables_in_json(text: str) -> list[Candidate]:
    found = list(zip(range(_MOST_TABLES), _tables(_parsed(text), (), ()), strict=False))
    if not found:
        raise InputError(
            "The JSON file holds no table: no list of records or of values, and no values by date."
        )
    found.sort(key=lambda one: -len(one[1][1]))
    return [
        replace(Candidate.of(table, name if len(found) > 1 else ""), dated=_is_dated(table))
        for _, (name, table) in found
    ]


def _is_dated(table: Table) -> bool:
    dates = (parse_date(cell) for cell in table.cells[0, :60].tolist())
    return any(map(names_time, table.headings)) or any(date and date.day for date in dates)


def _parsed(text: str) -> Any:
    """Numbers stay as they are spelt. Several values in a row, one a line, make a list."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
    values, position, text = [], 0, text.rstrip()
    try:
        while found := re.compile(r"\S").search(text, position):
            value, position = decoder.raw_decode(text, found.start())
            values.append(value)
    except json.JSONDecodeError as error:
        rest = f": the JSON is damaged or cut off, at character {error.colno:,}. Download it again."
        raise at_line("line", error.lineno, rest) from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply to be a table of data.") from None
    return values[0] if len(values) == 1 else values


def _tables(
    node: Any, path: tuple[str, ...], around: tuple[Any, ...]
) -> Iterator[tuple[str, Table]]:
    """`around` has the objects that hold the node, the nearest first."""
    if not isinstance(node, dict | list) or len(path) > _DEEPEST:
        return
    if columns := _columns(node, around[0] if around else {}):
        names = (one["name"] for one in around[:-1] if isinstance(one.get("name"), str))
        yield next(names, " ".join(path))[:150], _table(columns, node, around)
        return
    inner = (node, *around) if isinstance(node, dict) else around
    for key, child in _items(node):
        yield from _tables(child, (*path, key), inner)


def _items(node: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(node, dict):
        return iter(node.items())
    return ((str(at), child) for at, child in enumerate(node[:_MOST_TABLES], 1))


def _columns(node: Any, parent: dict[str, Any]) -> Columns | None:
    children = list(node.values()) if isinstance(node, dict) else node
    if not children:
        return None
    if isinstance(node, list):
        return _of_records(node) or _of_rows(node, parent)
    if _has_time_keys(node):
        records = [one if isinstance(one, dict) else {"value": one} for one in children]
        return (columns := _of_records(records)) and {"time": list(node)} | columns
    if all(isinstance(one, dict) and _has_time_keys(one) for one in children):
        times = list(dict.fromkeys(time for one in children for time in one))
        require_table_size(len(times), len(children))
        records = [{name: one.get(time) for name, one in node.items()} for time in times]
        key = "index" if times[:2] == ["0", "1"] else "time"
        return (columns := _of_records(records)) and {key: times} | columns
    lists = {name: one for name, one in node.items() if isinstance(one, list) and _is_flat(one)}
    length = max(map(len, lists.values()), default=0)
    columns = {name: one for name, one in lists.items() if len(one) == length}
    return columns if length > 1 and sum(map(_has_figures, columns.values())) > 1 else None


def _of_records(records: list[Any]) -> Columns | None:
    if not all(isinstance(one, dict) for one in records) or any(
        map(_holds_a_table, records[:_MOST_TABLES])
    ):
        return None
    flat = [dict(_fields(one, "", 0)) for one in records]
    names = list(dict.fromkeys(name for one in flat for name in one))
    require_table_size(len(flat), len(names))
    columns = {name: [one.get(name) for one in flat] for name in names}
    return columns if any(map(_has_figures, columns.values())) else None


def _of_rows(rows: list[Any], parent: dict[str, Any]) -> Columns | None:
    if not all(
        isinstance(row, list) and _is_flat(row) and len(row) == len(rows[0]) for row in rows
    ):
        return None
    names = next((parent[key] for key in _NAMES if _is_as_long(parent.get(key), rows[0])), None)
    if names is None and not any(is_figure(str(cell)) for cell in rows[0]):
        names, *rows = rows
    names = distinct([str(name) for name in names or []]) or [
        f"column {at + 1}" for at in range(len(rows[0]))
    ]
    columns: Columns = {name: [row[at] for row in rows] for at, name in enumerate(names)}
    if _is_as_long(parent.get("index"), rows):
        columns = {
            "index" if parent["index"][:2] == ["0", "1"] else "time": parent["index"]
        } | columns
    return columns if any(map(_has_figures, columns.values())) else None


def _fields(record: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict) and depth < _DEEPEST:
            yield from _fields(
                value, prefix if key == "properties" else f"{prefix}{key} ", depth + 1
            )
        elif not isinstance(value, dict | list):
            yield prefix + key, value


def _holds_a_table(record: dict[str, Any], depth: int = 0) -> bool:
    for one in record.values() if depth < _DEEPEST else ():
        if isinstance(one, dict):
            if (len(one) > 4 and _has_time_keys(one)) or _holds_a_table(one, depth + 1):
                return True
        elif isinstance(one, list):
            records = [inner for inner in one if isinstance(inner, dict)]
            if len(one) > 4 or any(
                any(map(names_time, inner)) or _holds_a_table(inner, depth + 1) for inner in records
            ):
                return True
    return False


def _has_time_keys(node: dict[str, Any]) -> bool:
    keys = list(node)
    return bool(keys) and all(is_figure(key) or parse_date(key) for key in keys[:20] + keys[-3:])


def _has_figures(cells: list[Any]) -> bool:
    return any(is_figure(str(cell)) for cell in cells[:: max(1, len(cells) // 200)])


def _is_flat(cells: list[Any]) -> bool:
    return not any(isinstance(cell, dict | list) for cell in cells)


def _is_as_long(cells: Any, other: list[Any]) -> bool:
    return isinstance(cells, list) and len(cells) == len(other) and _is_flat(cells)


def _table(columns: Columns, node: Any, around: tuple[Any, ...]) -> Table:
    names = list(columns)
    texts = [
        ["" if cell is None else str(cell).strip() for cell in one] for one in columns.values()
    ]
    facts = [fact for _, fact in zip(range(_MOST_REMARKS), _facts(node, around), strict=False)]
    listed: Any = around[0].get("columnUnits") if around else None
    units = (
        [str(unit or "") for unit in listed]
        if _is_as_long(listed, names)
        else [_unit(name, facts) for name in names]
    )
    general = [(path[-1], text) for path, text in facts if not set(path[-2:]) & set(names)]
    return Table(
        np.array(texts, dtype=TEXT).T,
        np.arange(1, len(texts[0]) + 1),
        tuple("" if name.startswith("column ") else name for name in distinct(names)),
        tuple(units),
        tuple(f"{'units' if _UNIT.fullmatch(key) else key}: {text}"[:500] for key, text in general),
        place="record",
        typed=True,
    )


def _facts(node: Any, around: tuple[Any, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    """The texts around a table, the nearest first, each with the keys that lead to it."""

    def within(one: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
        if isinstance(one, str):
            yield path, one
        elif isinstance(one, dict) and len(path) < _DEEPEST and not _has_time_keys(one):
            for key, child in one.items():
                if not any(child is seen for seen in (node, *around)):
                    yield from within(child, (*path, key))

    for holder in around:
        yield from within(holder, ())


def _unit(name: str, facts: list[tuple[tuple[str, ...], str]]) -> str:
    """As in {"units": {"rain": "mm"}}, or {"rain": {"units": "mm"}}."""
    own = (
        text for path, text in facts if name in path[-2:] and "unit" in " ".join(path[-2:]).lower()
    )
    return next(own, "")
