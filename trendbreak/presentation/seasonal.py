"""What a result says about a seasonal cycle."""

from typing import Any

from analytics.seasonal_cycle import has_seasonal_cycle, has_seasons
from analytics.series import Series
from trendbreak.result_data import Advice, caution, note


def cycle_left_in(series: Series, change: dict[str, Any]) -> Advice:
    return caution(
        f"“{series.name}” has a seasonal cycle, which is taken for noise here, so p-values and "
        "intervals may be wrong.",
        "Allow for the seasons",
        change,
    )


def cycle_removed(series: Series) -> Advice:
    return note(
        f"The seasonal cycle of “{series.name}” was measured beside a flexible trend and taken "
        "out. The figures show the series without it."
    )


def no_cycle_to_measure(series: Series) -> Advice:
    cause = "is too short to measure a" if has_seasons(series) else "has no values that show a"
    return note(
        f"“{series.name}” {cause} seasonal cycle, so none was allowed for.",
        "Leave the seasons to the data",
        {"seasonal": "auto"},
    )


def seasonal_cautions(*series: Series) -> list[str]:
    """`Inputs.common_fields` says this itself, with the remedy."""
    return [cycle_left_in(one, {}).text for one in series if has_seasonal_cycle(one)]
