"""The tables of a `trend` result."""

from trendbreak.analyses.trend.result import Break, TrendResult
from trendbreak.presentation import words
from trendbreak.presentation.table import Table, estimate_cell, interval_cell, number_cell, p_cell

_TWO_INTERVALS = (
    "The first interval allows for the dates having been estimated. The second takes them as "
    "known, so it is too short unless you fixed them in advance."
)


def segments(result: TrendResult) -> Table:
    level = words.percent(result.spec["level"])
    return Table(
        "segments",
        f"Slopes ({words.per_decade(result.data[0].units)})",
        ["From", "To", "Slope", f"{level} interval", "If the dates were known"],
        [
            [
                segment.start,
                segment.end,
                estimate_cell(segment.slope, segment.interval or segment.interval_known_dates),
                interval_cell(segment.interval),
                interval_cell(segment.interval_known_dates),
            ]
            for segment in result.segments
        ],
        _TWO_INTERVALS
        + " Without draws both are normal approximations." * (not result.spec["draws"]),
    )


def breaks(result: TrendResult) -> Table | None:
    if not result.breaks:
        return None
    level = words.percent(result.spec["level"])
    return Table(
        "breaks",
        f"Break dates, and changes in slope ({words.per_decade(result.data[0].units)})",
        [
            "Date",
            f"{level} confidence set",
            "Normal interval",
            "Change in slope",
            f"{level} interval",
            "If the dates were known",
        ],
        [
            [
                found.date,
                words.date_set(found.confidence_set) if found.confidence_set else None,
                _normal_interval(found),
                estimate_cell(found.slope_change, found.slope_change_interval, signed=True),
                interval_cell(found.slope_change_interval),
                interval_cell(found.slope_change_interval_known_dates),
            ]
            for found in result.breaks
        ],
        "A date is the last period of the old slope. Rely on the bootstrap confidence set: the "
        "paper's normal interval covers the true date less often than it claims.",
    )


def selection(result: TrendResult) -> Table | None:
    if not result.selection:
        return None
    chosen = len(result.breaks)
    return Table(
        "number-of-breaks",
        "How many breaks?",
        [
            "Breaks",
            "Dates",
            "Sum of squares",
            "BIC",
            "LWZ",
            "AR-BIC",
            "Test of more",
            "Bootstrap p",
        ],
        [
            [
                f"{count.breaks} (chosen)" if count.breaks == chosen else str(count.breaks),
                ", ".join(count.dates) or None,
                number_cell(count.ssr, 4),
                number_cell(count.bic, 4),
                number_cell(count.lwz, 4),
                number_cell(count.bic_autoregressive, 4),
                number_cell(count.statistic),
                p_cell(count.p_bootstrap, result.spec["draws"] or None),
            ]
            for count in result.selection
        ],
        "A small p is evidence of more breaks than that row has. BIC and LWZ (lower is better) "
        "ignore serial correlation, so they stand here for comparison only. AR-BIC allows for it, "
        "and makes the choice when there are no draws.",
    )


def _normal_interval(found: Break) -> str | None:
    if found.normal_interval is None:
        return None
    return words.span(*found.normal_interval) + " (clipped)" * found.normal_interval_clipped
