"""The three maps, and the series that was picked on them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.maps.geometry import CellCentres, Mask
from analytics.maps.outcomes import CellStatus
from trendbreak.analyses.trend_map.result import MappedCells, PickedFit, TrendMapResult
from trendbreak.presentation import palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.map_canvas import Canvas
from trendbreak.presentation.map_chart import GROUND, MapChart
from trendbreak.presentation.observed import draw_observed

_BLANKS = {
    CellStatus.EMPTY: ("No values", GROUND),
    CellStatus.CONSTANT: ("Constant", "#6c757d"),
    CellStatus.TOO_SHORT: ("Too few years", "#b5a98c"),
    CellStatus.PENDING: ("Still to come", "#b9c0c7"),
}
_NO_CHANGE = "no evidence of a change"


@dataclass(frozen=True)
class Maps:
    result: TrendMapResult

    @cached_property
    def cells(self) -> MappedCells:
        return self.result.cells

    @cached_property
    def centres(self) -> CellCentres:
        return self.result.grid.centres

    @cached_property
    def canvas(self) -> Canvas:
        return Canvas.of(self.centres, self.result.grid.is_curvilinear, self.result.spec["centre"])

    def change(self) -> Chart:
        cells = self.cells
        chart = self._begun(
            "change",
            "The change in slope",
            "The slope after each cell's best bend, less the slope before.",
        )
        change = cells.on_grid(cells["slope_after"] - cells["slope_before"])
        chart.diverging(change, self._per_decade("Change in slope"))
        return self._finished(chart, "p_break", _NO_CHANGE)

    def date(self) -> Chart:
        cells = self.cells
        chart = self._begun(
            "date",
            "The year of the change",
            "Only where a change is found. One cell's date can be decades out.",
        )
        unfound = self._unfound("p_break")
        dates = np.where(unfound, np.nan, cells.on_grid(cells["date"]))
        chart.years(dates, "Year of the change")
        chart.blanks({_NO_CHANGE.capitalize(): (unfound, "#ffffff")})
        return self._finished(chart)

    def trend(self) -> Chart:
        chart = self._begun("trend", "The trend", "The slope of one straight line in each cell.")
        chart.diverging(self.cells.on_grid(self.cells["slope"]), self._per_decade("Trend"))
        return self._finished(chart, "p_slope", "no evidence of a trend")

    def _begun(self, key: str, title: str, caption: str) -> MapChart:
        sample = self.result.sample
        title = f"{title}, {words.span(sample.start, sample.end)}"
        rate = words.percent(self.result.spec["false_discovery_rate"])
        caption += f" Finds are at a false discovery rate of {rate}, so cropping changes them."
        return MapChart(key, title, caption, self.canvas, self.centres)

    def _finished(self, chart: MapChart, p_values: str = "", hatched: str = "") -> Chart:
        status, spec = self.cells.status, self.result.spec
        if p_values and not self.result.summary.cells["pending"]:
            chart.hatch(self._unfound(p_values), hatched)
        chart.blanks({why: (status == kind, colour) for kind, (why, colour) in _BLANKS.items()})
        chart.coasts()
        if spec["box"]:
            chart.mark_box(self.canvas.outline(spec["box"].get("lat"), spec["box"].get("lon")))
        if spec["point"]:
            chart.mark_point(**spec["point"])
        return chart

    def _unfound(self, p_values: str) -> Mask:
        rate = self.result.spec["false_discovery_rate"]
        return self.cells.on_grid(~self.cells.finds(p_values, rate))

    def _per_decade(self, what: str) -> str:
        return f"{what} ({words.per_decade(self.result.units)})"


def picked_series(result: TrendMapResult, fit: PickedFit) -> Chart:
    data, years = result.data[0], result.sample.times
    chart = Chart(
        "picked",
        fit.place[0].upper() + fit.place[1:],
        y=result.name + f" ({data.units})" * bool(data.units),
        caption=_said(result, fit),
        calendar=result.sample,
        height=280,
        wide=True,
    )
    draw_observed(chart, years, data.array, "Yearly means", palette.series_colour(0))
    present = ~np.isnan(data.array)
    times, mean = years[present], data.array[present].mean()
    corners = np.array([times[0], fit.date, times[-1]])

    def through_the_mean(before: float, after: float) -> np.ndarray:
        def height(at: np.ndarray) -> np.ndarray:
            return np.where(at < fit.date, before, after) * (at - fit.date) / 10

        return mean + height(corners) - height(times).mean()

    line, bent = (fit.slope, fit.slope), (fit.slope_before, fit.slope_after)
    chart.line(corners, through_the_mean(*line), "Straight line", palette.CONTRAST, width=1.5)
    dash = "solid" if _is_found(result, fit) else "dot"
    chart.line(corners, through_the_mean(*bent), f"Best bend, {fit.date}", palette.FIT, dash=dash)
    return chart


def _is_found(result: TrendMapResult, fit: PickedFit) -> bool:
    return fit.p_break <= 1 - result.spec["level"] if fit.found is None else fit.found


def _said(result: TrendMapResult, fit: PickedFit) -> str:
    unit, p = words.per_decade(result.units), words.p_equals(fit.p_break)
    if _is_found(result, fit):
        before, after = (words.number(one, 2) for one in (fit.slope_before, fit.slope_after))
        bend = f"The slope changed around {fit.date}, from {before} to {after} {unit} ({p})."
    elif fit.p_break <= 1 - result.spec["level"]:
        bend = f"Alone, its bend would count ({p}), but among so many cells it may be chance."
    else:
        bend = f"There is no evidence that the slope changed ({p})."
    chosen = " A box drawn round what stands out flatters its p-value." * (fit.found is None)
    return (
        f"{bend} One straight line has a slope of {words.estimate(fit.slope, fit.interval)} {unit} "
        f"({words.percent(result.spec['level'])} interval {words.interval(fit.interval)}).{chosen}"
    )
