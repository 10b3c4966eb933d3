"""The method's own view, with the truth drawn over its main figure."""

from trendbreak.analyses.playground.result import PlaygroundResult
from trendbreak.presentation import marks, palette
from trendbreak.presentation.chart_layout import Json
from trendbreak.presentation.view import View
from trendbreak.results import Result


def present(result: PlaygroundResult) -> View:
    view = Result.from_dict(result.answer).view()
    main = view.charts[0]
    main.calendar = None  # the sliders set the sample here, not a drag across the plot
    stacked = result.spec["method"] == "common_breaks"
    for index, signal in enumerate(result.signals):
        place: Json = {"panel": index if stacked else 0, "legend": index == 0}
        main.line(result.sample.times, signal, "Truth", palette.INK, dash="dash", **place)
    if result.true_date:
        when = [marks.time_of(result.true_date)]
        height = [result.signals[0][result.sample.periods.index(result.true_date)]]
        main.points(when, height, "True date", palette.INK, symbol="diamond", size=11)
    for chart in view.charts:
        chart.source = "Simulated data"
    return view
