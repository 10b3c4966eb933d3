"""The figures of a `trend` result."""

from statistics import NormalDist

import numpy as np

from analytics.arrays import Floats
from analytics.long_run_variance import autocorrelations
from trendbreak.analyses.trend.result import TrendResult
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart


def fit(result: TrendResult) -> Chart:
    level = words.percent(result.spec["level"])
    sets = [found.confidence_set for found in result.breaks if found.confidence_set]
    value_axis = marks.axis_title(result.data[0])
    chart = Chart(
        "trend",
        "The series and its segmented trend",
        y=[value_axis, ""] if sets else value_axis,
        shares=[1, 0.035 * (len(sets) + 1)] if sets else None,
        caption="Bars on the time axis are the dates' confidence sets." if sets else "",
        calendar=result.sample,
        height=440,
    )
    times = result.sample.times
    if result.band:
        chart.band(
            times, result.band.low, result.band.high, f"{_kind(result)}{level} band", palette.FIT
        )
    marks.draw_series(chart, result)
    chart.line(times, result.fitted, "Trend", palette.FIT, width=2.5)
    for index, found in enumerate(result.breaks):
        when = marks.time_of(found.date)
        chart.rule(x=when, dash="dot")
        drop = -16 * (index % 2) if len(result.breaks) > 3 else 0
        chart.label(
            when, 1, found.date, yref="y domain", yanchor="top", xanchor="left", yshift=drop
        )
    for row, dates in enumerate(sets):
        marks.draw_date_set(chart, dates, row, f"{level} date set", panel=1, legend=row == 0)
    if sets:
        marks.as_strip(chart, 1, len(sets))
    return chart


def date_profiles(result: TrendResult) -> Chart | None:
    profiles = [(found.date, found.profile) for found in result.breaks if found.profile]
    if not profiles:
        return None
    chart = Chart(
        "date-profiles",
        "How well each other date fits",
        y=[f"LR, {date}" for date, _ in profiles] if len(profiles) > 1 else "Likelihood ratio",
        caption="The likelihood ratio (LR) is 0 at the estimate. Dates under the dashed line, "
        "the bootstrap's critical value, form the confidence set.",
        height=max(340, 90 * len(profiles)),
    )
    for panel, (date, profile) in enumerate(profiles):
        offsets = np.arange(len(profile.ratios)) / result.sample.frequency
        times = marks.time_of(profile.start) + offsets
        chart.line(
            times, profile.ratios, f"Break at {date}", palette.FIT, panel=panel, legend=False
        )
        if profile.critical_value:
            chart.rule(y=profile.critical_value, panel=panel)
            chart.y_axis(panel, range=[0, 3 * profile.critical_value])
    return chart


def slopes(result: TrendResult) -> Chart:
    level = words.percent(result.spec["level"])
    chart = Chart(
        "slopes",
        "Slope by segment",
        y=f"Slope ({words.per_decade(result.data[0].units)})",
        caption=f"Shaded: {_kind(result)}{level} intervals that allow for any estimated dates."
        if any(segment.interval for segment in result.segments)
        else "",
    )
    for segment in result.segments:
        ends = [marks.time_of(segment.start), marks.time_of(segment.end)]
        name = words.span(segment.start, segment.end)
        if segment.interval:
            low, high = segment.interval
            chart.band(ends, [low] * 2, [high] * 2, f"{name}, interval", palette.FIT, legend=False)
        chart.line(ends, [segment.slope] * 2, name, palette.FIT, width=2.5, legend=False)
    chart.rule(y=0, dash="solid")
    return chart


def residuals(result: TrendResult) -> Chart:
    units = result.data[0].units
    chart = Chart(
        "residuals",
        "Residuals",
        y=f"Residual ({units})" if units else "Residual",
        caption="Long swings are serial correlation, or a change that the trend misses.",
        calendar=result.sample,
    )
    colour = palette.series_colour(0)
    chart.line(result.sample.times, _residuals(result), "Residual", colour, width=1, legend=False)
    chart.rule(y=0, dash="solid")
    return chart


def residual_autocorrelation(result: TrendResult) -> Chart:
    count, frequency = result.sample.observations, result.sample.frequency
    lags = max(min(max(20, 3 * frequency), count // 3), 1)
    chart = Chart(
        "autocorrelation",
        "Autocorrelation of the residuals",
        x=f"Lag ({frequency.noun}s)",
        y="Autocorrelation",
        caption="Uncorrelated noise would mostly stay between the dashed lines.",
    )
    values = autocorrelations(_residuals(result), lags)
    colour = palette.series_colour(0)
    chart.bars(np.arange(1, lags + 1), values, "Autocorrelation", colour, legend=False)
    bound = NormalDist().inv_cdf((1 + result.spec["level"]) / 2) / count**0.5
    chart.rule(y=bound)
    chart.rule(y=-bound)
    return chart


def _kind(result: TrendResult) -> str:
    return "" if result.spec["draws"] else "approximate "


def _residuals(result: TrendResult) -> Floats:
    return np.subtract(result.data[0].array, result.fitted)
