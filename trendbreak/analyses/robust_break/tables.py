"""The tables of a `robust_break` result."""

from analytics.robust_break.models import ALTERNATIVES, PARAMETERS, STATISTICS
from trendbreak.analyses.robust_break import names
from trendbreak.analyses.robust_break.result import RobustBreakResult, ShiftTest
from trendbreak.presentation import words
from trendbreak.presentation.table import (
    Cell,
    Number,
    Table,
    interval_cell,
    number_cell,
    p_cell,
)

_COLUMNS = ["p-value", "Statistic", "Critical value", "Unscaled", "b"]


def whole_null(result: RobustBreakResult) -> Table:
    rows = [[_marked(result, test), *_figures(test)] for test in result.tests]
    named = result.named_test
    if named.name == "union":
        shift = f", in {named.hypothesis}" * (named.hypothesis != result.spec["model"])
        rows.insert(0, [_marked(result, named) + shift, *_figures(named)])
    if named.hypothesis == result.spec["model"] and named.alternative == "two_sided":
        ordinary = result.ordinary_wald
        figures = [p_cell(ordinary.p_value), number_cell(ordinary.statistic), None, None, None]
        rows.append(["Ordinary Wald (not robust)", *figures])
    origin = "shipped tables of" if result.tables.shipped else "a simulation for these settings,"
    draws = result.tables.slow_draws
    raised = f" They are raised where {draws:,} paths of slow noise need it." if draws else ""
    union = " The union's statistic is −log₁₀ of its smaller p-value." * (named.name == "union")
    return Table(
        "tests",
        f"Tests for a shift in {names.SHIFTED[result.spec['model']]}",
        ["Test", *_COLUMNS],
        rows,
        f"The statistic is scaled by exp(−bJ), with J = {words.number(result.j)}. Critical values "
        f"and b are for a {words.percent(1 - result.spec['level'])} test, from {origin} "
        f"{result.tables.replications:,} replications.{raised} A p-value is the smallest level "
        f"at which the test rejects.{union}",
    )


def one_shift(result: RobustBreakResult) -> Table | None:
    if not result.partial_tests:
        return None
    return Table(
        "partial-tests",
        "Tests of one shift, with the other left free",
        ["Shift in", "Test", *_COLUMNS],
        [
            [test.hypothesis.title(), _marked(result, test), *_figures(test)]
            for test in result.partial_tests
        ],
        ""
        if result.spec["date"]
        else "At an unknown date, the critical values take the other shift to be 0. A real one "
        "can make these tests reject too, so they do not show which of the two shifted.",
    )


def directions(result: RobustBreakResult) -> Table:
    by_row: dict[tuple[str, str], dict[str, ShiftTest]] = {}
    for test in result.t_tests:
        by_row.setdefault((test.hypothesis, test.name), {})[test.alternative] = test
    rows = [
        [
            hypothesis.title(),
            names.name_of(tests["two_sided"], as_t=True),
            number_cell(tests["two_sided"].statistic),
            number_cell(tests["two_sided"].critical_value),
            *(_p_cell(tests[alternative]) for alternative in ALTERNATIVES),
        ]
        for (hypothesis, _), tests in by_row.items()
    ]
    return Table(
        "t-tests",
        "The t versions, with a direction",
        ["Shift in", "Test", "t", "Critical |t|", "p, either way", "p, a rise", "p, a fall"],
        rows,
        "The t and its critical value are those of the two-sided test. A one-sided p-value holds "
        "only if its direction was chosen in advance.",
    )


def intervals(result: RobustBreakResult) -> Table:
    model, series = result.spec["model"], result.data[0]
    found = {(one.parameter, one.name): names.shown(one) for one in result.intervals}
    rows = []
    for parameter in PARAMETERS[model]:
        label = names.label_of(parameter, model, series.logged)
        units = names.units_of(parameter, series.units, series.logged)
        bounds = (interval_cell(found[parameter, name].interval) for name in STATISTICS)
        rows.append(
            [
                f"{label} ({units})" if units else label,
                number_cell(found[parameter, "w"].estimate),
                *(cell or "unbounded" for cell in bounds),
            ]
        )
    date = (
        "The date is taken as known."
        if result.spec["date"]
        else "The date is estimated, so the critical values are the wider ones that hold when "
        "nothing shifts."
    )
    return Table(
        "intervals",
        f"Levels and slopes, with {words.percent(result.spec['level'])} intervals",
        ["Coefficient", "Estimate", *(f"By {name}" for name in names.STATISTIC_NAMES.values())],
        rows,
        f"{date} “At the start” is the period before {result.sample.start}. PS centres its "
        "interval on the estimate from the partial sums, which differs a little.",
    )


def _marked(result: RobustBreakResult, test: ShiftTest) -> str:
    return names.name_of(test) + " (verdict)" * (test == result.named_test)


def _figures(test: ShiftTest) -> list[Cell]:
    b = None if test.name in ("w", "union") else test.b
    values = (test.statistic, test.critical_value, test.unscaled, b)
    return [_p_cell(test), *map(number_cell, values)]


def _p_cell(test: ShiftTest) -> Cell:
    return Number(names.p_text(test), test.p_value)
