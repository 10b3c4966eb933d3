"""How one date or period may be spelt in a cell."""

import datetime
import re
from typing import NamedTuple

from trendbreak.sources.readers.vocabulary import SEASONS, is_missing, month_number

MINUSES = str.maketrans(dict.fromkeys("−–—‐‑‒﹣－", "-"))
LONGEST_CELL = 64

_YEAR = r"(?P<year>-?\d{3,7})"
_LATE_YEAR = r"(?P<year>\d{4}|\d\d)"
_NAME = r"(?P<name>[^\W\d_]{3,10})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_CLOCK = (
    r"(?:(?:T|,? +)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?"
    r" ?(?P<half>[ap]m)? ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?)?"
)
_SPELLINGS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_YEAR}[-/._](?P<month>\d\d?)[-/._]{_DAY}{_CLOCK}",
        r"(?:A|doy)(?P<year>[12]\d{3})(?P<yday>[0-3]\d\d)",
        rf"{_YEAR}(?:[-/_:]|[- ]?M)(?P<month>\d\d?)",
        r"(?P<year>-?\d{1,2})-(?P<month>\d\d)",
        r"(?P<year>-?\d{1,7})[-/:. ]?(?:Q|T|K|Qtr ?)0?(?P<quarter>\d)",
        r"(?P<year>\d{4})[-/ ]?[HS](?P<half_year>[12])",
        r"[QT](?P<quarter>\d)[-/ ]?(?P<year>\d{4})",
        r"(?P<quarter>\d)Q[-/ ]?(?P<year>\d{4})",
        rf"(?P<either>\d\d?)[-/.] ?(?P<other>\d\d?)[-/.] ?{_LATE_YEAR}{_CLOCK}",
        r"(?P<month>\d\d?)[-/](?P<year>\d{4})",
        r"(?P<month>0\d|1[0-2])\.(?P<year>[12]\d{3})",
        rf"{_DAY}\.?[-/ ]?{_NAME},?[-/ ]?{_LATE_YEAR}{_CLOCK}",
        rf"{_NAME} {_DAY},? (?P<year>\d{{4}}){_CLOCK}",
        rf"{_NAME},?[-/ ]?'?{_LATE_YEAR}",
        rf"{_YEAR}[-/ ]?{_NAME}(?:[-/ ]{_DAY})?",
        r"(?P<year>\d{4})年(?:(?P<month>\d\d?)月(?:(?P<day>\d\d?)日)?)?",
        r"(?P<year>\d{1,7}) ?(?P<era>BCE?|B\.C\.|AD|A\.D\.|CE)",
        r"(?P<era>AD|CE) ?(?P<year>\d{1,7})",
        r"(?P<year>-?\d{1,7})(?:\.0+)?(?: ?[*†]+| ?[pe]| ?[(\[][^\W\d_][\w .]*[)\]])?",
    )
]
_SPAN = re.compile(r"(\d{4})(?:(?<=0)'?s| ?[-–] ?(\d{4}))")
_USUAL_FIGURE = re.compile(r"\d{4}(?:-\d\d(?:-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?)?)?")
_FIGURE = re.compile(
    r"[-+−–]?(?:\d++(?:\.\d*+|,\d++)?|[.,]\d++|\d{1,3}(?:[.,'’ \u00a0\u202f]\d{3})++(?:[.,]\d++)?)"
    r"(?:[eEdD][-+]?\d++)?"
)


class Date(NamedTuple):
    """`month` and `day` are None where the spelling has none. `unordered`: they may be swapped."""

    year: int
    month: int | None = None
    day: int | None = None
    clock: float = 0.0
    quarterly: bool = False
    unordered: bool = False
    short_year: bool = False


def parse_date(cell: str) -> Date | None:
    """The parts of a date, not yet checked against the calendar."""
    if len(cell) > LONGEST_CELL:
        return None
    text = cell if cell.isascii() else " ".join(cell.translate(MINUSES).split())
    for spelling in _SPELLINGS:
        if (match := spelling.fullmatch(text)) and (date := _date(match.groupdict())):
            return date
    return None


def share_of_day(cell: str) -> float:
    """A time of day that stands alone, such as 6, 06:30 or 6:30 pm. NaN if it is none."""
    text = f"{cell}:00" if cell.isdecimal() else cell
    match = re.fullmatch(_CLOCK, f" {text[:LONGEST_CELL]}", re.I)
    return _clock(match.groupdict()) if match and int(match["hour"]) <= 24 else float("nan")


def span_of(cell: str) -> tuple[int, int] | None:
    """The first and last year of “1850s” or “1851–1860”."""
    match = _SPAN.fullmatch(cell)
    span = (int(match[1]), int(match[2] or int(match[1]) + 9)) if match else None
    return span if span and span[1] > span[0] + 1 else None


def is_number(cell: str) -> bool:
    return len(cell) <= 400 and _FIGURE.fullmatch(cell) is not None


def is_figure(cell: str) -> bool:
    """A number or a date: what rows of data have and rows of words lack."""
    if _USUAL_FIGURE.fullmatch(cell) or is_number(cell):
        return True
    return not cell.isalpha() and parse_date(cell) is not None


def is_value(cell: str) -> bool:
    """A figure, perhaps marked as an estimate, or what stands for a missing one."""
    return is_figure(cell.rstrip("*#†$") or cell) or is_missing(cell)


def digit_places(cell: str) -> dict[str, tuple[int, int]] | None:
    """Where each part stands in a date that is only digits and marks, with a four-digit year."""
    if not cell.isascii() or len(cell) > LONGEST_CELL:
        return None
    match = next(filter(None, (spelling.fullmatch(cell) for spelling in _SPELLINGS)), None)
    parts = {key: text for key, text in match.groupdict().items() if text} if match else {}
    if match is None or len(parts["year"]) != 4 or parts.keys() & {"quarter", "half_year", "yday"}:
        return None
    return (
        {key: match.span(key) for key in parts} if all(map(str.isdigit, parts.values())) else None
    )


def _date(parts: dict[str, str | None]) -> Date | None:
    def whole(key: str) -> int | None:
        digits = parts.get(key)
        return None if digits is None else int(digits)

    written = parts["year"] or ""
    year, month, day = int(written), whole("month"), whole("day")
    clock = _clock(parts) if parts.get("hour") else 0.0
    if (quarter := whole("quarter")) is not None:
        return Date(year, 3 * quarter - 2, quarterly=True)
    if (half := whole("half_year")) is not None:
        return Date(year, 6 * half - 5)
    if (yday := whole("yday")) is not None:
        date = datetime.date(year, 1, 1) + datetime.timedelta(yday - 1)
        return Date(year, date.month, date.day) if date.year == year else None
    if name := parts.get("name"):
        month = month_number(name) or SEASONS.get(name.lower())
        return Date(year, month, day, clock, short_year=len(written) == 2) if month else None
    if parts.get("either"):
        return Date(year, whole("other"), whole("either"), clock, False, True, len(written) == 2)
    if (parts.get("era") or "").upper().startswith("B"):
        return Date(1 - year)
    return Date(year, month, day, clock)


def _clock(parts: dict[str, str | None]) -> float:
    """The time of day, as a share of the day."""
    hour, minute, second = (int(parts[key] or 0) for key in ("hour", "minute", "second"))
    if half := parts["half"]:
        hour = hour % 12 + 12 * (half.lower() == "pm")
    return (hour * 3600 + minute * 60 + second) / 86400
