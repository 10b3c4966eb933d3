"""The figures of a `trend_ratio` result."""

import math

import numpy as np

from trendbreak.analyses.trend_ratio.result import ConfidenceSet, TrendRatioResult
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.chart_layout import Json
from trendbreak.presentation.noise import paths_chart
from trendbreak.presentation.observed import draw_observed

_RATIO = "Ratio of the trends"


def trends(result: TrendRatioResult) -> Chart:
    upper, lower = result.data
    shared_axis = upper.units == lower.units
    chart = Chart(
        "trends",
        "Both series and their trends",
        y=upper.units or "Value" if shared_axis else [*map(marks.axis_title, result.data)],
        caption="Both are shown without their seasonal cycle." * bool(result.without_season),
        calendar=result.sample,
        height=420 if shared_axis else 480,
    )
    times = result.sample.times
    for index, fitted in enumerate(np.array(result.fitted)):
        panel = 0 if shared_axis else index
        colour = palette.series_colour(index)
        if result.without_season:
            values = np.array(result.without_season[index], dtype=float)
            draw_observed(chart, times, values, result.data[index].name, colour, panel=panel)
        else:
            marks.draw_series(chart, result, index, panel)
        for period in result.periods:
            ends = [marks.time_of(period.start), marks.time_of(period.end)]
            name = f"Trend of {result.data[index].name}"
            heights = np.interp(ends, times, fitted)
            chart.line(ends, heights, name, colour, width=3, panel=panel, legend=False)
        if len(result.periods) > 1 and index == panel:
            date = result.periods[0].end
            chart.rule(
                x=marks.time_of(date),
                label=words.when(date, result.sample) * (index == 0),
                dash="dot",
                panel=panel,
            )
    return chart


def p_value_curve(result: TrendRatioResult, index: int) -> Chart:
    period, level = result.periods[index], result.spec["level"]
    curve = period.p_value_curve
    chart = Chart(
        *_named(result, index, "p-values", "The p-value of each ratio"),
        x=_RATIO,
        y="p-value",
        caption=f"Shaded: the {words.percent(level)} confidence set, where the curve is above the "
        "dashed line." + " An arrow means that it goes on for ever." * _unbounded(result, index),
    )
    low, high = curve.ratios[0], curve.ratios[-1]
    chart.line(curve.ratios, curve.p_values, "p-value", palette.FIT, legend=False)
    for start, end in period.confidence_set.ratios.stretches:
        chart.shade(max(start, low), min(end, high), palette.FIT)
    _draw_set(chart, period.confidence_set, -0.05, (low, high), "Confidence set", across=True)
    chart.rule(y=1 - level)
    if (null := result.spec["null_ratio"]) is not None:
        chart.rule(x=null, label=f"Tested: {null:g}", colour=palette.CONTRAST)
    margin = 0.02 * (high - low)
    chart.x_axis(range=[low - margin, high + margin])
    chart.y_axis(range=[-0.1, 1.12], tickvals=[0, 0.25, 0.5, 0.75, 1])
    return chart


def noise_paths(result: TrendRatioResult) -> Chart | None:
    chart = paths_chart(result, result.slow_noise)
    if chart is not None:
        upper, lower = (one.name for one in result.data)
        ratio = result.periods[-1].iv
        what = lower if ratio is None else f"{upper} less {words.number(ratio)} times {lower}"
        chart.caption = f"The residuals are those of {what}. {chart.caption}"
    return chart


