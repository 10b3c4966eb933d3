"""Observations as they are drawn: gaps as gaps, lone values as dots, and stated errors."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.arrays import Floats, Ints
from trendbreak.presentation import palette
from trendbreak.presentation.chart import Chart

ERRORS = "Stated errors (95%)"

_NORMAL_95 = 1.96
_MOST_WHISKERS = 80
_MOST_DOTS = 150
_NEIGHBOURS = 5
_STEPS_IN_A_GAP = 6
_SHARE_OF_SPAN = 0.01


def draw_observed(
    chart: Chart,
    times: Floats,
    values: Floats,
    name: str,
    colour: str,
    *,
    errors: Floats | None = None,
    panel: int = 0,
    legend: bool = True,
    hover: list[str] | None = None,
) -> None:
    """A line that breaks at NaN, and where irregular times leave a hole."""
    steps = np.diff(times)
    uneven = chart.time_axis.scale is not None and steps.size and np.ptp(steps) > 0.2 * steps.min()
    if uneven and (holes := _holes(steps)).size:
        times, values = np.insert(times, holes, np.nan), np.insert(values, holes, np.nan)
        errors = None if errors is None else np.insert(errors, holes, np.nan)
        hover = hover and np.insert(np.array(hover), holes, "").tolist()
    absent = np.pad(np.isnan(values), 1, constant_values=True)
    alone = absent[:-2] & absent[2:] & ~absent[1:-1]  # a line leaves no mark for these
    if errors is not None:
        _draw_errors(chart, times, values, _NORMAL_95 * errors, alone, colour, panel)
    shared: dict[str, Any] = {"panel": panel, "legendgroup": name}
    width = 1.5 if len(values) <= 400 else 0.8
    dots: dict[str, Any] = {}
    if uneven and len(values) <= _MOST_DOTS:
        dots = {"mode": "lines+markers", "marker": {"size": 4, "color": colour}}
    chart.line(
        times, values, name, colour, width=width, legend=legend, hover=hover, **shared | dots
    )
    if alone.any() and not dots:
        hover = hover and np.array(hover)[alone].tolist()
        chart.points(
            times[alone], values[alone], name, colour, size=4, legend=False, hover=hover, **shared
        )


def _holes(steps: Floats) -> Ints:
    """The observations that follow a step far longer than those around it."""
    around = sliding_window_view(np.pad(steps, _NEIGHBOURS, mode="reflect"), 2 * _NEIGHBOURS + 1)
    least = np.maximum(_STEPS_IN_A_GAP * np.median(around, axis=1), _SHARE_OF_SPAN * steps.sum())
    return np.flatnonzero(steps > least) + 1


def _draw_errors(
    chart: Chart,
    times: Floats,
    values: Floats,
    margins: Floats,
    alone: np.ndarray,
    colour: str,
    panel: int,
) -> None:
    """A band, or whiskers for values that are few or alone."""
    few = len(values) <= _MOST_WHISKERS
    if not few:
        chart.band(times, values - margins, values + margins, ERRORS, colour, panel=panel)
    if (whiskered := np.isfinite(values + margins) & (few | alone)).any():
        ends = values[whiskered, None] + margins[whiskered, None] * [-1, 1, np.nan]
        chart.line(
            (times[whiskered, None] + [0, 0, np.nan]).ravel(),
            ends.ravel(),
            ERRORS,
            palette.translucent(colour, 0.45),
            width=1.5,
            panel=panel,
            legend=few,
            legendgroup=ERRORS,
            hoverinfo="skip",
        )
