"""The figures of a `trend` result."""

from statistics import NormalDist

import numpy as np

from analytics.arrays import Floats
from analytics.long_run_variance import autocorrelations
from trendbreak.analyses.trend.result import Break, TrendResult
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.observed import draw_observed
from trendbreak.presentation.strays import mark_strays
from trendbreak.results import Result

_SETS = "Bars on the time axis are the dates' confidence sets."
_SEASON = "Click the legend to show the series with or without its season."


def fit(result: TrendResult) -> Chart:
    title, times = "The series and its segmented trend", result.sample.times
    chart = trend_chart(result, result.breaks, "trend", title, _SEASON * bool(result.season))
    if result.band:
        name = f"{_kind(result)}{words.percent(result.spec['level'])} band"
        chart.band(times, result.band.low, result.band.high, name, palette.FIT)
    draw_values(chart, result, result.season, result.outliers)
    chart.line(times, result.fitted, "Trend", palette.FIT, width=2.5)
    draw_breaks(chart, result, result.breaks)
    return chart


def trend_chart(result: Result, breaks: list[Break], key: str, title: str, caption: str) -> Chart:
    """With a strip under it for the dates' sets, if there are any."""
    sets, value_axis = (
        sum(bool(one.confidence_set) for one in breaks),
        marks.axis_title(result.data[0]),
    )
    return Chart(
        key,
        title,
        y=[value_axis, ""] if sets else value_axis,
        shares=[1, 0.035 * (sets + 1)] if sets else None,
        caption=f"{caption} {_SETS * bool(sets)}".strip(),
        calendar=result.sample,
        height=440,
    )


def draw_values(
    chart: Chart, result: Result, season: list[float] | None, outliers: list[str]
) -> None:
    series, times, colour = result.data[0], result.sample.times, palette.series_colour(0)
    adjusted = np.subtract(series.array, season or 0.0)
    if season is None:
        marks.draw_series(chart, result)
    else:
        pale = palette.translucent(colour, 0.3)
        draw_observed(chart, times, series.array, "With its season", pale)
        errors = None if series.errors is None else np.array(series.errors, dtype=float)
        draw_observed(chart, times, adjusted, "Without it", colour, errors=errors)
    mark_strays(chart, result.sample, adjusted, outliers)


def draw_breaks(chart: Chart, result: Result, breaks: list[Break]) -> None:
    times = result.sample.times
    crowded = np.any(np.diff([marks.time_of(one.date) for one in breaks]) < 0.12 * np.ptp(times))
    for index, found in enumerate(breaks):
        when, text = marks.time_of(found.date), words.when(found.date, result.sample)
        chart.rule(x=when, dash="dot")
        drop = -16 * (index % 3) * bool(crowded)
        side = "right" if times[-1] - when < 0.1 * np.ptp(times) else "left"
        chart.label(when, 1, text, yref="y domain", yanchor="top", xanchor=side, yshift=drop)
    sets = [found.confidence_set for found in breaks if found.confidence_set]
    name = f"{words.percent(result.spec['level'])} date set"
    for row, dates in enumerate(sets):
        marks.draw_date_set(chart, dates, row, name, panel=1, legend=row == 0)
    if sets:
        marks.as_strip(chart, 1, len(sets))


def date_profiles(result: TrendResult) -> Chart | None:
    sample = result.sample
    profiles = [(words.when(one.date, sample), one.profile) for one in result.breaks if one.profile]
    if not profiles:
        return None
    chart = Chart(
        "date-profiles",
        "How well each other date fits",
        y=[f"LR, {date}" for date, _ in profiles] if len(profiles) > 1 else "Likelihood ratio",
        caption="The likelihood ratio (LR) is 0 at the estimate. Dates under the dashed line, "
        "the bootstrap's critical value, form the confidence set.",
        calendar=sample,
        height=max(340, 90 * len(profiles)),
    )
    for panel, (date, profile) in enumerate(profiles):
        first = int(np.abs(sample.times - marks.time_of(profile.start)).argmin())
        times = sample.times[first : first + len(profile.ratios)]
        chart.line(
            times, profile.ratios, f"Break at {date}", palette.FIT, panel=panel, legend=False
        )
        if profile.critical_value:
            chart.rule(y=profile.critical_value, panel=panel)
            chart.y_axis(panel, range=[0, 3 * profile.critical_value])
    return chart


def slopes(result: TrendResult) -> Chart:
    level = words.percent(result.spec["level"])
    unit = words.slope_unit(result.data[0].units, result.sample)
    chart = Chart(
        "slopes",
        "Slope by segment",
        y=f"Slope ({unit.label})",
        calendar=result.sample,
        caption=f"Shaded: {_kind(result)}{level} intervals that allow for any estimated dates."
        if any(segment.interval for segment in result.segments)
        else "",
    )
    for segment in result.segments:
        ends = [marks.time_of(segment.start), marks.time_of(segment.end)]
        name = words.span(segment.start, segment.end, result.sample)
        if segment.interval:
            low, high = np.multiply(segment.interval, unit.factor)
            chart.band(ends, [low] * 2, [high] * 2, f"{name}, interval", palette.FIT, legend=False)
        chart.line(
            ends, [segment.slope * unit.factor] * 2, name, palette.FIT, width=2.5, legend=False
        )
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
    times, colour = result.sample.times, palette.series_colour(0)
    draw_observed(chart, times, _residuals(result), "Residual", colour, legend=False)
    chart.rule(y=0, dash="solid")
    return chart


def residual_autocorrelation(result: TrendResult) -> Chart:
    count, frequency = result.sample.observations, result.sample.frequency
    lags = max(min(max(20, 3 * frequency), count // 3), 1)
    chart = Chart(
        "autocorrelation",
        "Autocorrelation of the residuals",
        x=f"Lag ({'observations' if result.sample.irregular_times else frequency.noun + 's'})",
        y="Autocorrelation",
        caption="Uncorrelated noise would mostly stay between the dashed lines.",
    )
    values = autocorrelations(np.nan_to_num(_residuals(result)), lags)
    colour = palette.series_colour(0)
    chart.bars(np.arange(1, lags + 1), values, "Autocorrelation", colour, legend=False)
    bound = NormalDist().inv_cdf((1 + result.spec["level"]) / 2) / count**0.5
    chart.rule(y=bound)
    chart.rule(y=-bound)
    return chart


def _kind(result: TrendResult) -> str:
    exact = result.slow_noise and (result.spec["dates"] or not result.breaks)
    return "" if result.spec["draws"] or exact else "approximate "


def _residuals(result: TrendResult) -> Floats:
    return result.data[0].array - np.add(result.fitted, result.season or 0.0)