def slope_plane(result: TrendRatioResult, index: int) -> Chart | None:
    """Only the paper's noise, which is the same for every ratio, gives an ellipse."""
    if result.slow_noise:
        return None
    period = result.periods[index]
    upper, lower = result.data
    wedge = period.confidence_set.shape != "whole_line"
    chart = Chart(
        *_named(result, index, "slopes", "The two slopes"),
        x=f"Denominator's slope ({words.per_decade(lower.units)})",
        y=f"Numerator's slope ({words.per_decade(upper.units)})",
        caption="A ratio is a line through the origin. The set holds every line that touches the "
        "ellipse" + (": the shaded wedge." if wedge else ", and this ellipse holds the origin."),
    )
    turn = np.linspace(0, 2 * np.pi, 121)
    x, y = (
        own.slope + (own.interval[1] - own.slope) * np.cos(turn - lag)
        for own, lag in (
            (period.denominator, 0),
            (period.numerator, math.acos(period.slope_correlation)),
        )
    )
    x_range, y_range = _with_origin(x.min(), x.max()), _with_origin(y.min(), y.max())
    size = np.array([np.ptp(x_range), np.ptp(y_range)])
    if wedge:
        # Angles in the plot's own proportions, measured from the direction of the estimate.
        centre = complex(period.denominator.slope / size[0], period.numerator.slope / size[1])
        angles = np.angle((x / size[0] + 1j * y / size[1]) * centre.conjugate())
        arc = 3 * np.exp(1j * (np.angle(centre) + np.linspace(angles.min(), angles.max(), 9)))
        outline = np.concatenate([[0], arc, [0], -arc, [0]])
        fill: Json = {"fill": "toself", "fillcolor": palette.translucent(palette.FIT, 0.14)}
        across, up = outline.real * size[0], outline.imag * size[1]
        chart.line(across, up, "Ratios in the set", palette.FIT, width=0, hoverinfo="skip", **fill)
    chart.line(x, y, "Confidence ellipse", palette.FIT)
    estimate = [period.denominator.slope], [period.numerator.slope]
    chart.points(*estimate, "Estimate", palette.FIT, legend=False)
    if (null := result.spec["null_ratio"]) is not None:
        line = np.multiply(x_range, null)
        chart.line(x_range, line, f"Tested: {null:g}", palette.CONTRAST, width=1.25, dash="dash")
    chart.x_axis(range=x_range, zeroline=True, zerolinecolor=palette.GREY)
    chart.y_axis(range=y_range, zeroline=True, zerolinecolor=palette.GREY)
    return chart


def across_bandwidths(result: TrendRatioResult, index: int) -> Chart | None:
    period = result.periods[index]
    if not period.across_bandwidths:
        return None
    chart = Chart(
        *_named(result, index, "bandwidths", "The papers' set at other bandwidths"),
        x="Bandwidth as a share of the sample, b",
        y=_RATIO,
        caption="A wider bandwidth allows for more persistent noise, at the cost of a wider set. "
        "The coloured bar is the chosen bandwidth's. An arrow runs off the plot.",
    )
    ratios = period.p_value_curve.ratios
    margin = 0.5 * (ratios[-1] - ratios[0]) * (not _unbounded(result, index))
    low, high = ratios[0] - margin, ratios[-1] + margin
    for row in period.across_bandwidths:
        colour = palette.FIT if row.b == result.bandwidth.b else palette.GREY
        _draw_set(chart, row.confidence_set, row.b, (low, high), f"b = {row.b:.3g}", colour=colour)
    if (null := result.spec["null_ratio"]) is not None:
        chart.rule(y=null, colour=palette.CONTRAST)
    chart.x_axis(type="log", tickvals=[0.001, 0.01, 0.03, 0.1, 0.3, 1])
    chart.y_axis(range=[low - 0.04 * (high - low), high + 0.04 * (high - low)])
    return chart


def _draw_set(
    chart: Chart,
    found: ConfidenceSet,
    place: float,
    shown: tuple[float, float],
    name: str,
    *,
    colour: str = palette.FIT,
    across: bool = False,
) -> None:
    """Bars at `place`, with an arrowhead wherever one leaves the `shown` range of ratios."""
    heads = ("triangle-left", "triangle-right") if across else ("triangle-down", "triangle-up")
    for stretch in found.ratios.stretches:
        ends = np.clip(stretch, *shown).tolist()
        if stretch[0] <= shown[1] and stretch[1] >= shown[0]:
            sizes = [12 * (end != true) for end, true in zip(ends, stretch, strict=True)]
            marker = {"symbol": heads, "size": sizes, "color": colour, "opacity": 1}
            x, y = (ends, [place] * 2) if across else ([place] * 2, ends)
            style: Json = {"mode": "lines+markers", "marker": marker | {"line": {"width": 0}}}
            chart.line(x, y, name, colour, width=4, legend=False, **style)


def _named(result: TrendRatioResult, index: int, key: str, title: str) -> tuple[str, str]:
    if len(result.periods) == 1:
        return key, title
    period = result.periods[index]
    return f"{key}-{index + 1}", f"{title}, {words.span(period.start, period.end, result.sample)}"


def _unbounded(result: TrendRatioResult, index: int) -> bool:
    return result.periods[index].confidence_set.shape != "interval"


def _with_origin(low: float, high: float) -> list[float]:
    low, high = min(low, 0), max(high, 0)
    margin = 0.12 * (high - low) or 1.0
    return [low - margin, high + margin]
