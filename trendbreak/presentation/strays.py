"""What a result says about stray values, and how it marks them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.seasonal_cycle import has_seasons
from analytics.series import Series
from trendbreak.presentation import palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.result_data import Advice, Sample, caution
from trendbreak.sources.remedies import adding_step, filling
from trendbreak.specs.base import Spec
from trendbreak.specs.steps import LONGEST_FILL

_MOST_NAMED = 5


def excluding(spec: Spec, dates: Sequence[str], path: str = "series") -> dict[str, Any]:
    return adding_step(spec, path, {"step": "exclude", "periods": list(dates)})


def stray_caution(
    spec: Spec,
    series: Series,
    dates: Sequence[str],
    effect: str = "",
    *,
    path: str = "series",
    filled: bool = False,
) -> Advice:
    """For a method that needs every value, those that are left out are `filled` in."""
    named = [
        f"{words.when(date, series)} ({series.values[series.position(date) - 1]:.6g})"
        for date in dates[:_MOST_NAMED]
    ]
    named += [f"{len(dates) - _MOST_NAMED} more"] * (len(dates) > _MOST_NAMED)
    subject, them = ("value of {} lies", "it") if len(dates) == 1 else ("values of {} lie", "them")
    opening = "The" if path == "series" else f"In “{series.name}”, the"
    text = (
        f"{opening} {subject.format(words.listed(named))} far outside the scatter around "
        f"{them}, as a typing slip would. {effect}"
    )
    change = excluding(spec, dates, path)
    if not filled:
        return caution(text.strip(), f"Leave {them} out", change)
    change[f"{path}.steps"].append(filling(min(len(dates), LONGEST_FILL), has_seasons(series)))
    return caution(text.strip(), "Interpolate instead", change)


def stray_aside(series: Series, dates: Sequence[str]) -> str:
    """For the headline of an answer that strays have had their say in."""
    if len(dates) > 1:
        return f"{len(dates)} stray values may distort this."
    return "".join(
        f"A stray value ({words.when(date, series)}) may distort this." for date in dates
    )


def mark_strays(chart: Chart, sample: Sample, values: Floats, dates: Sequence[str]) -> None:
    if dates:
        stray = np.isin(sample.periods, dates)
        marker = {"color": palette.INK, "symbol": "circle-open", "size": 13, "line": {"width": 2}}
        chart.points(sample.times[stray], values[stray], "Stray value", palette.INK, marker=marker)
