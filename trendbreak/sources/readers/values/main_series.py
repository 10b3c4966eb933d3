"""Which series a file is about."""

import re
from collections.abc import Mapping

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.values.quantities import Quantity, is_mean_temperature, quantity_of

DESCRIPTIVE = re.compile(
    r"(?:lat|lon|long|latitude|longitude|elev|elevation|altitude|height|station|stn|id|code|staid|"
    r"souid|wmo|member|realization|ensemble|region|site|second|.*[ _](?:id|code|time|type)|"
    r".*(?:station|site)[ _](?:number|no)|parameter_cd)",
    re.I,
)
# Quality flags, codes and ranks, as in “QN_4”, “Mean Temp Flag” or “Area Code (M49)”.
FLAG = re.compile(
    r"q[nc]?_(?-i:[A-Z\d])|q[nc]_|.*(?:\b|_)(?:flags?$|qc$|cd$|attributes$|code \()|"
    r"(?:quality|rank|decade|status|(?-i:ind)(?: \(\d+\))?)$",
    re.I,
)
_LISTS_CODES = re.compile(r"\b\d+ ?= ?'?[^\W\d].*\b\d+ ?= ?'?[^\W\d]")
_UNCERTAINTY = re.compile(
    r"confidence|uncertaint|(?:upper|lower)[ _](?:bound|limit)|[ _]pc?(?:05|95|02?\.?5|97\.?5)$",
    re.I,
)
_COUNT = re.compile(r"^(?:n|n_?obs|count)$|(?:number|no\.?) of (?:\w+ )?(?:obs|sta|sam|day)", re.I)
_DEGREE_DAYS = re.compile(r"^(?:cdsd|cldd|hdsd|htdd)$|\bdeg(?:ree)?[ _]days", re.I)
# What places a sample, where it only ever grows or falls with time.
_PLACE = re.compile(
    r"depth|(?<![a-z])age|age$|^(?:top|bottom|days?|cruise|sample|index|record|scan)\b|\bcycle\b",
    re.I,
)
_IN_A_CORE = re.compile(r"(?:core|hole|leg|sect(?:ion)?|interval|half)(?![a-z])", re.I)
_CORE_DEPTH = re.compile(r"depth|(?<![a-z])(?:r?mcd|mbsf|ccsf)(?![a-z])", re.I)
_SEASON = re.compile(r"winter|summer", re.I)
_WHOLE = re.compile(r"annual|(?<![a-z])net(?![a-z])", re.I)
_MEMBER = re.compile(
    r".*?(?<![a-z])(?:reali[sz]ation|member|mem|ensemble|ens|run|sim|simulation|draw)[ _#.-]*\d+|"
    r".*r\d+i\d+p\d+(?:f\d+)?",
    re.I,
)
_FEWEST_MEMBERS = 3
_COLUMNS_OF_A_STATION = 5


def main_first(
    values: dict[str, Floats], about: Mapping[str, str] | None = None, opening: str = ""
) -> list[str]:
    """The names in the file's order, but for the likeliest series, which leads.

    That is the first measurement. Where a file opens with one that only accompanies another, it is
    the mean temperature or the annual figure. `about` has the descriptions. `opening` is the
    first measurement's name, even if it has no values: a station need not have measured its wind.
    """
    about = about or {}
    ranks = {name: _rank(name, one) for name, one in values.items()}
    order = sorted(values, key=ranks.__getitem__)
    equals = [name for name in order if ranks[name] == ranks[order[0]]]
    main = equals[0]
    if _accompanies(main, values, about) or (
        opening not in values and _is_side_weather(opening, values, about)
    ):
        others = [name for name in equals if not _accompanies(name, values, about)]
        preferred = [
            name
            for name in others
            if is_mean_temperature(name, about.get(name, "")) or _WHOLE.search(name)
        ]
        if not preferred and _is_side_weather(main, values, about):
            preferred = [name for name in others if _quantity(name, about) == "temperature"]
        main = (preferred or others or equals)[0]
    return [main, *(name for name in values if name != main)]


def is_measurement(name: str, description: str = "") -> bool:
    counts = quantity_of(name, description) in ("count", "share")
    return not (counts or DESCRIPTIVE.fullmatch(name) or FLAG.match(name))


def members_among(names: list[str]) -> list[str]:
    """The members of an ensemble: “Realization 1”, “Realization 2” and so on."""
    by_stem: dict[str, list[str]] = {}
    for name in filter(_MEMBER.fullmatch, names):
        by_stem.setdefault(re.sub(r"\d+", "", name), []).append(name)
    members = next(iter(by_stem.values()), [])
    return members if len(members) >= _FEWEST_MEMBERS else []


def _rank(name: str, values: Floats) -> tuple[bool, ...]:
    # A station's number or place never varies, whatever it is called. Averaging rounds it.
    known = values[~np.isnan(values)]
    constant = len(known) > 2 and np.ptp(known) <= 1e-13 * np.abs(known).max()
    column = name.rpartition(": ")[2].rstrip("*†#. ")
    label = DESCRIPTIVE.fullmatch(column) or FLAG.match(column) or _LISTS_CODES.search(column)
    regional = name.partition(":")[0] != "World"
    return bool(label or constant), bool(label), bool(_UNCERTAINTY.search(name)), regional


def _accompanies(name: str, values: dict[str, Floats], about: Mapping[str, str]) -> bool:
    column = name.rpartition(": ")[2]
    quantity = _quantity(name, about)
    if _is_side_weather(name, values, about):
        return True
    if quantity in ("wind", "cloud"):
        return bool(re.search(r"dir|^(?:dd|wd)", f"{column} {about.get(name, '')}", re.I))
    if _IN_A_CORE.match(column) and any(map(_CORE_DEPTH.search, values)):
        return not quantity and len(column) < 15
    if _PLACE.search(column) or _CORE_DEPTH.search(column):
        steps = np.diff(values[name][~np.isnan(values[name])])
        return len(steps) > 1 and bool(max(np.mean(steps >= 0), np.mean(steps <= 0)) > 0.95)
    if re.search(r"(?<![a-z])area(?![a-z])", column, re.I) and any(
        "balance" in one.lower() for one in values
    ):
        return True
    if _SEASON.search(name) and (stem := _SEASON.sub("", name)):
        return any(_WHOLE.search(one) and _WHOLE.sub("", one) == stem for one in values)
    return bool(
        _COUNT.search(column) or (quantity == "share" and re.search(r"area|coverage", column, re.I))
    )


def _is_side_weather(name: str, values: dict[str, Floats], about: Mapping[str, str]) -> bool:
    """Wind, cloud or degree days, in the file of a station that also measures temperature."""
    side = _quantity(name, about) in ("wind", "cloud") or _DEGREE_DAYS.search(name)
    return bool(side and len(values) >= _COLUMNS_OF_A_STATION) and any(
        _quantity(one, about) == "temperature" or is_mean_temperature(one, about.get(one, ""))
        for one in values
    )


def _quantity(name: str, about: Mapping[str, str]) -> Quantity | None:
    return quantity_of(name.rpartition(": ")[2], about.get(name, ""))
