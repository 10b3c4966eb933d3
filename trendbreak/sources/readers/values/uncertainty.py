"""Columns that state the errors of other columns, and how they become standard errors."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import NormalDist

_ERROR = re.compile(
    r"uncertaint|confidence|(?<![a-z\d])[123]?(?:unc|errors?|err|stderr|sigma|s[de]|sem|std|sdev|"
    r"st\.? ?dev|standard deviation|[123]s|σ|ci)(?![a-z])|±|\+/-",
    re.I,
)
_SIDES = {"lower": r"lower|low|lo|min", "upper": r"upper|high|hi|max|up"}
_LIMIT = r"confidence|bound|limit|(?<![a-z])c[il](?![a-z])|uncertaint|\d ?%|\d\d|sigma|percentile"
_PERCENTILE = re.compile(
    r"(?<![\d.])(\d\d?(?:\.\d+)?) ?(?:%|th\b)|(?<![a-z])(?:p|pc|q)_?(\d\d?(?:\.\d)?)(?!\d)", re.I
)
_SIGMAS = re.compile(r"(?<![\d.])(?<![a-z])([123])[ _-]?(?:sigma|σ|s\.?[de]|s(?![a-z]))", re.I)
_EXPLAINED = re.compile(r"(?:uncertaint|error)[^.]{0,80}?\b(\d\d(?:\.\d)?) ?% confidence", re.I)
_OF_TIME = re.compile(r"(?<![a-z])(?:age|date|dating|time)(?![a-z])", re.I)
_USUAL_LEVEL = 95.0


@dataclass(frozen=True)
class StatedErrors:
    """The standard error is the column over `sigmas`, or its distance from the `other` limit.

    `of` are the series that it fits. `assumed`: the file does not say how wide the limits are.
    """

    sigmas: float = 1.0
    other: str | None = None
    of: tuple[str, ...] = ()
    assumed: bool = False


def find_errors(
    about: Mapping[str, str], values: Sequence[str], remarks: Sequence[str]
) -> dict[str, StatedErrors]:
    """`about` has each series' name and description, in order. `values` may have errors."""
    names = list(about)
    limits = _limits(names, about)
    spreads = [name for name in names if name not in limits and _ERROR.search(about[name])]
    stating = {*limits, *spreads}
    values = [name for name in values if name not in stating]
    explained = _EXPLAINED.search(" ".join(line.strip("#% ") for line in remarks))
    found = {}
    for name in (name for name in names if name in stating and not _OF_TIME.search(name)):
        other = limits.get(name)
        sigmas = _width(about[name], about[other]) if other else _sigmas(about[name])
        if sigmas is None and explained and (other or re.search("unc", name, re.I)):
            sigmas = _quantile(50 + float(explained[1]) / 2) * (2 if other else 1)
        usual = 2 * _quantile(50 + _USUAL_LEVEL / 2) if other else 1.0
        owners = _owners(name, names, values, stating)
        found[name] = StatedErrors(sigmas or usual, other, owners, bool(other) and sigmas is None)
    return found if values else {}


def _limits(names: list[str], about: Mapping[str, str]) -> dict[str, str]:
    """Each lower limit's upper one, and the reverse."""
    pairs: dict[str, str] = {}
    for first, second in pairwise(names):
        if first not in pairs and _are_limits(about[first], about[second]):
            pairs |= {first: second, second: first}
    return pairs


def _are_limits(first: str, second: str) -> bool:
    ends = [_percentile(text) for text in (first, second)]
    if ends[0] and ends[1] and ends[0] + ends[1] == 100 and ends[0] != ends[1]:
        return True
    for low, high in ((first, second), (second, first)):
        stems = [
            re.subn(rf"(?<![a-z])(?:{words})(?![a-z])", "", text, flags=re.I)
            for words, text in zip(_SIDES.values(), (low, high), strict=True)
        ]
        if all(count for _, count in stems) and stems[0][0] == stems[1][0]:
            # “tmin” and “tmax” are measurements, and so are a lower and an upper troposphere.
            bare = re.search(r"(?:^|_)lower$", low, re.I)
            return bool(bare or (re.search(_LIMIT, low, re.I) and "min" not in low.lower()))
    return False


def _percentile(text: str) -> float | None:
    found = _PERCENTILE.search(text)
    return float(found[1] or found[2]) if found else None


def _quantile(percent: float) -> float:
    return NormalDist().inv_cdf(percent / 100)


def _sigmas(text: str) -> float | None:
    """How many standard errors a half-width is: 2 for “2σ”, and 1.96 for “95%”."""
    if found := _SIGMAS.search(text):
        return float(found[1])
    level = re.search(r"(?<![\d.])(68|90|95|99)(?![\d.])", text)
    return _quantile(50 + float(level[1]) / 2) if level else None


def _width(first: str, second: str) -> float | None:
    """How many standard errors lie between two limits."""
    ends = _percentile(first), _percentile(second)
    if ends[0] and ends[1] and ends[0] != ends[1]:
        return abs(_quantile(ends[0]) - _quantile(ends[1]))
    half = _sigmas(first)
    return half and 2 * half


def _owners(name: str, names: list[str], values: list[str], stating: set[str]) -> tuple[str, ...]:
    """The series that the name mentions, or else those just before it, or else the main one."""
    folded = name.casefold()
    mentioned = [
        one
        for one in values
        if re.search(rf"(?<![a-z]){re.escape(one.casefold())}(?![a-z])", folded)
    ]
    if mentioned:
        return (max(mentioned, key=len),)
    before: list[str] = []
    for one in reversed(names[: names.index(name)]):
        if one in stating and before:
            break
        before += [one] if one in values else []
    return tuple(before or values[:1])
