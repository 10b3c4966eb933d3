"""The further figures of a `saturation` result."""

import numpy as np

from analytics.saturation.shapes import Shape
from trendbreak.analyses.saturation.result import SaturationResult
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.chart_layout import Json

FORECASTS = {
    "indicator": ("With the indicator", palette.FIT, "solid"),
    "autoregression": ("AR(1)", palette.CONTRAST, "dash"),
    "robust": ("Robust device", palette.PURPLE, "dot"),
}


def _in_units(result: SaturationResult, what: str) -> str:
    return f"{what} ({result.data[0].units})" if result.data[0].units else what


def split_half(result: SaturationResult) -> Chart | None:
    if not result.steps:
        return None
    chart = Chart(
        "split-half",
        "The split-half search, step by step",
        y=[_in_units(result, step.title) for step in result.steps],
        caption="Each row offers the regression the indicators marked in grey, keeps those that "
        "pass one cut, and shows the fit with them. The last row tests what the halves kept.",
        calendar=result.sample,
        height=90 + 170 * len(result.steps),
        wide=True,
    )
    times, series = result.sample.times, result.data[0]
    row = min(series.array) - 0.12 * np.ptp(series.array)
    for panel, step in enumerate(result.steps):
        place: Json = {"panel": panel, "legend": panel == 0}
        chart.line(times, series.array, series.name, palette.series_colour(0), width=1, **place)
        chart.line(times, step.fitted, "Fit", palette.FIT, width=1.5, **place)
        marks.draw_date_set(
            chart, step.included, row, "Included", palette.GREY, panel=panel, legend=panel == 0
        )
        kept = [marks.time_of(date) for date in step.retained]
        first = panel == next((at for at, one in enumerate(result.steps) if one.retained), 0)
        place["legend"] = first
        chart.points(kept, [row] * len(kept), "Retained", palette.FIT, symbol="diamond", **place)
    return chart


def detection(result: SaturationResult) -> Chart | None:
    found = result.detection
    if found is None:
        return None
    noise = f"{words.number(found.noise, 2)} {result.data[0].units}".strip()
    chart = Chart(
        "detection",
        "Which events survive added noise",
        y="Detection frequency",
        caption=f"The share of {found.draws} copies of the record, each with white noise of "
        f"standard deviation {noise} added, in which the search puts an event at that date.",
        wide=True,
        height=280,
    )
    times, periods = result.sample.times, result.sample.periods
    at = np.flatnonzero(found.frequencies)
    chart.line(
        [x for t in at for x in (times[t], times[t], None)],
        [y for t in at for y in (0, found.frequencies[t], None)],
        "Detection frequency",
        palette.FIT,
        legend=False,
        hover=[periods[t] for t in at for _ in range(3)],
    )
    chart.x_axis(range=[times[0] - 1, times[-1] + 1])
    chart.y_axis(range=[0, 1.03], tickformat=".0%")
    return chart


def epochs(result: SaturationResult) -> Chart | None:
    composite = result.comparison.epochs if result.comparison else None
    if composite is None:
        return None
    level = words.percent(result.spec["level"])
    chart = Chart(
        "epochs",
        "The average response to an eruption",
        x=f"{result.sample.frequency.noun.capitalize()}s from the eruption",
        y=_in_units(result, "Anomaly"),
        caption=f"{composite.eruptions} listed eruptions, each measured from the five years "
        "before it, with one standard deviation among them. The designed shape is scaled to fit."
        + f" Random dates stay between the dotted lines {level} of the time, lag by lag."
        * bool(composite.chance_low),
    )
    lags, mean, colour = composite.lags, np.array(composite.mean), palette.series_colour(0)
    low, high = mean - composite.deviation, mean + composite.deviation
    chart.band(lags, low, high, "± 1 standard deviation", colour, legend=False)
    for edge in (composite.chance_low, composite.chance_high):
        if edge:
            first = edge is composite.chance_low
            chart.line(lags, edge, "Random dates", palette.GREY, width=1, dash="dot", legend=first)
    chart.line(lags, mean, "Mean", colour, width=2.5)
    passing = (shape for shape in result.shapes if shape.profile)
    for shape, dash in zip(passing, ("dash", "dashdot", "dot"), strict=False):
        path = Shape(shape.name, profile=np.array(shape.profile)).column(-lags[0], len(lags))
        chart.line(lags, path * (path @ mean) / (path @ path), shape.title, palette.FIT, dash=dash)
    return chart


