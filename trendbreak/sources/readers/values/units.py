"""The units of a column, and the factor for values that are stored as whole hundredths."""

import re

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.table import Table

_CELSIUS = r"(?:°|º|deg(?:rees?)?[ ._-]?)(?:C|Celsius)\b|\bCelsius\b"
_FAHRENHEIT = r"(?:°|º|deg(?:rees?)?[ ._-]?)(?:F|Fahrenheit)\b|\bFahrenheit\b"
_SPELLINGS = {
    "°C": re.compile(_CELSIUS, re.I),
    "°F": re.compile(_FAHRENHEIT, re.I),
    "W/m²": re.compile(r"\bW ?(?:/ ?m\^?[2²]|m\^?-2)", re.I),
}
_UNIT = re.compile(
    r"[CFK%]|kelvin|pp[mbt]v?|[mck]?m|mm/\w+|m/s|hPa|mb|[TGM][gt] ?\w*|percent|index|units?|"
    r"10\^.*|.*km.?2|yyyy|dd|BP|years?|yr|deg.*",
    re.I,
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_STATED = re.compile(r"^\W*units?\s*[:=]+\s*([^,;\t\"]{1,40})", re.I)
_FRACTIONS = {
    0.01: re.compile(r"\bin (?:units of |\()?0\.01 ?[^\W\d]|hundredths of|divide by 100\b", re.I),
    0.1: re.compile(r"\bin (?:units of |\()?0\.1 ?[^\W\d]|tenths of|divide by 10\b", re.I),
}


def is_unit(text: str) -> bool:
    bare = text.strip("()[] ")
    return len(bare) < 30 and bool(_UNIT.fullmatch(bare) or _spelt(bare, whole=True))


def own_units(table: Table, column: int) -> str:
    """The units that a column's own heading states."""
    if table.units and table.units[column]:
        return _spelt(table.units[column]) or table.units[column][:60]
    for inner in _BRACKETED.findall(table.headings[column]):
        if is_unit(inner):
            return _spelt(inner) or inner
    suffix = re.search(r"[_ ](pp[mbt]v?|mm|hPa)$", table.headings[column])
    return suffix[1] if suffix else ""


def stated_units(table: Table) -> str:
    """The units that the text above a table gives, if it gives only one."""
    for line in table.prose:
        if stated := _STATED.search(line):
            return _spelt(stated[1]) or stated[1].strip()
    found = {unit for line in table.prose if (unit := _spelt(line))}
    return found.pop() if len(found) == 1 else ""


def states_several(table: Table) -> bool:
    """Whether the text above names further units, so that the first column's are not for all."""
    bracketed = (inner for line in table.prose for inner in _BRACKETED.findall(line))
    return len({_spelt(inner) or inner for inner in bracketed if is_unit(inner)} - {"C"}) > 1


def stated_scales(table: Table) -> dict[int | None, float]:
    """Factors by column; the one under None is for all columns."""
    scales: dict[int | None, float] = {}
    columns = {heading: at for at, heading in enumerate(table.headings)}
    for line in (*table.prose, *table.footer):
        for scale, wording in _FRACTIONS.items():
            if wording.search(line):
                # A legend line, such as “TG : mean temperature in 0.1 °C”, is about one column.
                legend = re.match(r"\W*(?:\d+-\d+ )?(\w+)\s*[:=]", line)
                if legend and legend[1] in columns:
                    scales.setdefault(columns[legend[1]], scale)
                elif not legend or legend[1].lower().startswith(("unit", "note", "title")):
                    scales.setdefault(None, scale)
    if {"J-D", "D-N"} <= columns.keys():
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


def _spelt(text: str, *, whole: bool = False) -> str:
    for unit, spelling in _SPELLINGS.items():
        if spelling.fullmatch(text) if whole else spelling.search(text):
            return unit
    return ""
