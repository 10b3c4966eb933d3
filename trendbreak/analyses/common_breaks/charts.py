"""The figures of a `common_breaks` result. `extra_break` shares the panels and the histogram."""

from collections.abc import Iterator, Sequence

import numpy as np

from trendbreak.analyses.common_breaks.result import Bootstrap, Break, CommonBreaksResult
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.chart_layout import Json
from trendbreak.presentation.noise import paths_chart
from trendbreak.results import Result, SlowNoiseSummary

Curves = tuple[str, Sequence[Sequence[float]]]
"""A fit's name, and its values for each series."""


def panels(result: Result, title: str, caption: str, fit: Curves, null: Curves) -> Chart:
    """A panel for each series over one time axis, with two fits."""
    count, times = len(result.data), result.sample.times
    chart = Chart(
        "fits",
        title,
        y=[series.units or "Value" for series in result.data],
        caption=caption,
        calendar=result.sample,
        height=max(420 if count == 1 else 470, 80 + 130 * count),
    )
    for panel, series in enumerate(result.data):
        width, colour = 1.5 if len(times) <= 400 else 0.8, palette.series_colour(panel)
        chart.line(
            times, series.values, series.name, colour, width=width, panel=panel, legend=False
        )
        for (name, values), tone, dash in (
            (fit, palette.FIT, "solid"),
            (null, palette.CONTRAST, "dash"),
        ):
            shown: Json = {"panel": panel, "legend": panel == 0, "legendgroup": name}
            chart.line(times, values[panel], name, tone, dash=dash, **shown)
        corner: Json = {"xref": "x domain", "xanchor": "left", "yanchor": "top", "panel": panel}
        low, high = _range(result, panel, fit, null)
        chart.label(0.005, high + 0.16 * (high - low), series.name, **corner)
    return chart


def mark_breaks(chart: Chart, result: Result, breaks: Sequence[Break], *fits: Curves) -> None:
    """Under each series, its dates with their confidence sets or normal intervals."""
    level, told = words.percent(result.spec["level"]), False
    for panel in range(len(result.data)):
        low, high = _range(result, panel, *fits)
        own = [one for one in breaks if one.series == panel]
        row = low
        for one in own:
            row -= 0.11 * (high - low)
            dates, name = _uncertainty(result, one)
            if dates:
                pale = palette.translucent(palette.FIT, 0.3)
                shown: Json = {"panel": panel, "legend": not told, "width": 15}
                marks.draw_date_set(chart, dates, row, f"{level} {name}", pale, **shown)
                told = True
            when = marks.time_of(one.date)
            chart.points([when], [row], one.date, palette.FIT, size=7, panel=panel, legend=False)
            _label_date(chart, result, one.date, dates, row, panel)
        chart.y_axis(panel, range=[row - 0.08 * (high - low), high + 0.16 * (high - low)])
    times = result.sample.times
    chart.x_axis(range=[times[0] - 0.01 * np.ptp(times), times[-1] + 0.01 * np.ptp(times)])


def fits(result: CommonBreaksResult) -> Chart:
    free, null = ("Free dates", result.fitted), ("Under the hypothesis", result.restricted_fitted)
    caption = "Under each series: its free dates, with their uncertainty."
    chart = panels(result, "The series with free and restricted trends", caption, free, null)
    mark_breaks(chart, result, result.breaks, free, null)
    return chart


def surface(result: CommonBreaksResult) -> Chart | None:
    if (found := result.surface) is None:
        return None
    first, second = result.breaks[found.first], result.breaks[found.second]
    x, y = ([marks.time_of(d) for d in dates] for dates in (found.first_dates, found.second_dates))
    level, top = words.percent(result.spec["level"]), 4 * max(found.critical_value, 1)
    chart = Chart(
        "surface",
        "How well each pair of dates fits",
        x=_capital(first.name),
        y=_capital(second.name),
        caption="The likelihood ratio (LR) is 0 at the estimate, and the darkest shade stands for "
        f"{words.number(top, 2)} or more. Any other dates are estimated again for each pair.",
        height=420,
    )
    chart.surface(x, y, found.ratios, "LR", zmin=0, zmax=top, reversescale=True)
    edge = _outline(x, y, np.array(found.ratios, dtype=float) <= found.critical_value + 1e-4)
    chart.line(*edge, f"{level} region", palette.FIT, hoverinfo="skip")
    if (ends := [max(x[0], y[0]), min(x[-1], y[-1])]) == sorted(ends):
        chart.line(ends, ends, "Common dates", palette.SKY, dash="dash", width=1.5)
    at = [marks.time_of(first.date)], [marks.time_of(second.date)]
    chart.points(*at, "Estimate", palette.FIT, symbol="x")
    half = 0.5 / result.sample.frequency
    chart.x_axis(range=[x[0] - half, x[-1] + half])
    chart.y_axis(range=[y[0] - half, y[-1] + half], showgrid=False)
    return chart