def date_power(result: SaturationResult) -> Chart | None:
    events = sorted(
        (one for one in result.indicators if one.power), key=lambda one: abs(one.t or 0)
    )
    if not events:
        return None
    chart = Chart(
        "date-power",
        "How sharp the dates are",
        x=f"{result.sample.frequency.noun.capitalize()}s off the date",
        y="Chance of being significant",
        caption="The chance that a lone indicator at a wrong date passes the test (the paper's "
        "equation 24), for the strongest, the middle and the weakest event.",
    )
    shown = dict.fromkeys((len(events) - 1, len(events) // 2, 0))
    for index, colour in zip(shown, (palette.FIT, palette.CONTRAST, palette.PURPLE), strict=False):
        power = events[index].power or []
        offsets = np.arange(1 - len(power), len(power))
        name = f"{events[index].date}, t = {words.number(events[index].t or 0, 2)}"
        chart.line(offsets, [*power[:0:-1], *power], name, colour, mode="lines+markers")
    chart.y_axis(range=[-0.03, 1.05], tickformat=".0%")
    if all(len(one.power or []) <= 8 for one in events):
        chart.x_axis(dtick=1)
    return chart


def forecast(result: SaturationResult) -> Chart | None:
    if result.forecasts is None:
        return None
    values, periods, times = result.data[0].array, result.sample.periods, result.sample.times
    index = {period: t for t, period in enumerate(periods)}
    event = min(
        result.forecasts.events,
        key=lambda one: values[index[one.date]] - values[index[one.date] - 1],
    )
    chart = Chart(
        "forecast",
        f"Forecasting through {event.date}, the sharpest fall",
        y=_in_units(result, "Value"),
        caption="One-step forecasts from models fitted up to the eruption's first period.",
    )
    now = index[event.date]
    shown, ahead = slice(now - 5, now + len(event.actual) + 1), slice(now + 1, None)
    both: Json = {"mode": "lines+markers"}
    chart.line(times[shown], values[shown], "Record", palette.series_colour(0), **both)
    for key, (name, colour, dash) in FORECASTS.items():
        path = getattr(event, key)
        chart.line(times[ahead][: len(path)], path, name, colour, dash=dash, **both)
    chart.rule(x=times[now], dash="dot")
    return chart


def forecast_errors(result: SaturationResult) -> Chart | None:
    if result.forecasts is None or len(result.forecasts.events) < 2:
        return None
    events = result.forecasts.events
    chart = Chart(
        "forecast-errors",
        "Forecast errors after each eruption",
        y=_in_units(result, "Root mean squared error"),
        caption="The indicator helps where a cooling follows its shape, and can harm where none "
        "comes.",
    )
    times = [marks.time_of(event.date) for event in events]
    for (key, (name, colour, _)), symbol in zip(
        FORECASTS.items(), ("circle", "square", "diamond"), strict=True
    ):
        errors = [getattr(event.rmse, key) for event in events]
        chart.points(times, errors, name, colour, symbol=symbol, size=7)
    chart.y_axis(rangemode="tozero")
    return chart


def residuals(result: SaturationResult) -> Chart:
    chart = Chart(
        "residuals",
        "Residuals",
        y=_in_units(result, "Residual"),
        caption="Long swings call for autoregressive terms, a trend or another regressor.",
        calendar=result.sample,
    )
    left = result.data[0].array - np.array(result.fitted, dtype=float)
    chart.line(result.sample.times, left, "Residual", palette.BLUE, width=1, legend=False)
    chart.rule(y=0, dash="solid")
    return chart
