"""Numbers that stand for “missing”. One counts only where it cannot be a measurement."""

import re
from collections import Counter
from collections.abc import Mapping

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.spellings import MINUSES
from trendbreak.sources.readers.table import Notes, Table, quoted
from trendbreak.sources.readers.values.numbers import Column
from trendbreak.specs.reading import ReadOptions

_NINES = {
    sign * float(f"{'9' * whole}.{'9' * decimals}")
    for sign in (1, -1)
    for whole in range(1, 9)
    for decimals in range(6)
    if whole + decimals > 1
}
# A code that was scaled with its column is still one: -3276.8, or -0.9999.
_OTHER_CODES = {-8888.0, -888.0, -7777.0, -888.8, -88.88, -777.7, -0.999, -0.9999, -0.99999} | {
    code / 10**places for code in (-32767, -32768, 32767, 65535) for places in range(5)
}
# Compared in single precision, since -99.9 may have been stored so and printed as -99.9000015.
_CODES = np.sort(np.array([c for c in _NINES | _OTHER_CODES if np.float32(c) % 10], np.float32))
# Fill values such as -1e10, 1e20 and 9.97e36 dwarf the measurements.
_HUGE, _DWARFING = 1e7, 1e4
# Codes only in a column that cannot be negative, such as a count or a standard deviation.
_SMALL_CODES = (-1.0, -0.99, -9.0)
_CONVERTED = -50
_VEGETATION = re.compile(r"(?<![a-z])(?:ndvi|evi)(?![a-z])", re.I)
_NUMBER = r"(?<![\w.-])[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\w-])"
_ABOUT_MISSING = re.compile(r"missing|fill.?value|no.?data|undef|fehlwert", re.I)
_DECLARATION = re.compile(rf"missing(?:[ _]values?| data)?(?: code)?[\s:=,;\"]+({_NUMBER})", re.I)


def blank_codes(
    columns: Mapping[str, Column], table: Table, options: ReadOptions, notes: Notes
) -> dict[str, int]:
    """Turn missing-value codes into NaN, in place, and count every spelling of “missing”."""
    certain = _numbers(options.missing or [])
    detect = options.detect_missing is not False
    if detect:
        certain |= _declared(table)
    suspects = {name: _suspects(column.values) for name, column in columns.items() if detect}
    plain = {
        name: {code for code in codes if _is_code(code, columns[name].values, codes | certain)}
        for name, codes in suspects.items()
    }
    for name in filter(_VEGETATION.search, plain):
        plain[name] |= _vegetation_fills(columns[name].values)
    elsewhere = set().union(*plain.values())
    counts: Counter[str] = Counter()
    doubtful: dict[float, str] = {}
    for name, column in columns.items():
        counts.update({word or "empty": count for word, count in column.words.items()})
        codes = certain | plain.get(name, set())
        for code in suspects.get(name, set()) - codes - set(_SMALL_CODES):
            distance = _distance(code, _others(column.values, suspects[name] | certain))
            if code in elsewhere and distance > 0.25:
                codes.add(code)
            elif distance > 0.25 and abs(code) > 9.9:
                doubtful.setdefault(code, name)
        for code in sorted(codes):
            if (hits := column.values == code).any():
                counts[f"{code:.7g}"] += int(hits.sum())
                column.values[hits] = np.nan
    _tell(counts, doubtful, notes)
    return dict(counts)


def _declared(table: Table) -> set[float]:
    """The codes that the file itself names: in a sentence, or alone on the line below the data."""
    codes: set[float] = set()
    for line in (*table.prose, *table.footer):
        if _ABOUT_MISSING.search(line):
            text = line.translate(MINUSES)
            codes |= {n for n in _numbers(re.findall(_NUMBER, text)) if n in _NINES and n < 0}
            codes |= _numbers(re.findall(r"(?<=[:=] )999+0*(?:\.0+)?\s*$", text))
            codes |= {n for n in _numbers(_DECLARATION.findall(text)) if n < 0 or n in _NINES}
    return codes | _numbers([line.strip(" ,;\t") for line in table.footer[:1]])


