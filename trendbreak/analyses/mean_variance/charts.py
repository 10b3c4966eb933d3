"""The figures of a `mean_variance` result."""

import numpy as np

from analytics.arrays import Floats
from trendbreak.analyses.mean_variance.labels import stars, title_of, what_changes
from trendbreak.analyses.mean_variance.result import BreakTest, MeanVarianceResult
from trendbreak.presentation import marks, palette, words
from trendbreak.presentation.chart import Chart

_COLOURS = {"coefficients": palette.FIT, "variance": palette.CONTRAST}
_DASHES = {"coefficients": "dash", "variance": "dot"}
_SYMBOLS = {"coefficients": "circle", "variance": "diamond"}
_GRID_ROWS = ("sup_wald_4", "sup_wald_3", "seq_wald_9", "sup_lr_2", "seq_lr_10")


def regimes(result: MeanVarianceResult) -> Chart:
    rows, value_axis = len(result.breaks), marks.axis_title(result.data[0])
    level = words.percent(result.spec["level"])
    captions = [f"Bars under the plot are the dates' {level} confidence sets."] * bool(rows)
    if result.spec["ar"]:
        captions.append("The line leaves out the lags, and σ is the series' spread around it.")
    chart = Chart(
        "regimes",
        f"The series, its {'trend' if result.trend else 'mean'} and ±2 standard deviations",
        y=[value_axis, ""] if rows else value_axis,
        shares=[1, 0.075 * (rows + 0.5)] if rows else None,
        caption=" ".join(captions),
        calendar=result.sample,
        height=min(400 + 20 * rows, 480),
    )
    times = result.sample.times
    centre, spread = _padded(result, result.level), _padded(result, result.spread)
    chart.band(times, centre - 2 * spread, centre + 2 * spread, "±2σ", palette.CONTRAST)
    marks.draw_series(chart, result)
    chart.line(times, centre, "Trend" if result.trend else "Mean", palette.FIT, width=2.5)
    for row, one in enumerate(result.breaks):
        when, colour = marks.time_of(one.date), _COLOURS[one.kind]
        name, date = (
            f"Break in the {what_changes(result, one.kind)}",
            words.when(one.date, result.sample),
        )
        is_first = row == 0 or result.breaks[row - 1].kind != one.kind
        chart.rule(x=when, colour=colour, dash=_DASHES[one.kind])
        faint = palette.translucent(colour, 0.45)
        marks.draw_date_set(chart, one.confidence_set, row, name, faint, panel=1, legend=False)
        chart.points(
            [when],
            [row],
            name,
            colour,
            symbol=_SYMBOLS[one.kind],
            size=10,
            panel=1,
            legend=is_first,
            legendgroup=name,
            hover=[date],
            hovertemplate="%{hovertext}<extra>%{fullData.name}</extra>",
        )
        _label_set(chart, times, one.confidence_set, row, f"Best fit: {date}")
    if rows:
        marks.as_strip(chart, 1, rows)
    return chart


def variance_steps(result: MeanVarianceResult) -> Chart:
    units = result.data[0].units
    chart = Chart(
        "variance",
        "The variance over the squared residuals",
        y=f"Squared residual ({units}, squared)" if units else "Squared residual",
        calendar=result.sample,
        wide=True,
    )
    squares = (result.data[0].array - _padded(result, result.fitted)) ** 2
    size = 5 if len(squares) <= 400 else 3
    colour = palette.series_colour(0)
    chart.points(result.sample.times, squares, "Squared residual", colour, size=size, opacity=0.6)
    ends = [marks.time_of(date) for one in result.variance_regimes for date in (one.start, one.end)]
    chart.line(ends, np.repeat(result.variances, 2), "Variance", palette.CONTRAST, width=3)
    # The few largest squares would flatten the steps.
    top = max(float(np.nanquantile(squares, 0.97)), 1.5 * max(result.variances))
    hidden = int(np.sum(squares > 1.05 * top))
    chart.y_axis(range=[-0.02 * top, 1.05 * top])
    chart.caption = (
        f"Not shown: {words.plural(hidden, 'larger square')}, up to "
        f"{words.number(float(np.nanmax(squares)))}."
        if hidden
        else ""
    )
    return chart


