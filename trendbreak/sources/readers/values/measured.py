"""A table's columns as measurements: numbers, with missing values, scale and units."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from trendbreak.sources.readers.table import Notes, ReadRefusal, Table, counted, listed, quoted
from trendbreak.sources.readers.values import units
from trendbreak.sources.readers.values.main_series import FLAG
from trendbreak.sources.readers.values.missing import blank_codes
from trendbreak.sources.readers.values.numbers import Column, Numbers

# As in KNMI's “-1 for <0.05 mm”.
_TRACE = re.compile(r"(-\d+) ?(?:for|voor|=|means|:) ?(?:<|less than|trace)", re.I)


@dataclass(eq=False)
class Measured:
    """One column's values, row by row. `notes` are for the series made of it."""

    values: Floats
    column: int
    unit: str = ""
    scale: float = 1.0
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Measurements:
    """`refused` has the columns with a cell that is not a number, which leave the others alone."""

    by_name: dict[str, Measured]
    refused: dict[str, ReadRefusal]
    missing: dict[str, int]


def measure(wanted: dict[str, list[int]], numbers: Numbers, notes: Notes) -> Measurements:
    """Several columns under one name are interleaved."""
    table, options = numbers.table, numbers.options
    columns, refused = _columns(wanted, numbers)
    found = {name: Measured(one.values, wanted[name][0]) for name, one in columns.items()}
    for name, one in found.items():
        _read_traces(one, table, numbers.traces[one.column])
        if marked := sum(numbers.remarks[at] for at in wanted[name]):
            one.notes.append(
                f"In {quoted(name)}, what is marked as provisional or estimated was used "
                f"({counted(marked, 'value')})."
            )
    missing = blank_codes(columns, table, options, notes)
    stated = units.measures(table, [one.column for one in found.values()])
    for_all = units.stated_scales(table).get(None)
    whole = {name: units.all_whole(one.values) for name, one in found.items()}
    # Values with decimals were divided already, and with them all that share their statement.
    divided = any(stated[one.column].scale == for_all and not whole[n] for n, one in found.items())
    for name, one in found.items():
        one.unit, scale = stated[one.column]
        own = units.own_units(table, one.column)
        applies = whole[name] and (own or scale != for_all or not divided)
        one.scale = options.scale or (scale if scale and applies else 1.0)
        if one.scale != 1:
            one.values = units.scaled(one.values, one.scale)
        elif for_all and whole[name] and not (divided or one.unit):
            one.notes.append(
                f"The file says that some values are stored in units of {for_all:g}. That was not "
                f"taken to mean {quoted(name)}, which is as written."
            )
    _tell(found, table, bool(options.scale), notes)
    return Measurements(found, refused, missing)


def _columns(
    wanted: dict[str, list[int]], numbers: Numbers
) -> tuple[dict[str, Column], dict[str, ReadRefusal]]:
    columns: dict[str, Column] = {}
    refused = {}
    for name, indices in wanted.items():
        try:
            first, *others = (numbers.column(at) for at in indices)
        except InputError as error:
            if error.field == "decimal" and not columns:
                raise  # the answer may change how every column reads
            if not FLAG.match(name) or len(wanted) == 1:
                everywhere = numbers.is_mostly_odd(indices[0])
                refused[name] = replace(ReadRefusal.of(error), everywhere=everywhere)
            continue
        if others:
            values = np.column_stack([first.values, *(one.values for one in others)]).ravel()
            first = Column(values, sum((one.words for one in others), first.words))
        columns[name] = first
    return columns, refused


def _read_traces(measured: Measured, table: Table, written: int) -> None:
    """`written` counts the traces that were words, and are 0 already."""
    if code := _TRACE.search(table.about(measured.column)):
        traces = measured.values == float(code[1])
        measured.values[traces] = 0
        written += int(traces.sum())
    if written:
        measured.notes.append(
            f"In {quoted(table.name(measured.column))}, an amount too small to measure was read "
            f"as 0 ({counted(written, 'time')})."
        )


def _tell(found: dict[str, Measured], table: Table, asked: bool, notes: Notes) -> None:
    for scale in sorted({one.scale for one in found.values()} - {1.0}):
        names = [name for name, one in found.items() if one.scale == scale]
        which = "Values" if len(names) == len(found) else f"The values of {listed(names)}"
        reason = "" if asked else ", the unit in which the file stores them"
        notes.tell(f"{which} were multiplied by {scale:g}{reason}.")
    empty = [
        name
        for name, one in found.items()
        if table.headings[one.column] and np.isnan(one.values).all()
    ]
    if empty:
        notes.tell(f"Columns without any value were left out: {listed(empty)}.")
