"""The view of an `extra_break` result."""

import numpy as np

from analytics.draws import simulated_p_value
from trendbreak.analyses.common_breaks import charts, tables
from trendbreak.analyses.common_breaks.present import MODEL, with_noise
from trendbreak.analyses.extra_break.result import ExtraBreakResult
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.citations import KIM_OKA_ESTRADA_PERRON
from trendbreak.presentation.table import Table, number_cell, p_cell
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[MODEL, "LR = T max_{h} (log |Σ(k)| − log |Σ(k, h)|)"],
    paragraphs=[
        "The null hypothesis gives each series its stated number of breaks, at the dates k that "
        "fit the system best. With those held, one more break is tried at every date h that the "
        "trimming allows. Other series sharpen the test where their noise is correlated with that "
        "of the series in question.",
        "The statistic's distribution depends on the dates and on the noise, so its p-value comes "
        "from a bootstrap: the null's trends, plus simulated noise, with every date searched "
        "again in every draw, by a local search where they have many combinations. The test is "
        "two-sided, so it looks for a slowdown and a speed-up alike.",
    ],
    citation=KIM_OKA_ESTRADA_PERRON,
)


def present(result: ExtraBreakResult) -> View:
    return view_of(
        result,
        [
            _fits(result),
            _paths(result),
            charts.distribution(result, result.bootstrap, result.statistic),
            *charts.noise_paths(result, result.slow_noise, "without the extra break"),
        ],
        [_candidates(result), tables.slopes(result, result.breaks, "Slopes with the extra break")],
        with_noise(ACCOUNT, result),
        "We fitted joined linear trends, and tested for one more change of slope, at an unknown "
        "date, by the bootstrap likelihood-ratio test of Kim et al. (2017, Section 4).",
    )


def _fits(result: ExtraBreakResult) -> Chart:
    wider, null = ("With one more break", result.fitted), ("Without it", result.null_fitted)
    caption = "Under each series: its break dates. The dotted line marks the extra one."
    chart = charts.panels(
        result, "The series with and without one more break", caption, wider, null
    )
    charts.mark_breaks(chart, result, result.breaks, wider, null)
    chart.rule(x=marks.time_of(result.date), dash="dot", panel=result.equation)
    chart.layout["shapes"][-1]["y1"] = 0.86  # stop short of the series' name
    return chart


def _paths(result: ExtraBreakResult) -> Chart:
    chart = Chart(
        "statistic",
        "The evidence, date by date",
        y="Likelihood ratio",
        caption="The test takes the highest point. Gaps lie too near the series' other breaks.",
    )
    for path in result.paths:
        times = marks.time_of(path.start) + np.arange(len(path.ratios)) / result.sample.frequency
        name, colour = result.data[path.equation].name, palette.series_colour(path.equation)
        chart.line(times, path.ratios, name, colour)
    chart.points([marks.time_of(result.date)], [result.statistic], result.date, palette.FIT)
    critical = result.bootstrap.critical_value if result.bootstrap else 0.0
    if result.bootstrap:
        chart.rule(y=critical, label=f"{words.percent(1 - result.spec['level'])} critical value")
    chart.y_axis(range=[0, 1.15 * max(result.statistic, critical, 1)])
    return chart


def _candidates(result: ExtraBreakResult) -> Table:
    periods, rows = result.sample.periods, []
    drawn = np.array(result.bootstrap.ratios) if result.bootstrap else None
    for path in result.paths:
        ratios = np.array(path.ratios, dtype=float)
        if np.isnan(ratios).all():
            continue
        best = int(np.nanargmax(ratios))
        statistic = max(float(ratios[best]), 0.0)
        p_value = None if drawn is None else simulated_p_value(statistic, drawn)
        rows.append(
            [
                result.data[path.equation].name,
                ", ".join(result.null_dates[path.equation]) or "None",
                periods[periods.index(path.start) + best],
                number_cell(statistic),
                p_cell(p_value, result.spec["draws"] or None),
            ]
        )
    return Table(
        "test",
        "The test for one more break",
        ["Series", "Breaks assumed", "Best extra date", "LR", "Bootstrap p"],
        rows,
        "Each p-value allows for the search over all of these series." if len(rows) > 1 else "",
    )
