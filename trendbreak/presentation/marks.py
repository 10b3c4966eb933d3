"""Marks that several analyses draw: the data, sets of dates, and simulated distributions."""

from collections.abc import Sequence

import numpy as np

from analytics.dates import time_of as time_of
from analytics.periods import Period
from trendbreak.presentation import palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.observed import draw_observed
from trendbreak.result_data import ResultData, SeriesData


def axis_title(series: SeriesData) -> str:
    """A heading such as “Temperature (C)” has its units already."""
    name = series.name.removesuffix(f" ({series.units.removeprefix('°')})")
    return f"{name.removesuffix(f' ({series.units})')} ({series.units})" if series.units else name


def draw_series(chart: Chart, result: ResultData, index: int = 0, panel: int = 0) -> None:
    series = result.data[index]
    errors = None if series.errors is None else np.array(series.errors, dtype=float)
    times, colour = result.sample.times, palette.series_colour(index)
    draw_observed(chart, times, series.array, series.name, colour, errors=errors, panel=panel)


def draw_date_set(
    chart: Chart,
    dates: Sequence[str],
    row: float,
    name: str,
    colour: str = palette.FIT,
    *,
    panel: int,
    legend: bool = True,
    width: float = 8,
) -> None:
    """A bar at height `row` for each unbroken stretch of dates, so that gaps show.

    The CSV has a 1 at each date of the set.
    """
    x: list[float | None] = []
    hover = []
    sample = chart.calendar
    for first, last in words.runs(dates, sample):
        if sample and sample.irregular_times:  # wide enough for a lone date to show
            half = 0.002 * (sample.irregular_times[-1] - sample.irregular_times[0])
        else:
            half = 0.5 / Period.parse(first).frequency
        x += [time_of(first) - half, time_of(last) + half, None]
        hover += [words.span(first, last, sample)] * 3
    chart.line(
        x,
        [None if value is None else row for value in x],
        name,
        colour,
        width=width,
        panel=panel,
        legend=legend,
        legendgroup=name,
        hover=hover,
        hovertemplate="%{hovertext}<extra>%{fullData.name}</extra>",
        tabulated=False,
    )
    chart.tabulate(name, [time_of(date) for date in dates], [1] * len(dates), panel)


def as_strip(chart: Chart, panel: int, rows: int) -> None:
    """Make a panel a bare strip along the time axis, with rows 0 to `rows` − 1 from the top."""
    chart.y_axis(panel, range=[rows - 0.3, -0.7], visible=False, fixedrange=True)


def draw_histogram(chart: Chart, draws: Sequence[float], name: str) -> None:
    counts, edges = np.histogram(draws, bins=40)
    centres = (edges[:-1] + edges[1:]) / 2
    chart.bars(centres, counts / len(draws), name, palette.GREY, width=0.92 * (edges[1] - edges[0]))
