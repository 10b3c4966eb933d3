"""What kind of quantity a column holds, going by its name and its description."""

import re
from functools import lru_cache
from typing import Literal

from trendbreak.sources.readers.vocabulary import plain

Quantity = Literal["count", "share", "wind", "cloud", "amount", "temperature", "weather"]

# The first that fits holds. An amount builds up over its period, as rain does.
_WORDS: dict[Quantity, str] = {
    "count": r"^(?:n|nobs|n obs|ndays|af|days)$|\b(?:count|number|num|no of|(?:frost|rain|wet) "
    r"days|days (?:of|with)|sample (?:size|depth)|hourly division|period over)\b",
    "share": r"\b(?:fraction|coverage|percentage)\b",
    "wind": r"^(?:dd|ddvec|fhvec|fx|fm|wd\w{0,3}|ws\d\w*|awnd|wspd|gst)$|"
    r"\b(?:wind\w*|gusts?|direction)\b",
    "cloud": r"^(?:mo|ja) n$|\bcloud",
    "amount": r"^(?:rr|rsk|pr|ppt|snow|sun|sdk|pet|et0|eto)\b|\b(?:rain\w*|precip\w*|prcp|prec|"
    r"prectot\w*|snowfall|total snow|evapo\w*|evap|sunshine|niederschlag\w*|neerslag|"
    r"pluie|regen)\b",
    "temperature": r"^(?:t|t[gnx]|t[mnx]k|t2m|tas|tt|sst|(?:mo|ja) t[tnx])\b|"
    r"\b(?:temp\w*|t(?:avg|ave|mean|max|min))\b",
    "weather": r"\b(?:pressure|slp|humidity|discharge|flow|radiation|visibility)\b",
}
_PATTERNS = {quantity: re.compile(words) for quantity, words in _WORDS.items()}
_MEAN_TEMPERATURE = re.compile(
    r"^air ?t|"
    r"^(?:t|tg|tmk|t2m|tas|atmp|tt tu|(?:mo|ja) tt|t(?:avg|ave|mean)|"
    r"temp\w*)(?: deg\w*)?(?: [cfk])?$|"
    r"\b(?:mean|average) (?:air |daily )?temp"
)
_NOT_AN_AMOUNT = re.compile(
    r"\b(?:max\w*|min\w*|rate|intensity|anom\w*|index|depth|ph|d18o|on gr\w*|cover|water eq\w*)\b"
)


@lru_cache(maxsize=1024)
def quantity_of(name: str, description: str = "") -> Quantity | None:
    for text in (_words(description), _words(name)):
        for quantity, pattern in _PATTERNS.items():
            if pattern.search(text):
                return quantity
    return None


def is_mean_temperature(name: str, description: str = "") -> bool:
    return any(_MEAN_TEMPERATURE.search(_words(text)) for text in (name, description))


def builds_up(name: str, description: str = "") -> bool:
    """Whether the values can be summed over time."""
    other = _NOT_AN_AMOUNT.search(_words(f"{name} {description}"))
    return quantity_of(name, description) == "amount" and not other


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))))
