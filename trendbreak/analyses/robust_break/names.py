"""How the tests, their p-values and the coefficients are written."""

import math

from analytics.robust_break.models import Hypothesis, Statistic, TestName, stationary_statistic
from trendbreak.analyses.robust_break.result import Coefficient, Growth, ShiftTest
from trendbreak.presentation import words

STATISTIC_NAMES: dict[Statistic, str] = {"w": "T⁻¹W", "ps": "PS", "psw": "PSW"}
T_NAMES: dict[Statistic, str] = {"w": "t-W", "ps": "t-PS", "psw": "t-PSW"}
TEST_NAMES: dict[TestName, str] = {"union": "the union", "w": "T⁻¹W", "ps": "PS", "psw": "PSW"}
SHIFTED: dict[Hypothesis, str] = {"level": "level", "slope": "slope", "both": "level or slope"}


def name_of(test: ShiftTest, *, as_t: bool = False) -> str:
    names = T_NAMES if as_t or test.alternative != "two_sided" else STATISTIC_NAMES
    form = "" if test.form == "known" else f"{test.form.title()} "
    if test.name == "union":
        return (
            f"Union of {form}{names[stationary_statistic(test.hypothesis)]} and {form}{names['w']}"
        )
    return form + names[test.name]


def p_text(test: ShiftTest) -> str:
    """No more digits than the table's simulation error supports, and a bound at its ends."""
    if test.p_bound:
        return f"{'≤' if test.p_bound == 'at_most' else '≥'} {test.p_value:.4g}"
    if test.p_value >= 0.0995:
        return f"{test.p_value:.2f}"
    return f"{max(test.p_value, 0.001):.3f} ± {math.ceil(1000 * test.p_error) / 1000:.3f}"


def p_phrase(test: ShiftTest) -> str:
    return f"p {'' if test.p_bound else '= '}{p_text(test)}"


def shown(coefficient: Coefficient) -> Coefficient | Growth:
    """A slope of a logged series is shown as growth."""
    return coefficient.growth_per_year or coefficient


def units_of(parameter: str, units: str, logged: bool) -> str:
    if parameter.startswith("level"):
        return units
    return "% per year" if logged else words.per_decade(units)


def label_of(parameter: str, model: str, logged: bool) -> str:
    slope = "Growth" if logged else "Slope"
    return {
        "level": "Level at the start",
        "level_before": "Old level at the start",
        "level_after": "New level at the start" if model == "level" else "New level at the date",
        "level_shift": "Shift in level",
        "slope": slope,
        "slope_before": f"{slope} before",
        "slope_after": f"{slope} after",
        "slope_shift": f"Shift in {slope.lower()}",
    }[parameter]
