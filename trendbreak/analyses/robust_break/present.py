"""The view of a `robust_break` result."""

from trendbreak.analyses.robust_break import charts, names, tables
from trendbreak.analyses.robust_break.result import RobustBreakResult
from trendbreak.presentation.citations import VOGELSANG
from trendbreak.presentation.noise import SLOW_NOISE_ACCOUNT, paths_chart
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[
        "y_{t} = μ + βt + δ 1(t > k) + γ max(t − k, 0) + u_{t}",
        "PS = T^{−1} W_{z} exp(−bJ)",
        "PSW = W_{y} · T s_{y}^{2} / (100 s_{z}^{2}) · exp(−bJ)",
    ],
    paragraphs=[
        "After the date k the level shifts by δ, the slope by γ, or both. W is the usual Wald "
        "statistic for no shift and s² the residual variance, from the series y or from its "
        "running total z. None of the tests estimates the serial correlation, so there is no lag "
        "length or bandwidth to choose.",
        "T⁻¹W is calibrated for noise that is a random walk, and is cautious in any calmer noise. "
        "PS and PSW are calibrated for stationary noise. J measures how much better a polynomial "
        "of degree 9 fits, which is little unless the noise wanders, and b is chosen so that the "
        "same critical value holds for a random walk.",
        "If the date is unknown, Mean averages the statistic over all dates, Sup takes its largest "
        "value, and Exp lies between the two. Intervals hold the values that the t versions do "
        "not reject.",
        "The verdict rests by default on a union. It rejects when T⁻¹W or PS does (PSW, for a "
        "level alone), each at a stricter level. That level is simulated, so that the pair "
        "together is wrong no more often than one test may be.",
        f"{SLOW_NOISE_ACCOUNT} Slow swings under a year's weather keep J small, and PS and PSW "
        "then reject too often. So with slow noise, each critical value is raised until it holds "
        "in that noise as well.",
        "No evidence of a shift does not show that the trend stayed the same, and says nothing of "
        "whether there is a trend. Level shifts are hard for these tests: PS and PSW have low "
        "power against them, and reject somewhat too often near a unit root.",
    ],
    citation=VOGELSANG,
)


def present(result: RobustBreakResult) -> View:
    return view_of(
        result,
        [
            charts.fit(result),
            charts.along_dates(result),
            charts.intervals(result, "slope"),
            charts.intervals(result, "level"),
            charts.power(result),
            paths_chart(result, result.slow_noise),
        ],
        [
            tables.whole_null(result),
            tables.one_shift(result),
            tables.directions(result),
            tables.intervals(result),
        ],
        ACCOUNT,
        methods=_methods(result),
    )


def _methods(result: RobustBreakResult) -> str:
    test = result.named_test
    when = f"after {result.date}" if result.spec["date"] else "at an unknown date"
    name = names.name_of(test)
    used = f"the {name} test"
    if test.name == "union":
        used = f"the u{name[1:]}, with a jointly simulated critical value"
    return (
        f"We tested a linear trend for one shift in {names.SHIFTED[test.hypothesis]} {when}, by "
        f"{used}. Its statistics hold for stationary noise and for a random walk (Vogelsang 1999)."
    )
