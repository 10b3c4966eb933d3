"""What a result says about stray values, and how it marks them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.series import Series
from trendbreak.presentation import palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.result_data import Advice, Sample, caution
from trendbreak.sources.remedies import adding_step
from trendbreak.specs.base import Spec

_MOST_NAMED = 5


def excluding(spec: Spec, dates: Sequence[str]) -> dict[str, Any]:
    return adding_step(spec, "series", {"step": "exclude", "periods": list(dates)})


def stray_caution(spec: Spec, series: Series, dates: Sequence[str], effect: str = "") -> Advice:
    named = [
        f"{words.when(date, series)} ({series.values[series.position(date) - 1]:.6g})"
        for date in dates[:_MOST_NAMED]
    ]
    named += [f"{len(dates) - _MOST_NAMED} more"] * (len(dates) > _MOST_NAMED)
    subject, them = ("value of {} lies", "it") if len(dates) == 1 else ("values of {} lie", "them")
    text = (
        f"The {subject.format(words.listed(named))} far outside the scatter around {them}, as a "
        f"typing slip would. {effect}"
    )
    return caution(text.strip(), f"Leave {them} out", excluding(spec, dates))


def mark_strays(chart: Chart, sample: Sample, values: Floats, dates: Sequence[str]) -> None:
    if dates:
        stray = np.isin(sample.periods, dates)
        marker = {"color": palette.INK, "symbol": "circle-open", "size": 13, "line": {"width": 2}}
        chart.points(sample.times[stray], values[stray], "Stray value", palette.INK, marker=marker)
