"""Refuse settings that do not fit each other or the sample."""

from analytics.errors import InputError
from analytics.preparation import require_length
from analytics.robust_break.calibration import TAILS
from analytics.robust_break.models import (
    HYPOTHESES,
    LEAST_OBSERVATIONS,
    estimable_dates,
    shortest_side,
)
from analytics.series import Series
from trendbreak.analyses.robust_break.spec import RobustBreakSpec
from trendbreak.presentation import words


def require_testable(spec: RobustBreakSpec) -> None:
    if spec.null not in HYPOTHESES[spec.model]:
        raise InputError(
            f"The model “{spec.model}” lets only the {spec.model} shift, so it cannot test "
            f"“{spec.null}”. Leave the hypothesis out, or choose the model “both”.",
            "hypothesis",
            change={"hypothesis": None},
        )
    if spec.alternative != "two_sided" and spec.null == "both":
        raise InputError(
            "A joint test of level and slope has no direction. Choose the hypothesis “level” or "
            "“slope”, or a two-sided test.",
            "alternative",
            change={"alternative": "two_sided"},
        )
    if spec.alternative != "two_sided" and spec.named_form in ("mean", "exp"):
        raise InputError(
            "A one-sided test at an unknown date takes the most extreme t. Choose the form "
            "“sup”, a known date or a two-sided test.",
            "form",
            change={"form": "sup"},
        )
    least_tail = float(TAILS[0]) * (2 if spec.named_statistic == "union" else 1)
    if 1 - spec.level < least_tail - 1e-12:
        highest = words.percent(1 - least_tail)
        raise InputError(
            f"Simulated critical values are not reliable past the {highest} level. Choose a level "
            f"of at most {highest}.",
            "level",
            change={"level": 1 - least_tail},
        )


def candidate_dates(spec: RobustBreakSpec, series: Series) -> range:
    """The dates that the trimming allows, or the one that is given."""
    what = "The test is scaled by J(9), which fits a polynomial of degree 9 and so"
    require_length(series, LEAST_OBSERVATIONS, what, "series")
    if spec.date is None:
        first = shortest_side(spec.model, len(series), spec.trim)
        return range(first, len(series) - first + 1)
    date, usable = series.position(spec.date, "date"), estimable_dates(spec.model, len(series))
    if date not in usable:
        raise InputError(
            f"A shift after {series.date(date)} leaves too little of the sample "
            f"{'before' if date < usable[0] else 'after'} it. Give a date from "
            f"{series.date(usable[0])} to {series.date(usable[-1])}.",
            "date",
            change={"date": None},
        )
    return range(date, date + 1)
