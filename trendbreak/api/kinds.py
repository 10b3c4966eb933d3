"""The types of the functions' arguments.

They use nothing from `analytics`, where a type checker cannot follow them in an installed copy.
"""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, Protocol

import numpy as np


class Array(Protocol):
    """Such as a NumPy array, a pandas Series or DataFrame, or an xarray DataArray."""

    def __array__(self) -> Any: ...


class Dated(Protocol):
    """Such as a date, a pandas Timestamp or Period, or a cftime date."""

    @property
    def year(self) -> int: ...

    @property
    def month(self) -> int: ...


Auto = Literal["auto"]
Date = str | float | np.number[Any] | np.datetime64 | Dated | Array
Dates = Date | Iterable[Date]
SeriesLike = str | PathLike[str] | Array | Sequence[float | None] | Mapping[str, Any]
SeveralSeries = SeriesLike | Sequence[SeriesLike]
FieldLike = str | PathLike[str] | Array | Mapping[str, Any]
Noise = Literal["slow", "short"]
Kernel = Literal["bartlett", "parzen", "quadratic_spectral", "daniell", "tukey_hanning"]
Bandwidth = Literal["andrews"] | Mapping[str, float]