def lag_profile(result: CommonBreaksResult) -> Chart | None:
    if (lag := result.lag) is None:
        return None
    first, second = result.breaks[lag.first].name, result.breaks[lag.second].name
    chart = Chart(
        "lag",
        "Which lags fit the data?",
        x=f"Lag ({result.sample.frequency.noun}s)",
        y="Likelihood ratio",
        caption=f"The lag is how long {second} comes after {first}. The shaded lags, whose ratio "
        "lies under the bootstrap's critical value, form the confidence set.",
        height=420,
    )
    members = np.array(lag.confidence_set)
    for stretch in np.split(members, np.flatnonzero(np.diff(members) > 1) + 1):
        chart.shade(float(stretch[0] - 0.5), float(stretch[-1] + 0.5), palette.FIT)
    chart.line(lag.lags, lag.ratios, "Likelihood ratio", palette.FIT)
    chart.line(lag.lags, lag.critical_values, "Critical value", palette.GREY, dash="dash")
    if lag.lags[0] <= 0 <= lag.lags[-1]:
        chart.rule(x=0, label="Common date", colour=palette.CONTRAST, dash="dot")
    chart.y_axis(range=[0, 1.6 * max(*lag.critical_values, 1)])
    return chart


def distribution(result: Result, bootstrap: Bootstrap | None, observed: float) -> Chart | None:
    if bootstrap is None:
        return None
    chart = Chart(
        "bootstrap",
        "The statistic beside its bootstrap distribution",
        x="Likelihood ratio",
        y="Share of draws",
        caption="The draws come from data in which the null hypothesis is true. The p-value is the "
        "share at or beyond the observed statistic.",
    )
    marks.draw_histogram(chart, bootstrap.ratios, "Draws")
    top = 1.05 * max(chart.traces[0]["y"])
    alpha = words.percent(1 - result.spec["level"])
    chart.line([observed] * 2, [0, top], f"Observed, {words.number(observed)}", palette.FIT)
    critical = [bootstrap.critical_value] * 2
    chart.line(critical, [0, top], f"{alpha} critical value", palette.CONTRAST, dash="dash")
    return chart


def noise_paths(result: Result, summaries: Sequence[SlowNoiseSummary], of: str) -> Iterator[Chart]:
    for index, summary in enumerate(summaries):
        if chart := paths_chart(result, summary, index):
            chart.title += f": {result.data[index].name}" * (len(summaries) > 1)
            chart.caption = f"The residuals are those {of}. {chart.caption}"
            yield chart


def _label_date(
    chart: Chart, result: Result, date: str, dates: list[str], row: float, panel: int
) -> None:
    """Beside the date's dot, or past the end of its bar where that is too short to hold it."""
    times, when = result.sample.times, marks.time_of(date)
    side = -1 if when > np.quantile(times, 0.8) else 1
    distances = (side * (marks.time_of(other) - when) for other in dates)
    reach = max((one for one in distances if one >= 0), default=0)
    place = when + side * reach if reach < 0.08 * np.ptp(times) else when
    anchor = "left" if side > 0 else "right"
    chart.label(place, row, date, panel=panel, xanchor=anchor, xshift=6 * side)


def _uncertainty(result: Result, one: Break) -> tuple[list[str], str]:
    if one.confidence_set or not one.normal_interval:
        return one.confidence_set or [], "date set"
    periods = result.sample.periods
    first, last = map(periods.index, one.normal_interval)
    return periods[first : last + 1], "normal interval"


def _range(result: Result, panel: int, *fits: Curves) -> tuple[float, float]:
    values = np.array([result.data[panel].values, *(curves[panel] for _, curves in fits)])
    return float(values.min()), float(values.max())


def _outline(
    x: list[float], y: list[float], inside: np.ndarray
) -> tuple[list[float | None], list[float | None]]:
    """The borders of the cells that are inside. A contour would cut corners off a thin region."""

    def borders(centres: list[float]) -> list[float]:
        padded = np.pad(centres, 1, "reflect", reflect_type="odd")
        return ((padded[1:] + padded[:-1]) / 2).tolist()

    across, up, padded = borders(x), borders(y), np.pad(inside, 1)
    xs: list[float | None] = []
    ys: list[float | None] = []
    for row, column in np.argwhere(np.diff(padded, axis=0)[:, 1:-1]):
        xs, ys = [*xs, across[column], across[column + 1], None], [*ys, up[row], up[row], None]
    for row, column in np.argwhere(np.diff(padded, axis=1)[1:-1]):
        xs, ys = [*xs, across[column], across[column], None], [*ys, up[row], up[row + 1], None]
    return xs, ys


def _capital(name: str) -> str:
    bare = name.removeprefix("the ")
    return bare[0].upper() + bare[1:]
