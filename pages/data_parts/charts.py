"""The figures and downloads of a series, of what a filter did to it, and of a list of events."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Ints
from analytics.series import Series
from analytics.steps.filter import Filtered
from trendbreak.presentation import palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.csv_text import csv_text
from trendbreak.presentation.observed import draw_observed
from trendbreak.presentation.table import Table, number_cell
from trendbreak.presentation.time_axis import TimeAxis
from trendbreak.sources.readers import Event

_MOST_POINTS = 12_000


def series_chart(series: Series) -> Chart:
    thinned = "So long a series is drawn by the highs and lows of each stretch."
    chart = Chart(
        "series",
        series.name,
        y=series.units or "Value",
        caption=thinned if len(series) > _MOST_POINTS else "",
        time_axis=TimeAxis.of(series),
        height=380,
    )
    chart.source = f"Source: {series.source}" if series.source else ""
    _draw(chart, series, series.name, palette.BLUE, legend=False)
    return chart


def filter_chart(filtered: Filtered) -> Chart:
    units = f" ({filtered.before.units})" if filtered.before.units else ""
    chart = Chart(
        "filter",
        "What the filter removed",
        y=[f"Series{units}", f"Removed{units}"],
        shares=[2, 1],
        caption="The series before is the series after plus what was removed. If the removed part "
        "has a trend, a mode may hold some of the warming: try fitting a trend too.",
        height=500,
    )
    chart.source = f"Source: {filtered.after.source}"
    _draw(chart, filtered.before, "Before", palette.GREY)
    _draw(chart, filtered.after, "After", palette.BLUE)
    if len(filtered.effects) > 1:
        for index, effect in enumerate(filtered.effects):
            colour = (palette.PURPLE, palette.ORANGE, palette.SKY, palette.GREEN)[index % 4]
            _draw(chart, effect.removed, effect.name, colour, panel=1)
    _draw(chart, filtered.removed, "Removed", palette.INK, panel=1)
    return chart


def filter_table(filtered: Filtered) -> Table:
    rows = [
        (effect.name, lag, number_cell(coefficient))
        for effect in filtered.effects
        for lag, coefficient in zip(effect.lags, effect.coefficients, strict=True)
    ]
    lag = f"Lag ({filtered.before.frequency.noun}s)"
    return Table("filter", "The filter's regression", ["Mode", lag, "Coefficient"], rows)


def events_chart(events: Sequence[Event]) -> Chart:
    sized = all(event.size is not None for event in events)
    chart = Chart("events", words.plural(len(events), "event"), y="Size" if sized else "")
    shown = events[:_MOST_POINTS]
    chart.points(
        [event.year for event in shown],
        [event.size if sized else 1 for event in shown],
        "Events",
        palette.BLUE,
        size=6,
        legend=False,
        hover=[f"{event.year} {event.name}".strip() for event in shown],
    )
    chart.y_axis(visible=sized)
    return chart


def events_table(events: Sequence[Event]) -> Table:
    rows = [(str(event.year), event.name or None, number_cell(event.size)) for event in events]
    return Table("events", "The events", ["Year", "Name", "Size"], rows)


def series_csv(columns: Sequence[tuple[str, Series]]) -> str:
    """Series of one span, with all their digits. A missing value is left empty."""
    first = columns[0][1]
    periods = ["period" if first.times is None else "year"]
    periods += [first.date(t + 1) for t in range(len(first))]
    numbers = [(name, series.values) for name, series in columns]
    numbers += [("standard error", one.errors) for _, one in columns[:1] if one.errors is not None]
    cells = (
        [name, *("" if np.isnan(value) else value for value in values.tolist())]
        for name, values in numbers
    )
    return csv_text(zip(periods, *cells, strict=True))


def _draw(
    chart: Chart, series: Series, name: str, colour: str, panel: int = 0, legend: bool = True
) -> None:
    shown = _extremes(series)
    values = np.where(np.isfinite(series.values), series.values, np.nan)[shown]
    periods = None if chart.time_axis.scale else [series.date(offset + 1) for offset in shown]
    draw_observed(
        chart,
        series.years[shown],
        values,
        name,
        colour,
        errors=None if series.errors is None else series.errors[shown],
        panel=panel,
        legend=legend,
        hover=periods,
    )


def _extremes(series: Series) -> Ints:
    """Every offset or, for a long series, those that keep each spike in view."""
    if len(series) <= _MOST_POINTS:
        return np.arange(len(series))
    width = -(-2 * len(series) // _MOST_POINTS)
    padded = np.pad(series.values, (0, -len(series) % width), constant_values=np.nan)
    blocks = padded.reshape(-1, width)
    lows = np.nan_to_num(blocks, nan=np.inf).argmin(axis=1)
    highs = np.nan_to_num(blocks, nan=-np.inf).argmax(axis=1)
    return np.unique(np.array([lows, highs]) + width * np.arange(len(blocks)))
