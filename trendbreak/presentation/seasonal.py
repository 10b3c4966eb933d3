"""The warning about a seasonal cycle that is still in the data."""

from analytics.seasonal_cycle import has_seasonal_cycle
from analytics.series import Series


def seasonal_cautions(*series: Series) -> list[str]:
    return [
        f"“{one.name}” has a seasonal cycle, which this method takes for noise, so its p-values "
        "and intervals may be wrong. Add the step deseasonalize or annual_mean."
        for one in series
        if has_seasonal_cycle(one)
    ]
