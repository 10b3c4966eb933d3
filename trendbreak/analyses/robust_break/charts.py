"""The figures of a `robust_break` result."""

import numpy as np

from analytics.robust_break.models import PARAMETERS, STATISTICS, Statistic, TestName
from trendbreak.analyses.robust_break import names
from trendbreak.analyses.robust_break.result import Coefficient, RobustBreakResult
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart

COLOURS: dict[TestName, str] = {
    "union": palette.series_colour(0),
    "w": palette.GREEN,
    "ps": palette.FIT,
    "psw": palette.PURPLE,
}
_SYMBOLS: dict[Statistic, str] = {"w": "square", "ps": "circle", "psw": "diamond"}
_DASHES: dict[TestName, str] = {"union": "dashdot", "w": "dash", "ps": "solid", "psw": "dot"}
_WIDEST_SHOWN = 4  # times the narrowest interval of the same coefficient
_ESTIMATED = "The intervals are widened because the date was estimated."


def fit(result: RobustBreakResult) -> Chart:
    series, times = result.data[0], result.sample.times
    chart = Chart(
        "fit",
        "The series and its trend, with and without a shift",
        y=marks.axis_title(series),
        caption="The dotted line marks the last period before the shift.",
        calendar=result.sample,
        height=420,
    )
    marks.draw_series(chart, result)
    line = np.polynomial.Polynomial.fit(times, series.array, 1)(times)
    chart.line(times, line, "No shift", palette.CONTRAST, dash="dash")
    when = marks.time_of(result.date)
    x, y = times, np.array(result.fitted)
    if result.spec["model"] != "slope":  # a gap, so that the jump is not drawn as a steep slope
        after = result.sample.periods.index(result.date) + 1
        x, y = np.insert(x, after, np.nan), np.insert(y, after, np.nan)
    chart.line(x, y, "With a shift", palette.FIT, width=2.5)
    chart.rule(x=when, dash="dot")
    side = "right" if when > times.mean() else "left"
    chart.label(
        when,
        1,
        words.when(result.date, result.sample),
        yref="y domain",
        yanchor="top",
        xanchor=side,
    )
    return chart


def along_dates(result: RobustBreakResult) -> Chart | None:
    if not result.paths:
        return None
    one_sided = result.named_test.alternative != "two_sided"
    titles = names.T_NAMES if one_sided else names.STATISTIC_NAMES
    chart = Chart(
        "statistics-by-date",
        "The statistics at each candidate date",
        y=[titles[path.name] for path in result.paths],
        caption=f"A Sup test rejects at {words.percent(1 - result.spec['level'])} if its curve "
        "crosses the dashed critical line. PS and PSW are scaled by exp(−bJ)."
        + " The union asks for somewhat more."
        * (result.named_test.name == "union"),
        height=420,
    )
    for panel, path in enumerate(result.paths):
        times = marks.time_of(path.start) + np.arange(len(path.values)) / result.sample.frequency
        first = result.sample.periods.index(path.start)
        periods = result.sample.periods[first : first + len(times)]
        chart.line(
            times,
            path.values,
            titles[path.name],
            COLOURS[path.name],
            panel=panel,
            legend=False,
            hover=periods,
            mode="lines" if len(times) > 1 else "markers",
        )
        chart.rule(y=path.critical_value, panel=panel)
        low, high = (end(0, path.critical_value, *path.values) for end in (min, max))
        chart.y_axis(panel, range=[1.15 * low, 1.15 * high], nticks=4)
    return chart


def intervals(result: RobustBreakResult, kind: str) -> Chart | None:
    """The three statistics' intervals side by side, for the "level"s or the "slope"s."""
    model, series = result.spec["model"], result.data[0]
    if model not in (kind, "both"):
        return None
    parameters = [name for name in PARAMETERS[model] if name.startswith(kind)]
    found = [one for one in result.intervals if one.parameter in parameters]
    low, high = _range_shown(found)
    sides = [one for one in found if not one.parameter.endswith("shift")]
    if high - low > _WIDEST_SHOWN * np.ptp(_range_shown(sides)):  # far from 0, the shift is apart
        found, parameters = sides, parameters[:-1]
        low, high = _range_shown(sides)
    cut = any(
        not (ends := names.shown(one).interval) or ends[0] < low or ends[1] > high for one in found
    )
    noun = "Growth" if kind == "slope" and series.logged else kind.title()
    units = names.units_of(kind, series.units, series.logged)
    chart = Chart(
        f"{kind}-intervals",
        f"{noun}, with {words.percent(result.spec['level'])} intervals",
        x="",
        y=f"{noun} ({units})" if units else noun,
        caption=("The date is taken as known." if result.spec["date"] else _ESTIMATED)
        + " Intervals that reach the edge run off the chart: see the table." * cut,
        height=420,
    )
    for offset, statistic in zip((-0.2, 0, 0.2), STATISTICS, strict=True):
        own = [names.shown(one) for one in found if one.name == statistic]
        places = np.arange(len(own)) + offset
        chart.intervals(
            places,
            [one.estimate for one in own],
            [one.interval for one in own],
            names.STATISTIC_NAMES[statistic],
            COLOURS[statistic],
            symbol=_SYMBOLS[statistic],
            hover=[names.label_of(name, model, series.logged) for name in parameters],
        )
        for place, one in zip(places, own, strict=True):
            if one.interval is None:
                chart.rule(x=float(place), colour=COLOURS[statistic], dash="solid")
    labels = [names.label_of(name, model, series.logged) for name in parameters]
    chart.x_axis(
        tickvals=list(range(len(labels))),
        ticktext=[label.replace(" at ", "<br>at ") for label in labels],
        tickangle=0,
        range=[-0.5, len(labels) - 0.5],
    )
    chart.y_axis(range=[low, high])
    chart.rule(y=0, dash="solid")
    return chart


def _range_shown(found: list[Coefficient]) -> tuple[float, float]:
    """Every estimate, and every interval that would not dwarf its rivals."""
    ends: list[float] = []
    for parameter in {one.parameter for one in found}:
        rivals = [names.shown(one) for one in found if one.parameter == parameter]
        bounded = [one.interval for one in rivals if one.interval]
        narrowest = min(high - low for low, high in bounded)
        ends += [one.estimate for one in rivals]
        ends += [
            end for pair in bounded for end in pair if np.ptp(pair) <= _WIDEST_SHOWN * narrowest
        ]
    margin = 0.08 * (max(ends) - min(ends))
    return min(ends) - margin, max(ends) + margin


def power(result: RobustBreakResult) -> Chart | None:
    if result.power is None:
        return None
    chart = Chart(
        "power",
        "Power in noise like this",
        x="True shift, as a multiple of the fitted one",
        y="Rejections (%)",
        caption=f"From {words.plural(result.spec['draws'], 'series', 'series')} with "
        f"{'slow' if result.slow_noise else 'autoregressive'} noise fitted to the residuals. At 0 "
        "the curves show false alarms. The "
        "fitted shift may overstate the true one, so this compares the tests and adds no evidence.",
        height=420,
    )
    for name, rates in result.power.rates.items():
        chart.line(
            result.power.multiples,
            100 * np.array(rates),
            "Union" if name == "union" else names.TEST_NAMES[name],
            COLOURS[name],
            dash=_DASHES[name],
        )
    chart.rule(x=1, dash="dot")
    chart.y_axis(range=[-2, 102])
    return chart
