"""Names that people give to what they store."""

import unicodedata

LONGEST = 200
_DIRECTION_OVERRIDES = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def one_line(text: str) -> str:
    """The text without control characters, which could forge a log line or reorder a name."""
    visible = (
        " " if unicodedata.category(character) in ("Cc", "Cs") else character
        for character in text
        if character not in _DIRECTION_OVERRIDES
    )
    return " ".join("".join(visible).split())


def file_name(given: str) -> str:
    """The last part of a path, cut from the left if it is long, so that it keeps its ending."""
    return one_line(given.replace("\\", "/").rpartition("/")[2])[-LONGEST:] or "upload"


def is_field_name(name: str) -> bool:
    """Whether a file is named as NetCDF is, and so may be a gridded field."""
    return name.lower().removesuffix(".gz").endswith((".nc", ".nc4", ".cdf", ".netcdf"))
