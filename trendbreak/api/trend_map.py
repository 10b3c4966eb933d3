"""The function for a gridded field."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal

from trendbreak.analyses.trend_map.result import TrendMapResult
from trendbreak.api.arguments import analyse, as_year
from trendbreak.api.kinds import Date, FieldLike


def trend_map(
    field: FieldLike,
    *,
    start: Date | None = None,
    end: Date | None = None,
    season: str | None = None,
    region: Mapping[str, Sequence[float]] | None = None,
    trim: float = 0.1,
    false_discovery_rate: float = 0.1,
    coverage: float = 0.25,
    level: float = 0.95,
    draws: int = 4096,
    seed: int = 0,
    show: Literal["auto", "change", "date", "trend"] = "auto",
    centre: float | None = None,
    point: Mapping[str, float] | None = None,
    box: Mapping[str, Sequence[float]] | None = None,
) -> TrendMapResult:
    """Where did the trend change? Fit a line, and test for one bend, in every cell of a field.

    Parameters
    ----------
    field
        A DataArray or Dataset, the path of a NetCDF file or a catalogue id. A field's spec picks
        from a file: `{"file": path, "variable": "ta", "select": {"plev": 85000}}`.
    start, end
        The sample. A timestamp stands for its year.
    season
        Months to average, such as "DJF". By default, the whole year.
    region
        The cells to analyse, such as `{"lat": [-5, 5], "lon": [190, 240]}`.
    trim
        The share of the sample at each end in which no bend is sought.
    false_discovery_rate
        The expected share of false finds among the cells that are marked.
    coverage
        The share of the years in which a cell needs a value.
    level
        Of the slopes' intervals.
    draws, seed
        Of the simulation behind the p-values.
    show, centre
        Which map is the main figure, and the longitude in the middle of a global one.
    point, box
        A place, as `{"lat": 52, "lon": 5}` or as a region, whose series is fitted too.

    Returns
    -------
    TrendMapResult
        `to_xarray()` has `slope` per decade, `p_slope`, `p_break`, `break_found`, `date` and
        more on the field's own grid. `summary` has the shares of the area.

    Examples
    --------
    >>> region = {"lat": [40, 45], "lon": [-80, -70]}
    >>> maps = trendbreak.trend_map("a1b-north-america", region=region).to_xarray()
    >>> bool((maps["slope"] > 0).all())
    True

    References
    ----------
    Benjamini and Hochberg (1995). Controlling the false discovery rate. Journal of the Royal
    Statistical Society B 57, 289–300.
    """
    return analyse("trend_map", locals() | {"start": as_year(start), "end": as_year(end)})
