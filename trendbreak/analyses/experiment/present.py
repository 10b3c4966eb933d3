"""The view of an experiment: each measure across the settings, beside the published figures."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from trendbreak.analyses.experiment.result import Cell, ExperimentResult
from trendbreak.presentation import palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.labels import setting_label, value_label
from trendbreak.presentation.table import Number, Table, estimate_cell, number_cell
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[],
    paragraphs=[
        "Each replication draws data whose truth is known and runs the code that the analysis "
        "pages run. A figure's standard error shrinks with the root of the replications.",
        "Published figures are stored apart and used only to compare. The gap is measured beyond "
        "the paper's rounding, in standard errors of both simulations together.",
    ],
    citation="",
)
_COLOURS = (
    palette.BLUE,
    palette.VERMILION,
    palette.GREEN,
    palette.PURPLE,
    palette.ORANGE,
    palette.SKY,
    palette.GREY,
)
_MOST_CHARTS = 12


def present(result: ExperimentResult) -> View:
    cells = [cell for cell in result.cells if cell.value is not None]
    names = dict.fromkeys(name for cell in result.cells for name in cell.settings)
    counts = {name: len({cell.settings.get(name) for cell in cells}) for name in names}
    varying = sorted((name for name in names if counts[name] > 1), key=lambda n: -counts[n])
    by_measure = list(_grouped(cells, lambda cell: cell.measure).values())[:_MOST_CHARTS]
    charts = [_across(own, varying) for own in by_measure] if varying else [_one_row(cells)]
    return view_of(result, [_comparison(cells, varying), *charts], [_table(result)], ACCOUNT)


def _comparison(cells: Sequence[Cell], varying: Sequence[str]) -> Chart | None:
    compared = [cell for cell in cells if cell.agrees is not None]
    if not compared or not varying:
        return None
    chart = Chart(
        "comparison",
        "Simulated here against published",
        x="Published",
        y="Simulated here",
        caption="Whiskers are 2 standard errors. Figures that agree lie on the line.",
        height=440,
    )
    ends = [pick(cell.published or 0 for cell in compared) for pick in (min, max)]
    chart.line(ends, ends, "Equal", palette.GREY, width=1, legend=False)
    for agrees, name, colour in (
        (True, "Within 3 standard errors", palette.BLUE),
        (False, "Further off", palette.VERMILION),
    ):
        own = [cell for cell in compared if cell.agrees is agrees]
        hover = [f"{cell.measure}; {_described(cell, varying)}" for cell in own]
        _draw(chart, [cell.published for cell in own], own, name, colour, size=6, hover=hover)
    return chart


def _across(cells: Sequence[Cell], varying: Sequence[str]) -> Chart:
    """One measure along the setting with the most values, with a line for each of the rest."""
    along, *others = varying
    measure = cells[0].measure
    chart = Chart(
        "measure-" + re.sub("[^a-z0-9]+", "-", measure.lower()).strip("-"),
        measure[0].upper() + measure[1:],
        x=setting_label(along),
        y="Simulated value",
        caption="Whiskers are 2 standard errors."
        + " Open diamonds are the published figures." * any(one.published for one in cells),
    )
    lines = _grouped(cells, lambda cell: _described(cell, others))
    for index, (name, own) in enumerate(lines.items()):
        colour = _COLOURS[index % len(_COLOURS)]
        own = sorted(own, key=lambda cell: _order(cell.settings.get(along, "")))
        x = [cell.settings.get(along) for cell in own]
        style = {"mode": "lines+markers", "line": {"color": colour, "width": 1.5}}
        _draw(chart, x, own, name or measure, colour, legend=1 < len(lines) <= 7, size=6, **style)
        published = [None if cell.flag else cell.published for cell in own]
        if any(value is not None for value in published):
            label = f"Published {name}".strip()
            chart.points(x, published, label, colour, symbol="diamond-open", size=9, legend=False)
    values = sorted({cell.settings.get(along, "") for cell in cells}, key=_order)
    positive = [value for value in values if not isinstance(value, str) and value > 0]
    if positive and positive[-1] > 40 * positive[0] and len(values) <= 15:
        chart.x_axis(type="category", categoryarray=values)
    return chart


def _one_row(cells: Sequence[Cell]) -> Chart:
    chart = Chart(
        "measures",
        "The simulated figures",
        x="Simulated value",
        y="",
        caption="Whiskers are 2 standard errors.",
        height=140 + 34 * len(cells),
    )
    measures = [cell.measure for cell in cells]
    _draw(chart, measures, cells, "Simulated here", palette.BLUE, horizontal=True)
    if any(cell.published is not None for cell in cells):
        published = [cell.published for cell in cells]
        chart.points(published, measures, "Published", palette.FIT, symbol="diamond-open", size=10)
    chart.y_axis(type="category", autorange="reversed")
    return chart


def _draw(
    chart: Chart, at: list[Any], cells: Sequence[Cell], name: str, colour: str, **options: Any
) -> None:
    values = [cell.value or 0.0 for cell in cells]
    chart.intervals(at, values, [_bounds(cell) for cell in cells], name, colour, **options)


def _table(result: ExperimentResult) -> Table:
    names = list(dict.fromkeys(name for cell in result.cells for name in cell.settings))
    compares = any(cell.published is not None for cell in result.cells)
    columns = [*map(setting_label, names), "Measure", "Simulated", "Standard error"]
    rows = []
    for cell in result.cells:
        paper = None if cell.published is None else Number(f"{cell.published:g}", cell.published)
        gap = None if cell.distance is None else Number(f"{cell.distance:.1f}", cell.distance)
        rows.append(
            [
                *(value_label(name, cell.settings.get(name)) for name in names),
                cell.measure,
                None if cell.value is None else estimate_cell(cell.value, _bounds(cell)),
                number_cell(cell.standard_error, 2),
                *([paper, "left out" if cell.flag else gap] if compares else []),
            ]
        )
    return Table(
        "cells",
        result.title,
        [*columns, *(["Published", "Gap in s.e."] if compares else [])],
        rows,
        f"From {words.plural(result.replications, 'replication')} of each row.",
    )


def _bounds(cell: Cell) -> tuple[float, float]:
    value, reach = cell.value or 0.0, 2 * (cell.standard_error or 0.0)
    return value - reach, value + reach


def _described(cell: Cell, names: Iterable[str]) -> str:
    return ", ".join(
        f"{setting_label(name)} {value_label(name, cell.settings.get(name))}" for name in names
    )


def _grouped(cells: Iterable[Cell], key: Callable[[Cell], str]) -> dict[str, list[Cell]]:
    groups = defaultdict(list)
    for cell in cells:
        groups[key(cell)].append(cell)
    return groups


def _order(value: str | float) -> float:
    """Numbers ascend, and words keep the design's order."""
    return 0 if isinstance(value, str) else value
