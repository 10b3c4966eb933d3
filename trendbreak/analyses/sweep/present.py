"""The view of a sweep: a heat map, a forest plot and a table, each of which opens its cells."""

from collections import Counter
from itertools import compress, product
from typing import Any

import numpy as np

from analytics.dates import time_of
from trendbreak.analyses.sweep.result import Cell, SweepResult
from trendbreak.analyses.sweep.spec import cell_spec
from trendbreak.presentation import palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.chart_layout import Json, plain
from trendbreak.presentation.labels import setting_label, value_labels
from trendbreak.presentation.table import Link, Number, Table, number_cell
from trendbreak.presentation.time_axis import TimeAxis
from trendbreak.presentation.view import Account, View, view_of
from trendbreak.results import Finding

Bounds = tuple[float, float]

ACCOUNT = Account(
    formulas=[],
    paragraphs=[
        "Every cell is the ordinary analysis with one combination of the choices, and gives "
        "exactly what its own page gives. To see how much a choice matters, all pairs of cells "
        "that differ in that choice alone are compared.",
        "A conclusion that holds across reasonable choices is more credible than one that needs "
        "a particular start year or data set. The count of cells is not a probability: it depends "
        "on which choices the grid holds.",
        "A date recurs in a cell if either of the two dates lies in the other's confidence set, or "
        "they are at most two observations apart.",
    ],
    citation="",
)
_CONCLUSION_COLOURS = (palette.BLUE, palette.ORANGE, palette.GREEN, palette.PURPLE, palette.SKY)
_MOST_FOREST_ROWS = 60
_MOST_DATES_IN_A_CELL = 4
_MOST_DATES_IN_A_ROW = 12
_METHODS = "We ran the analysis again for every combination of these choices: {}."


def present(result: SweepResult) -> View:
    grid = _Grid(result)
    charts = [grid.heat_map()] if len(grid.labels) > 1 or len(result.cells) > 30 else []
    if len(result.cells) <= _MOST_FOREST_ROWS:
        charts += [grid.dates(), grid.forest()] if grid.most_dates else [grid.forest()]
    for chart in charts:
        chart.links = grid.specs
    varied = (f"{name.lower()} ({', '.join(labels)})" for name, labels in grid.labels.items())
    methods = _METHODS.format("; ".join(varied))
    return view_of(result, charts, [grid.table(), _influence(result)], ACCOUNT, methods)


