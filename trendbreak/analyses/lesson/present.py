"""The view of a lesson: its example against the truth, and the rates over many examples."""

import numpy as np

from trendbreak.analyses.lesson.lessons import LESSONS, Lesson
from trendbreak.analyses.lesson.result import LessonResult
from trendbreak.presentation import palette, words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.chart_layout import Json
from trendbreak.presentation.view import View, headline_of
from trendbreak.results import Result


def present(result: LessonResult) -> View:
    lesson = LESSONS[result.spec["lesson"]]
    view = result.example.view()
    main, *others = view.charts
    main.caption = f"The method's answer: {headline_of(Result.from_dict(result.example.answer))}"
    charts = [
        main,
        *([_rates(result, lesson)] if result.rates else []),
        *([_by_start_year(result, main)] if result.windows else []),
        *(chart for chart in others if chart.key in lesson.charts),
    ]
    return View(charts, view.tables, view.account, charts_first=True)


def _rates(result: LessonResult, lesson: Lesson) -> Chart:
    chart = Chart(
        "rates",
        f"In {result.spec['replications']:,} such series, {lesson.rates}…",
        x="Rate (%)",
        y="",
        caption="Whiskers are 2 standard errors."
        + (f" The promise is {words.percent(lesson.nominal)}." if lesson.nominal else ""),
        height=120 + 50 * len(result.rates),
    )
    values = [100 * rate.value for rate in result.rates]
    whiskers = {"array": [200 * rate.standard_error for rate in result.rates], "color": palette.INK}
    names = [rate.name for rate in result.rates]
    style: Json = {"orientation": "h", "hovertemplate": "%{x:.1f}%<extra></extra>", "legend": False}
    chart.bars(values, names, "Rate", palette.SKY, error_x=whiskers, width=0.6, **style)
    if lesson.nominal:
        chart.rule(x=100 * lesson.nominal, colour=palette.FIT)
    chart.x_axis(range=[0, 102])
    chart.y_axis(type="category", autorange="reversed", showgrid=False)
    return chart


def _by_start_year(result: LessonResult, main: Chart) -> Chart:
    """Also draws the chosen window's line on the main figure."""
    windows = result.windows or []
    chosen = next(one for one in windows if one.start == int(result.spec["value"]))
    inside = result.sample.times >= chosen.start
    years, values = result.sample.times[inside], np.array(result.data[0].values)[inside]
    line = values.mean() + chosen.slope / 10 * (years - years.mean())
    main.line(years, line, f"Trend since {chosen.start}", palette.CONTRAST, width=4)

    chart = Chart(
        "start-years",
        "The trend since each year",
        x="Start year",
        y="Slope (per decade)",
        caption="Whiskers are textbook 95% intervals. The dashed line is the true slope.",
    )
    others = [one for one in windows if one is not chosen]
    for name, own, colour in (
        ("Other", others, palette.GREY),
        ("Yours", [chosen], palette.CONTRAST),
    ):
        starts, slopes = [one.start for one in own], [one.slope for one in own]
        chart.intervals(starts, slopes, [one.interval for one in own], name, colour, legend=False)
    chart.rule(y=10 * result.example.spec["slope"], colour=palette.INK)
    return chart
