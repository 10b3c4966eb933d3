"""From the numbers that a file stores to the values that they stand for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from analytics.arrays import Floats

# Providers use these without declaring them: HadISST's ice is −1000.
_UNDECLARED_CODES = (-99.99, -999.0, -999.9, -999.99, -1000.0, -9999.0, -99999.0)
# Fill values such as 1e20, −1e30 and NetCDF's own 9.97e36 lie beyond any measurement.
_LARGEST = 9e19
_UNWRITTEN = {"i2": -32767, "i4": -2147483647}


@dataclass(frozen=True)
class Packing:
    """`codes` and the `valid` range are in stored numbers. A value is stored × scale + offset."""

    codes: tuple[float, ...] = ()
    valid: tuple[float, float] = (-np.inf, np.inf)
    scale: float = 1.0
    offset: float = 0.0
    unsigned: bool = False

    @classmethod
    def of(cls, attributes: Mapping[Any, Any], dtype: np.dtype, *, as_stored: bool = True) -> Self:
        """Only a variable `as_stored` keeps to its valid range: arithmetic leaves that stale."""
        codes = [*_numbers(attributes, "_FillValue"), *_numbers(attributes, "missing_value")]
        if dtype.kind == "f":
            with np.errstate(over="ignore"):
                codes = np.array([*codes, *_UNDECLARED_CODES]).astype(dtype).tolist()
        elif not codes and dtype.str[1:] in _UNWRITTEN:
            codes = [_UNWRITTEN[dtype.str[1:]]]
        unsigned = dtype.kind == "i" and str(attributes.get("_Unsigned")).lower() == "true"
        scale, offset = (
            float(str(next(iter(_numbers(attributes, key)), usual)))  # 0.01, not 0.0099999998
            for key, usual in (("scale_factor", 1), ("add_offset", 0))
        )
        valid = _valid_range(attributes, dtype) if as_stored and not unsigned else cls.valid
        return cls(tuple(map(float, codes)), valid, scale, offset, unsigned)

    def unpack(self, stored: np.ndarray) -> Floats:
        """A new array, with NaN for what is missing."""
        numbers = stored.view(stored.dtype.str.replace("i", "u")) if self.unsigned else stored
        values = numbers.astype(float, order="C")
        low, high = max(self.valid[0], -_LARGEST), min(self.valid[1], _LARGEST)
        least = np.fmin.reduce(values, axis=None, initial=np.inf)
        most = np.fmax.reduce(values, axis=None, initial=-np.inf)
        if least < low or most > high:
            values[(values < low) | (values > high)] = np.nan
        for code in self.codes:
            if self.unsigned or least <= code <= most:
                values[stored == code] = np.nan
        if (self.scale, self.offset) != (1, 0):
            values *= self.scale
            values += self.offset
        return values


def _numbers(attributes: Mapping[Any, Any], key: str) -> np.ndarray:
    given = np.ravel(attributes.get(key, []))
    try:
        return given if given.dtype.kind in "iuf" else given.astype(float)
    except (TypeError, ValueError):
        return np.empty(0)


def _valid_range(attributes: Mapping[Any, Any], dtype: np.dtype) -> tuple[float, float]:
    """Some providers state it in unpacked units, against the conventions. That one is ignored."""
    whole, low, high = (_numbers(attributes, f"valid_{key}") for key in ("range", "min", "max"))
    ends = (whole[:1], whole[1:]) if len(whole) == 2 else (low, high)
    least, most = (
        float(end[0]) if end.size and end.dtype.kind == dtype.kind else usual
        for end, usual in zip(ends, Packing.valid, strict=True)
    )
    return (least, most) if least < most else Packing.valid
