"""The words that files use for time, for months and for missing values."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

Role = Literal["year", "month", "quarter", "day", "day_of_year", "hour", "minute", "date", "age"]

_MONTHS_BY_LANGUAGE = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
)
_MONTHS = {
    name[:letters]: number
    for language in _MONTHS_BY_LANGUAGE
    for number, name in enumerate(language.split(), 1)
    for letters in (3, 4, 5, None)
    if name[:letters] != "jui"
} | {"mrz": 3, "mrt": 3, "maerz": 3, "maj": 5}
# A running three-month season stands for its middle month.
SEASONS = {"djfmamjjasondj"[start : start + 3]: start + 1 for start in range(12)}

_ROLE_WORDS: dict[Role, str] = {
    "year": "year years yr yrs yyyy yy yearad yearce jahr annee an ano anno jaar ar rok vuosi "
    "год 年",
    "month": "month months mon mo mn mm mth mnth monat mois mes mese maand manad seas season "
    "месяц 月",
    "quarter": "quarter qtr q quartal trimestre kwartaal",
    "day": "day dd dy da tag jour dia giorno dag 日",
    "day_of_year": "doy yday dayofyear jday",
    "hour": "hour hr hh uur stunde",
    "minute": "minute",
    "date": "date dates time period datetime timestamp datum zeit fecha data periode periodo "
    "dt ymd yyyymm yyyymmdd yearmonth yearmon yrmon ym decimal decimaldate decdate дата 日期",
    "age": "age bp b2k ka kyr ky myr yrbp calbp yearbp yearsbp kabp kyrbp",
}
_ROLES = {word: role for role, words in _ROLE_WORDS.items() for word in words.split()}
# Words that may stand beside a word for time without turning it into a measurement.
_QUALIFIER = re.compile(
    r"ad|ce|bce?|cal|calendar|dec|frac|fraction|fractional|of|the|in|obs|observation|mess|ref|gas|"
    r"ice|start|end|mid|water|fiscal|model|iso|utc|gmt|valid|before|present|eruption|event|excel|"
    r"1950|2000|name|number|no|nu|begin|beginn|ende|from|to|von|bis|system|epoch|unix|ms|local|lst|"
    r"ago|air|tuned|sample|sampling|collection|activity|median"
)
_AN_AGE = re.compile(r"age|\w*(?:gas|ice)age")
_NOT_THE_AGE = re.compile(
    r"\b(?:err\w*|unc\w*|\d?s[de]?|std\w*|\d?sigma|ci|min\w*|max\w*|low\w*|up\w*|delta|diff\w*|"
    r"14c|c14|radiocarbon|reservoir|tree|stand|group|mean|average)\b"
)

MISSING_WORDS = frozenset(
    {"", "na", "n/a", "n.a.", "n.a", "n/d", "nd", "n.d.", "nan", "-nan", "null", "none", "nil"}
    | {"missing", "m", "x", "<na>", "nat", "no data", "nodata", "k.a.", "\\n", "#n/a", "#na", "#nv"}
)
_MISSING_MARKS = re.compile(r"[*.\-–—−?:_…/#]+|#[A-Z/0¡]{3,10}[!?]")
SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|summe|means?|averages?|avg|trend|annual|min|max|median|std)\b", re.I
)


def plain(text: str) -> str:
    """Lower case without accents."""
    parts = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in parts if not unicodedata.combining(letter))


@lru_cache(maxsize=512)
def month_number(word: str) -> int | None:
    return _MONTHS.get(plain(word).rstrip(".")) if len(word) < 12 else None


def is_missing(cell: str) -> bool:
    return len(cell) < 24 and (
        cell.lower() in MISSING_WORDS or bool(_MISSING_MARKS.fullmatch(cell))
    )


def words_of(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:80])))


def time_role(heading: str) -> Role | None:
    """The part of time that a heading names: “Year (AD)” does, and “5-year mean” does not."""
    return _role(heading[:80])


@lru_cache(maxsize=1024)
def _role(heading: str) -> Role | None:
    words = words_of(heading.replace("B.P", "BP"))
    if whole := _ROLES.get("".join(words)):
        return whole
    outside = words_of(re.sub(r"[(\[].*", "", heading.replace("B.P", "BP")))
    if "since" in outside:  # days since 1850
        return "date" if {"time", "days", "hours", "seconds", "months"} & set(outside) else None
    named = [word for word in outside if not _QUALIFIER.fullmatch(word)]
    if not named or not all(word in _ROLES for word in named):
        # An age is often named after its time scale, as in “EDC3 gas age”.
        aged = len(outside) <= 4 and any(map(_AN_AGE.fullmatch, outside))
        return "age" if aged and not _NOT_THE_AGE.search(" ".join(words)) else None
    roles = {_ROLES[word] for word in named}
    if "age" in roles or {"before", "ago", "bp", "b2k", "ka", "ky", "kyr", "ma", "myr"} & set(
        words
    ):
        return "year" if {"ad", "ce"} & set(words) else "age"
    return roles.pop() if len(roles) == 1 else "date"


def names_time(cell: str) -> bool:
    """Whether a heading names a column that could date a row by itself."""
    return time_role(cell) in ("year", "date", "age")
