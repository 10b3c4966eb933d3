"""The main figure: the record and its fit, the events, and the eruption list underneath."""

import numpy as np

from trendbreak.analyses.saturation.result import Comparison, Indicator, SaturationResult
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart

_SYMBOLS = ("triangle-up", "diamond", "square", "circle", "x", "star", "cross", "pentagon")
_LABEL_GAP = 0.05  # of the time axis: what an upright label needs on a phone
_LABEL_BAND = 0.32  # of the panel
_LONGEST_NAME = 13


def record(result: SaturationResult) -> Chart:
    comparison = result.comparison if result.comparison and result.comparison.eruptions else None
    value_axis = marks.axis_title(result.data[0])
    labelled = _labelled(result)
    caption = "Marks are the events, at the first period that they affect. " * bool(labelled)
    if not all(one.clear for one in result.indicators):
        caption += "Hollow ones could be chance. "
    if len(labelled) < len(result.indicators):
        caption += "The table names those that have no room for a label. "
    chart = Chart(
        "record",
        "The record, its fit and the events found",
        y=[value_axis, _strip_title(comparison)] if comparison else value_axis,
        shares=[1, 0.22] if comparison else None,
        caption=f"{caption}Below: {comparison.title}." if comparison else caption.strip(),
        calendar=result.sample,
        height=480 if comparison else 440,
    )
    marks.draw_series(chart, result)
    width = 2 if result.sample.observations <= 400 else 1.2
    chart.line(result.sample.times, result.fitted, "Fit", palette.FIT, width=width)
    if result.indicators:
        _draw_events(chart, result, labelled)
    if comparison:
        _draw_list(chart, comparison)
        sources = [*(one.source for one in result.provenance.series), comparison.source]
        chart.source = f"Source: {'; '.join(filter(None, dict.fromkeys(sources)))}"
    times = result.sample.times
    margin = 0.015 * (times[-1] - times[0])
    chart.x_axis(range=[times[0] - margin, times[-1] + margin])
    return chart


def _strip_title(comparison: Comparison) -> str:
    sized = all(one.size is not None for one in comparison.eruptions)
    return comparison.size_name if sized else "Eruptions"


def _labelled(result: SaturationResult) -> list[Indicator]:
    """The strongest events that are far enough apart for their labels not to touch."""
    times = result.sample.times
    gap, chosen = _LABEL_GAP * (times[-1] - times[0]), dict[float, Indicator]()
    for one in sorted(result.indicators, key=lambda one: (not one.eruption, -abs(one.t or 0))):
        time = marks.time_of(one.date)
        if all(abs(time - other) >= gap for other in chosen):
            chosen[time] = one
    return list(chosen.values())


def _label(one: Indicator, longest: int = 200) -> str:
    name = one.eruption or ""
    return f"{one.date} {name if len(name) <= longest else name[: longest - 1] + '…'}".strip()


def _draw_events(chart: Chart, result: SaturationResult, labelled: list[Indicator]) -> None:
    """Marks stand in a row under the data, and their labels hang from them."""
    values = [*result.data[0].array, *(one for one in result.fitted if one is not None)]
    low, high = min(values), max(values)
    texts = [_label(one, _LONGEST_NAME) for one in labelled]
    band = _LABEL_BAND * (max(map(len, texts)) + 2) / (_LONGEST_NAME + 6)
    whole = 1.09 * (high - low) / (1 - band)
    row = low - 0.06 * (high - low)
    chart.y_axis(range=[row - band * whole, row + (1 - band) * whole])
    for shape, symbol in zip(result.shapes, _SYMBOLS, strict=False):
        events = [one for one in result.indicators if one.shape == shape.name]
        if not events:
            continue
        symbols = [symbol if one.clear else f"{symbol}-open" for one in events]
        chart.trace(
            [marks.time_of(one.date) for one in events],
            np.full(len(events), row),
            shape.title,
            mode="markers",
            marker={"color": palette.FIT, "symbol": symbols, "size": 8},
            hover=[f"{_label(one)}: size {words.number(one.coefficient)}" for one in events],
            hovertemplate="%{hovertext}<extra>%{fullData.name}</extra>",
        )
    for one, text in zip(labelled, texts, strict=True):
        time = marks.time_of(one.date)
        chart.label(time, row, text, textangle=-90, yanchor="top", yshift=-6, font={"size": 11})


def _draw_list(chart: Chart, comparison: Comparison) -> None:
    sized = all(one.size is not None for one in comparison.eruptions)
    groups = (("Eruption found", palette.CONTRAST, True), ("Eruption missed", palette.GREY, False))
    for name, colour, found in groups:
        eruptions = [one for one in comparison.eruptions if bool(one.cooling) == found]
        if not eruptions:
            continue
        chart.line(
            [x for one in eruptions for x in (one.year, one.year, None)],
            [y for one in eruptions for y in (0, one.size if sized else 1, None)],
            name,
            colour,
            width=2.5,
            panel=1,
            hover=[f"{one.year} {one.name}".strip() for one in eruptions for _ in range(3)],
        )
    chart.y_axis(1, rangemode="tozero", nticks=4, showticklabels=sized, fixedrange=True)
