"""The tables of an `overview` result."""

from trendbreak.analyses.overview.charts import label
from trendbreak.analyses.overview.result import OverviewResult, ShiftTest, WeighedShape
from trendbreak.analyses.trend.result import Interval
from trendbreak.presentation import words
from trendbreak.presentation.table import (
    Link,
    Number,
    Table,
    estimate_cell,
    interval_cell,
    p_cell,
)


def rates(result: OverviewResult) -> Table:
    sample, level = result.sample, words.percent(result.spec["level"])
    unit = words.slope_unit(result.data[0].units, sample)
    rows = [(one.start, one.end, one.slope, one.interval) for one in result.segments]
    if len(rows) > 1 or result.outliers:
        rows.append((sample.start, sample.end, result.slope, result.interval))
    return Table(
        "rates",
        f"Rates ({unit.label})",
        ["Of", "From", "To", "Slope", f"{level} interval"],
        [
            [
                "The answer" if index < len(result.segments) else "One line through all values",
                words.when(start, sample),
                words.when(end, sample),
                estimate_cell(slope * unit.factor, unit.scaled(bounds)),
                interval_cell(unit.scaled(bounds)),
            ]
            for index, (start, end, slope, bounds) in enumerate(rows)
        ],
    )


def shapes(result: OverviewResult) -> Table:
    def standing(one: WeighedShape) -> str | None:
        if one.shape in result.rivals:
            return "Cannot be ruled out"
        return "The answer" if one.shape == result.shape else None

    return Table(
        "shapes",
        "The shapes that were weighed",
        ["Shape", "Dates", "Its own test, p", "BIC against a line", "Standing"],
        [
            [
                label(one),
                ", ".join(words.when(date, result.sample) for date in one.dates) or None,
                p_cell(one.p_value),
                None if one.bic is None else Number(f"{one.bic:z.1f}".replace("-", "−"), one.bic),
                standing(one),
            ]
            for one in result.shapes
        ],
        "A line is tested against flat, and bends and jumps against a line. BIC, where lower is "
        "better, chooses among the changing shapes only once a line has been rejected.",
    )


def classical(result: OverviewResult) -> Table:
    found, sample = result.classical, result.sample
    unit = words.slope_unit(result.data[0].units, sample)
    line, jump = result.weighed("line"), result.weighed("jump")

    def slope(value: float, bounds: Interval | None) -> str:
        shown = unit.scaled(bounds)
        text = words.with_units(words.estimate(value * unit.factor, shown), unit.label)
        return f"{text} ({words.interval(shown)})" if shown else text

    def p(value: float | None) -> str:
        return "not tested" if value is None else words.p_equals(value)

    def shift(test: ShiftTest) -> str:
        return f"A shift after {words.when(test.date, sample)}: {p(test.p_value)}"

    trend = f"S = {found.mann_kendall.statistic:,}".replace("-", "−")
    jumping = f"A jump about the trend: {p(jump.p_value if jump else None)}"
    return Table(
        "classical",
        "The tests that referees ask for",
        ["Test", "It finds", "Allowing for the noise"],
        [
            [
                "Mann–Kendall",
                f"{trend}, {p(found.mann_kendall.p_value)}",
                f"A slope: {p(line.p_value if line else None)}",
            ],
            [
                "Sen's slope",
                slope(found.sen.slope, found.sen.interval),
                slope(result.slope, result.interval),
            ],
            ["Pettitt", shift(found.pettitt), jumping],
            ["SNHT", shift(found.snht), jumping],
        ],
        "These four take the values as independent, so in climate noise their p-values are too "
        f"small and Sen's interval too narrow. {result.classical_note}".strip(),
    )


def other_pages(result: OverviewResult) -> Table:
    return Table(
        "other-pages",
        "What the other pages find",
        ["Page", "It finds", "Why it can differ"],
        [[Link(one.title, one.spec), one.finding, one.why] for one in result.other_pages],
        "The last three are a first look, with fewer draws than their own pages take.",
    )
