"""A series in a few facts."""

import numpy as np

from analytics.gaps import gaps_in, spacing_text
from analytics.seasonal_cycle import has_seasonal_cycle
from analytics.series import Series
from trendbreak.presentation import words


def described(series: Series) -> dict[str, str | None]:
    irregular = series.times is not None and len(series) > 1
    errors = np.empty(0) if series.errors is None else series.errors[np.isfinite(series.errors)]
    return {
        "Frequency": None if irregular else series.frequency.adjective.title(),
        "Spacing": spacing_text(series.years) if irregular else None,
        "Span": series.extent,
        "Values": f"{series.observations:,}",
        "Missing": _missing(series),
        "Units": series.units or "Not stated",
        "Standard errors": words.interval([errors.min(), errors.max()]) if errors.size else None,
        "Seasonal cycle": "Yes" if has_seasonal_cycle(series) else None,
    }


def _missing(series: Series) -> str:
    if not (gaps := gaps_in(series.present)):
        return "None"
    longest = max(gaps, key=len)
    where = words.span(series.date(longest.start + 1), series.date(longest.stop), series)
    count = f"{len(series) - series.observations:,}"
    if len(gaps) == 1:
        return f"{count}: {where}"
    return f"{count} in {len(gaps):,} gaps, the longest {where}"
