"""The units of each column, and the factor for values that are stored as whole tenths or so.

A column's own units row, heading or line in a legend comes first. A sentence about the whole table
holds only for the columns that it can be about.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.table import Table
from trendbreak.sources.readers.values.main_series import FLAG
from trendbreak.sources.readers.values.quantities import Quantity, quantity_of
from trendbreak.sources.readers.values.unit_words import (
    Measure,
    is_unit,
    measure_in,
    mentioned,
    statements,
    symbol_of,
)
from trendbreak.sources.readers.vocabulary import time_role, words_of

_STATED = re.compile(r"^\W*(?:\w+,)?units?(?: of measure\w*)?\s*[:=,]+\s*([^,\t\"]{1,40})", re.I)
_FILLER = {"is", "are", "and", "the", "values", "given", "stored", "measured", "column", "columns"}
_QUANTITY_IN: dict[str, Quantity] = {"°C": "temperature", "°F": "temperature"}
_IDENTIFIER = re.compile(r"(?:^|[ _])(?:id|no|code|stn|staid|souid|station|site)\W*$", re.I)
_LENGTHS = {"m", "ft", "km", "cm"}
_PLACES_THE_SITE = re.compile(
    r"(?:\b(?:elev\w*|altitude|alt|resolution|radius|distance|easting|northing)|"
    r"(?:station|site|sensor|gauge|water|core) (?:height|depth|length)|[,;\t] ?height)\W*$",
    re.I,
)
_TIME_UNITS = {"days", "hours", "year", "years", "yr", "BP", "yyyy", "dd", "degrees", "%", "index"}


def measures(table: Table, columns: Sequence[int]) -> dict[int, Measure]:
    scales, general = stated_scales(table), stated_units(table)
    about = _subject(table, general)
    claimed = about is not None and any(_quantity(table, at) == about for at in columns)
    named = {at: one.unit for these, one in _sentences(table) for at in these if one.unit}
    for_all = claimed or len(columns) == 1 or not states_several(table)
    found = {}
    for at in columns:
        unit, quantity = own_units(table, at) or named.get(at, ""), _quantity(table, at)
        if claimed or (about and quantity):
            anomaly = quantity is None and re.search(r"anom|\bunc", table.headings[at], re.I)
            included = quantity == about or bool(anomaly)
        else:
            included = quantity not in ("count", "share") and not _is_label(table.headings[at])
        included = included and unit in ("", general or unit)
        if included and not unit and for_all:
            unit = general
        found[at] = Measure(unit, scales.get(at) or (scales.get(None) if included else None))
    return found


def own_units(table: Table, column: int) -> str:
    """The units that a column's own units row, heading or line in the legend states."""
    return _own(table, column).unit


def stated_units(table: Table) -> str:
    """The units that the text above a table gives for it all, if it gives only one."""
    for line in table.remarks:
        if (stated := _STATED.search(line)) and ";" not in (text := stated[1].strip(" ;")):
            return measure_in(text).unit or next(iter(mentioned(text)), symbol_of(text))
    found = {unit for line in table.remarks for unit in mentioned(line)} or _all_stated(table)
    return found.pop() if len(found) == 1 else ""


def states_several(table: Table) -> bool:
    """Whether the text above names further units, so that none is for all the columns."""
    declared = any(map(_STATED.search, table.remarks))
    return not declared and len(_all_stated(table) | {stated_units(table)}) > 1


def stated_scales(table: Table) -> dict[int | None, float]:
    """Factors by column; the one under None is for the table's own quantity."""
    scales: dict[int | None, float] = {
        at: scale for at in range(table.width) if (scale := _own(table, at).scale)
    }
    for columns, measure in _sentences(table):
        if measure.scale and not columns:
            scales.setdefault(None, measure.scale)
        elif measure.scale:
            scales = dict.fromkeys(columns, measure.scale) | scales
    if {"J-D", "D-N"} <= set(table.headings):
        # GISTEMP's text table is in hundredths, even when it is pasted without its title.
        scales.setdefault(None, 0.01)
    return scales


def all_whole(values: Floats) -> bool:
    return bool(np.all((values == np.round(values)) | np.isnan(values)))


def scaled(values: Floats, scale: float) -> Floats:
    # Dividing by 100 gives exactly the number that the decimal spelling would.
    inverse = round(1 / scale)
    with np.errstate(over="ignore"):
        return values / inverse if inverse and 1 / inverse == scale else values * scale


def _own(table: Table, column: int) -> Measure:
    return _stated(
        table.headings[column], table.about(column), "".join(table.units[column : column + 1])
    )


@lru_cache(maxsize=4096)
def _stated(heading: str, about: str, cell: str) -> Measure:
    found = [measure_in(heading), measure_in(about)]
    if suffix := re.search(r"[_ ](pp[mbt]v?|mm|cm|hPa|cfs|deg_?[CF]|°[CF])$", heading):
        found.insert(1, Measure(symbol_of(suffix[1])))
    if cell:
        own = Measure(symbol_of(cell)) if is_unit(cell) else measure_in(cell)
        found.insert(0, own if any(own) else Measure(next(iter(mentioned(cell)), cell[:60])))
    unit = next((one.unit for one in found if one.unit), "")
    return Measure(unit, next((one.scale for one in found if one.scale), None))


def _is_label(heading: str) -> bool:
    return bool(FLAG.match(heading) or _IDENTIFIER.search(heading))


def _quantity(table: Table, column: int) -> Quantity | None:
    return quantity_of(table.headings[column], table.about(column))


def _sentences(table: Table) -> Iterator[tuple[list[int], Measure]]:
    """What the text states outside the legend, with the columns that it names, if any."""
    names = {" ".join(words_of(name)): at for at, name in enumerate(table.headings) if name}
    for line in (*table.remarks, *table.footer[:20]):
        # The legend may also explain columns that this file does not have.
        if re.match(r"\W*(?:\d+-\d+ )?(?!unit|note|title|data|value)\w+\s*[:=]", line, re.I):
            continue
        for subject, measure in statements(line):
            if measure.unit in _LENGTHS and _PLACES_THE_SITE.search(subject[-60:]):
                continue
            words = [word for word in words_of(subject[-80:]) if word not in _FILLER]
            words = [" ".join(words)] if " ".join(words) in names else words
            yield [names[word] for word in words] if set(words) <= names.keys() else [], measure


def _all_stated(table: Table) -> set[str]:
    stated = (one.unit for columns, one in _sentences(table) if not columns)
    return set(stated) - _TIME_UNITS - {""}


def _subject(table: Table, unit: str) -> Quantity | None:
    """The quantity that the text's general statement is about."""
    subjects = (
        quantity_of(subject)
        for line in table.remarks
        for subject, measure in statements(line)
        if (measure.scale or measure.unit == unit) and not time_role(subject)
    )
    return _QUANTITY_IN.get(unit) or next(subjects, None)