class _Grid:
    def __init__(self, result: SweepResult) -> None:
        self.cells, self.level = result.cells, result.spec["base"]["level"]
        self.findings = [cell.finding for cell in result.cells]
        self.specs = [cell_spec(result.spec["base"], cell.settings) for cell in result.cells]
        self.labels = {
            setting_label(path): value_labels(path, values)
            for path, values in result.spec["vary"].items()
        }
        found = [one for one in self.findings if one]
        self.measure = " or ".join(dict.fromkeys(one.measure for one in found)) or "Result"
        self.measure = self.measure[0].upper() + self.measure[1:]
        self.sample = result.sample
        self.most_dates = max((len(one.dates) for one in found), default=0)
        self.rows = [" · ".join(row) or "The analysis" for row in product(*self.labels.values())]
        intervals = [one.interval for one in found if one.interval]
        self.has_intervals = bool(intervals)
        # The cell of middling precision gives all their decimals.
        self.precision = sorted(intervals, key=np.ptp)[len(intervals) // 2] if intervals else None
        counts = Counter(one.conclusion for one in found)
        ranked = sorted(counts, key=lambda text: (text != result.conclusion, -counts[text], text))
        self.colours = dict(zip(ranked, _CONCLUSION_COLOURS * len(ranked), strict=False))

    def heat_map(self) -> Chart:
        """Coloured by conclusion, since a scale of values hides where the answer turns."""
        *outer, last = self.labels
        columns = self.labels[last]
        rows = [" · ".join(row) or " " for row in product(*(self.labels[one] for one in outer))]
        room = min(_MOST_DATES_IN_A_CELL, _MOST_DATES_IN_A_ROW // len(columns) - 1)
        is_dated = self.most_dates > 0 and room > 0
        texts = [_value_text(cell, self.precision) for cell in self.cells]
        if is_dated:
            dates = (_dates_text(cell, room) for cell in self.cells)
            texts = [" · ".join(filter(None, pair)) for pair in zip(texts, dates, strict=True)]
        chart = Chart(
            "grid",
            f"{self.measure}{', and dates,' * is_dated} in each cell",
            x=last,
            y=" · ".join(outer),
            caption="Colour is the conclusion. Click a cell to open its analysis.",
            height=min(150 + (36 if len(rows) < 10 else 22) * len(rows), 1400),
            wide=True,
        )
        codes = [list(self.colours).index(f.conclusion) + 1 if f else 0 for f in self.findings]
        fills = [palette.translucent(palette.GREY, 0.12)]
        fills += [palette.translucent(colour, 0.4) for colour in self.colours.values()]

        def shaped(values: Any) -> list[list[Any]]:
            return np.array(values, dtype=object).reshape(len(rows), len(columns)).tolist()

        chart.surface(
            columns,
            rows,
            shaped([None if one is None else one.value for one in self.findings]),
            self.measure,
            zmin=0,
            zmax=len(fills),
            colorscale=[
                [(index + edge) / len(fills), fill]
                for index, fill in enumerate(fills)
                for edge in (0, 1)
            ],
            showscale=False,
            xgap=3,
            ygap=3,
            text=shaped(texts),
            texttemplate="%{text}" if len(columns) <= 16 else "",
            textfont={"color": palette.INK},
            customdata=shaped(range(len(self.cells))),
            hovertext=shaped([plain(_outcome_text(cell)[:90]) for cell in self.cells]),
            hovertemplate="%{y} · %{x}<br>%{text}: %{hovertext}<extra></extra>",
        )
        chart.traces[-1]["z"] = shaped([code + 0.5 for code in codes])
        for text, fill in zip(self.colours, fills[1:], strict=True):
            chart.points([None], [None], text, fill, symbol="square", size=14)
        bare: Json = {"type": "category", "showgrid": False, "showline": False, "ticks": ""}
        chart.x_axis(**bare)
        chart.y_axis(**bare, range=[len(rows) - 0.5, -0.5])
        return chart

    def dates(self) -> Chart:
        chart = Chart(
            "dates",
            "The dates, cell by cell",
            y="",
            time_axis=TimeAxis.of(self.sample),
            caption="Lines span each date's confidence set. Click a point to open its analysis.",
            height=130 + 24 * len(self.rows),
            wide=True,
        )
        for text, colour in self.colours.items():
            found = [
                (place, date)
                for place, one in enumerate(self.findings)
                if one and one.conclusion == text
                for date in one.dates
            ]
            sets = [(self.rows[place], date.within) for place, date in found if date.within]
            across = [at for _, ends in sets for at in (*map(time_of, ends), None)]
            down: list[Any] = [at for row, _ in sets for at in (row, row, None)]
            faint: Json = {"legend": False, "tabulated": False, "hoverinfo": "skip"}
            chart.line(across, down, text, palette.translucent(colour, 0.4), width=5, **faint)
            chart.points(
                [time_of(date.date) for _, date in found],
                [self.rows[place] for place, _ in found],
                text,
                colour,
                customdata=[place for place, _ in found],
                hovertemplate="%{x}<extra>%{fullData.name}</extra>",
            )
        chart.x_axis(range=[time_of(self.sample.start), time_of(self.sample.end)])
        self._list_rows(chart)
        return chart

    def _list_rows(self, chart: Chart) -> None:
        order = [plain(row) for row in self.rows]
        chart.y_axis(type="category", categoryarray=order, range=[len(order) - 0.5, -0.5], dtick=1)

    def forest(self) -> Chart:
        rows = self.rows
        chart = Chart(
            "forest",
            f"{self.measure}, cell by cell",
            x=self.measure,
            y="",
            caption=f"Whiskers are {words.percent(self.level)} intervals. " * self.has_intervals
            + "Click a point to open its analysis.",
            height=130 + 24 * len(rows),
            wide=True,
        )
        for text, colour in self.colours.items():
            shown = {
                place: (one.value, one.interval)
                for place, one in enumerate(self.findings)
                if one and one.conclusion == text and one.value is not None
            }
            values = [value for value, _ in shown.values()]
            bounds = [interval for _, interval in shown.values()]
            labels = [rows[place] for place in shown]
            places = list(shown)
            chart.intervals(
                labels, values, bounds, text, colour, horizontal=True, customdata=places
            )
        if any(one and one.is_p_value for one in self.findings):
            chart.rule(x=1 - self.level)
            chart.x_axis(range=[-0.02, 1.02])
        self._list_rows(chart)
        return chart

    def table(self) -> Table:
        rows: list[list[Any]] = [
            [
                *labels,
                _value_cell(found, self.precision),
                _interval_cell(found, self.precision),
                _dates_text(cell, _MOST_DATES_IN_A_ROW),
                Link(_outcome_text(cell), spec),
            ]
            for labels, cell, found, spec in zip(
                product(*self.labels.values()), self.cells, self.findings, self.specs, strict=True
            )
        ]
        columns = [*self.labels, self.measure, "Interval", "Dates", "Conclusion"]
        is_kept = [*[True] * (len(self.labels) + 1), self.has_intervals, self.most_dates, True]
        columns, *rows = (list(compress(line, is_kept)) for line in (columns, *rows))
        return Table("cells", "Every cell", columns, rows)


def _influence(result: SweepResult) -> Table | None:
    if len(result.influence) < 2:
        return None
    return Table(
        "influence",
        "Which choice matters most?",
        ["Choice", "Changes the conclusion", "Mean change in the figure"],
        [
            [
                setting_label(one.setting),
                Number(f"{one.changes_conclusion:.0%}", one.changes_conclusion),
                number_cell(one.mean_change, 2),
            ]
            for one in result.influence
        ],
        "Over all pairs of cells that differ in that choice alone.",
    )


def _value_cell(found: Finding | None, precision: Bounds | None) -> Number | None:
    if found is None or found.value is None:
        return None
    if found.is_p_value:
        return Number(words.p_value(found.value), found.value)
    return Number(words.estimate(found.value, precision), found.value)


def _interval_cell(found: Finding | None, precision: Bounds | None) -> Number | None:
    if found is None or found.interval is None:
        return None
    ends = (words.estimate(end, precision) for end in found.interval)
    return Number(" to ".join(ends), found.interval)


def _value_text(cell: Cell, precision: Bounds | None) -> str:
    value = _value_cell(cell.finding, precision)
    return plain(value.text) if value else "failed" if cell.error else "–" if cell.result else "…"


def _dates_text(cell: Cell, most: int) -> str:
    dates, sample = cell.finding.dates if cell.finding else [], cell.sample
    if len(dates) > most:
        return f"{len(dates)} dates"
    return ", ".join(words.when(one.date, sample) for one in dates)


def _outcome_text(cell: Cell) -> str:
    return cell.finding.conclusion if cell.finding else cell.error or "still to come"
