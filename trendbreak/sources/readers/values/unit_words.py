"""How units are spelt, and where a phrase states one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_DEGREES = r"(?:°|º|\ufffd|deg(?:rees?|s)?[ ._,;\t-]?|grad(?:en)? )"
_METRES = r"met(?:er|re)s?"
# Longer spellings come before those that they start with.
_SPELLINGS = {
    "°C": rf"{_DEGREES} ?(?:Celsius|centigrade|C)|Celsius|℃",
    "°F": rf"{_DEGREES} ?(?:Fahrenheit|F)|Fahrenheit",
    "K": rf"{_DEGREES}?kelvins?|{_DEGREES}K",
    "W/m²": r"W ?(?:/ ?m\^?[2²]|m\^?-2)",
    "m³/s": rf"m\^?[3³] ?/ ?s|cumecs?|cubic {_METRES} per second",
    "ft³/s": r"cfs|ft\^?[3³]/s|cubic feet per second",
    "m/s": rf"m/s|m s-1|{_METRES} per second",
    "km/h": r"km/h",
    "mm/day": rf"mm ?/ ?d(?:ay)?|(?:mm|milli{_METRES}) (?:per|a) day",
    "mm": rf"mm|milli{_METRES}",
    "cm": rf"cm|centi{_METRES}",
    "m": _METRES,
    "ft": r"ft|feet",
    "in": r"inch(?:es)?",
    "knots": r"knots?",
    "hPa": r"hPa|hectopascals?",
    "ppm": r"ppm|parts per million",
    "ppb": r"ppb|parts per billion",
    "‰": r"‰|per ?mill?e?",
    "%": r"%|per ?cents?|procenten",
    "days": r"days",
    "hours": r"hours?|hrs|uur",
    "degrees": r"degrees|graden",
}
_PATTERNS = {unit: re.compile(spelling, re.I) for unit, spelling in _SPELLINGS.items()}
# Not an author's initial, as in “Briffa, K.R.”.
_LETTER = r"(?-i:m|K(?!\.[\w,-]|\. [A-Z(&]|\. and ))"
_KNOWN = rf"(?:{'|'.join(_SPELLINGS.values())}|pp[mbt]v|J/cm2|oktas|{_LETTER})(?![\w/^])"
_AS_WRITTEN = re.compile(
    r"[CFK%]|pp[mbt]v?|[mck]?m(?: ?w\.?e\.?)?|[hk]?Pa|(?-i:mb)|mbar|[TGM][gt] ?\w*|index|units?|in|"
    r"10\^.*|.*km.?2|yyyy|dd|BP|years?|yr|deg.*|psu|mph|oktas?|Sv|DU|‰.*|"
    r"per ?mill?e? .*|[a-zµμ]{1,9}(?: [a-z]{1,4}-[123])+|"
    r"(?:[mck]?m[23]?|[kmµμu]?g|[kM]?[WJ]|kW-?hr?|pp[mbt]|Gt|°C|K|[mµμu]?mol)"
    r"(?:\. \w+)?/[\w/^²³ -]+",
    re.I,
)
_FRACTIONS = {"tenths": 0.1, "hundredths": 0.01, "thousandths": 0.001}
_STATEMENT = re.compile(
    rf"(?:(?:\bin (?:units of )?\(?|[(\[]|^|units?\s*[:=]\s*)"
    rf"(?P<factor>0?[.,]0{{0,3}}1|1/10{{1,3}})"
    rf" ?(?=[^\W\d]|[°º%\ufffd])|(?P<fraction>tenths|hundredths|thousandths)(?: of(?: an?)?)? ?)"
    rf"(?P<scaled>{_KNOWN}|degree\b)?"
    rf"|divided? by (?P<divisor>10{{1,4}})\b"
    rf"|[(\[](?P<bracketed>[^()\[\]]{{1,29}})[)\]]"
    rf"|(?:\bin +(?:1 )?|, +|,(?=[^,]*,,)|(?<=,),)(?P<plain>{_KNOWN})",
    re.I,
)
_COPYRIGHT = re.compile(r"copyright ?\(c\)|\(c\) ?(?:copyright|crown)|^\W*\(c\) ?\d{4}", re.I)
_TIMES = re.compile(r"(.+?) ?[*x×] ?(10{1,4})")
_ANYWHERE = {
    unit: re.compile(rf"(?<!\w)(?:{_SPELLINGS[unit]})\b", re.I)
    for unit in ("°C", "°F", "W/m²", "ppm", "ppb")
}


class Measure(NamedTuple):
    """`scale` is the size of a stored 1: 0.1 for values in tenths of the unit."""

    unit: str = ""
    scale: float | None = None


def is_unit(text: str) -> bool:
    bare = text.strip("()[] ")
    return len(bare) < 30 and bool(_symbol(bare) or _AS_WRITTEN.fullmatch(bare))


def symbol_of(text: str) -> str:
    return _symbol(text) or {"C": "°C", "F": "°F"}.get(text, text)


def statements(text: str) -> Iterator[tuple[str, Measure]]:
    """Each unit or scale that the text states, after the words since the statement before."""
    done, text = 0, text.replace("（", "(").replace("）", ")")
    for match in _STATEMENT.finditer(text):
        if any(measure := _measure(match)):
            yield text[done : match.start()], measure
            done = match.end()


def measure_in(text: str) -> Measure:
    """The first unit and the first scale that a heading or a description states."""
    found = [measure for _, measure in statements(text)]
    unit = next((one.unit for one in found if one.unit), "")
    return Measure(unit, next((one.scale for one in found if one.scale), None))


def mentioned(text: str) -> set[str]:
    """The units that no other word resembles, wherever they stand."""
    return {unit for unit, spelling in _ANYWHERE.items() if spelling.search(text)}


def _measure(match: re.Match[str]) -> Measure:
    if inner := match["bracketed"]:
        if (times := _TIMES.fullmatch(inner)) and is_unit(times[1]):
            return Measure(symbol_of(times[1]), 1 / int(times[2]))
        bare = inner.removeprefix("in ").strip()
        if _COPYRIGHT.search(match.string[max(match.start() - 10, 0) : match.end() + 12]):
            return Measure()
        return Measure(symbol_of(bare)) if is_unit(bare) else measure_in(inner)
    if match["plain"]:
        return Measure(symbol_of(match["plain"]))
    if match["divisor"]:
        return Measure("", 1 / int(match["divisor"]))
    if factor := match["factor"]:
        scale = 1 / int(factor[2:]) if "/" in factor else float(factor.replace(",", "."))
    else:
        scale = _FRACTIONS[match["fraction"].lower()]
    unit = match["scaled"] or ""
    return Measure("" if unit.lower() == "degree" else symbol_of(unit), scale)


def _symbol(text: str) -> str:
    return next((unit for unit, spelling in _PATTERNS.items() if spelling.fullmatch(text)), "")