def _numbers(texts: list[str]) -> set[float]:
    spelt = (text.strip().translate(MINUSES).replace(",", ".") for text in texts)
    return {float(text) for text in spelt if re.fullmatch(_NUMBER, text)}


def _suspects(values: Floats) -> set[float]:
    huge = np.abs(values) >= _HUGE
    usual = values[~huge & ~np.isnan(values)]
    distinct = np.unique(usual)
    single = distinct.astype(np.float32)
    nearest = _CODES[np.minimum(np.searchsorted(_CODES, single), len(_CODES) - 1)]
    is_code = (nearest == single) | np.equal.outer(_SMALL_CODES, distinct).any(axis=0)
    found = distinct[is_code]
    fills = np.unique(values[huge])
    rest = np.abs(distinct[~is_code]).max(initial=0)
    fills = fills[np.abs(fills) > _DWARFING * rest] if len(fills) <= 2 and usual.size else fills[:0]
    return {*found.tolist(), *fills.tolist(), *_converted_code(usual)}


def _vegetation_fills(values: Floats) -> set[float]:
    """MODIS fills its indices with -3000, or -0.3 once scaled. They never fall below -0.2."""
    lowest = float(np.nanmin(values, initial=0))
    valid = (values[values > lowest] >= lowest * 2 / 3).all()
    return {lowest} if valid and np.isclose(lowest, (-3000, -0.3), atol=0).any() else set()


def _converted_code(values: Floats) -> list[float]:
    """A repeated lowest value far below all others, as -999 °F is once it is -572.8 °C."""
    lowest = values.min(initial=0)
    if lowest > _CONVERTED or np.sum(values == lowest) < 2:
        return []
    others = values[values > lowest]
    return [float(lowest)] if len(others) >= 10 and _distance(lowest, others) > 3 else []


def _others(values: Floats, codes: set[float]) -> Floats:
    return values[~np.isnan(values) & ~np.isin(values, list(codes - set(_SMALL_CODES)))]


def _distance(code: float, others: Floats) -> float:
    """How far a code lies outside the other values, in units of their range."""
    if not others.size:
        return np.inf
    low, high = float(others.min()), float(others.max())
    return max(low - code, code - high, 0) / max(high - low, 0.1 * max(-low, high), 1e-100)


def _is_code(code: float, values: Floats, codes: set[float]) -> bool:
    hits = values == code
    if code in _SMALL_CODES and not (hits[2:] & hits[1:-1] & hits[:-2]).any():
        return False
    others = _others(values[~hits], codes)
    if not others.size:
        return code <= -9.99 or code >= 999
    count, never_negative = int(hits.sum()), others.min() >= 0
    if code in _SMALL_CODES:
        varied = len(np.unique(others)) > 9
        return bool(never_negative and varied and np.median(others) > 3 * (code == -1))
    distance, size = _distance(code, others), abs(code) / max(np.abs(others).max(), 1e-100)
    if code in (9.9, -9.9, 9.99, 99.0):
        return distance > 3 and size > (3 if count > 1 else 20)
    # Among many values, an outlier is unlikely to be spelt just like a code by chance.
    telling = count > 1 or len(others) >= 20
    if code >= 999.9 or code == 99.99:
        return distance > 1 and size > (2 if telling else 3)
    if code > 0:
        return distance > 2 and size > (2 if count > 1 else 3)
    if never_negative and (code <= -99 or count > 1):
        return True
    apart = size > 1.5 or others.min() > 0
    return apart and distance > (0.25 if telling else 1)


def _tell(counts: Counter[str], doubtful: dict[float, str], notes: Notes) -> None:
    if counts:
        spellings = [
            f"{'empty cells' if word == 'empty' else quoted(word)} ({count:,})"
            for word, count in counts.most_common(8)
        ]
        notes.tell(f"Read as missing: {', '.join(spellings)}.")
    for code, name in doubtful.items():
        notes.caution(
            f"{code:g} in {quoted(name)} looks like a missing-value code, but is near enough to "
            "the other values to be real, and was kept. If it is a code, list it as one."
        )