def grid_of_tests(result: MeanVarianceResult) -> Chart | None:
    """A row for each test and n, and a column for each m, with UDmax as the last of either."""
    placed = {
        place: test
        for name in _GRID_ROWS
        for test in sorted(
            result.papers_tests if result.is_slow else result.tests,
            key=lambda one: (one.name.startswith("udmax"), one.n),
        )
        if (place := _place_in_grid(test, name))
    }
    if not (result.spec["grid"] and placed):
        return None
    labels = list(dict.fromkeys(row for row, _ in placed))
    columns = sorted({column for _, column in placed})
    cells = [[placed.get((row, column)) for column in columns] for row in labels]
    chart = Chart(
        "grid",
        "The grid of the paper's tests" + ", without slow swings" * result.is_slow,
        x="Coefficient breaks, m",
        y="",
        caption="Wald₄ tests for breaks of either kind, Wald₃ in the coefficients and LR₂ in the "
        "variance. Seq tests for one more: Wald₉ in the coefficients, LR₁₀ in the variance. "
        "Rows are for n variance breaks. Cells marked ≤ are UDmax tests. "
        "Stars mark rejection at 10%, 5% and 1%.",
        height=110 + 26 * len(labels),
        wide=True,
    )
    shades = [palette.translucent(palette.FIT, opacity) for opacity in (0.04, 0.2, 0.4, 0.62)]
    chart.surface(
        columns,
        labels,
        [[test.statistic if test else None for test in row] for row in cells],
        "Statistic",
        showscale=False,
        xgap=2,
        ygap=2,
        zmin=0,
        zmax=3,
        colorscale=[[index / 3, shade] for index, shade in enumerate(shades)],
        hovertemplate=None,
        hoverinfo="skip",
    )
    # The download keeps the statistics; the colours show their significance.
    chart.traces[-1]["z"] = [[test and len(stars(test.p_value)) for test in row] for row in cells]
    for index, row in enumerate(cells):
        for m, test in enumerate(row):
            if test:
                chart.label(
                    m, index, words.number(test.statistic) + stars(test.p_value), font={"size": 10}
                )
    chart.x_axis(type="category", showgrid=False, tickangle=0)
    chart.y_axis(autorange="reversed", showgrid=False, dtick=1)
    return chart


def _place_in_grid(test: BreakTest, name: str) -> tuple[str, str] | None:
    """The row and column of a test among those of a `name`; None if it is not one of them."""
    if test.name.replace("udmax", "sup").replace("sup_lr_1", "sup_lr_2") != name:
        return None
    is_maximum = test.name.startswith("udmax")
    n = f"n {'≤' if is_maximum and test.subject != 'coefficients' else '='} {test.n}"
    m = f"{'≤' if is_maximum and test.subject != 'variance' else ''}{test.m}"
    return f"{title_of(name).removeprefix('sup ')}, {n}", m


def _padded(result: MeanVarianceResult, values: list[float]) -> Floats:
    """Over the whole sample, with gaps for the periods that only serve as lags."""
    return np.concatenate([np.full(result.sample.observations - len(values), np.nan), values])


def _label_set(chart: Chart, times: Floats, members: list[str], row: int, text: str) -> None:
    """Beside the bar, on the side with more room."""
    first, last = marks.time_of(members[0]), marks.time_of(members[-1])
    if times[-1] - last >= first - times[0]:
        chart.label(last, row, text, panel=1, xanchor="left", xshift=8)
    else:
        chart.label(first, row, text, panel=1, xanchor="right", xshift=-8)
