"""The tables of a `trend` result."""

from collections.abc import Iterable

from trendbreak.analyses.trend.result import Break, Interval, TrendResult
from trendbreak.presentation import words
from trendbreak.presentation.table import (
    Cell,
    Table,
    estimate_cell,
    interval_cell,
    number_cell,
    p_cell,
)
from trendbreak.results import Sample

_TWO_INTERVALS = (
    "The first interval allows for the dates having been estimated. The second takes them as "
    "known, so it is too short unless you fixed them in advance."
)
_SLOW_AND_PAPERS = (
    "The first interval allows for slow swings, and for any dates having been estimated. The "
    "papers' interval allows for neither, and is too short for most climate series."
)


def segments(result: TrendResult) -> Table:
    level, sample = words.percent(result.spec["level"]), result.sample
    unit = words.slope_unit(result.data[0].units, sample)
    note = _TWO_INTERVALS + " Without draws both are normal approximations." * (
        not result.spec["draws"]
    )
    return Table(
        "segments",
        f"Slopes ({unit.label})",
        ["From", "To", "Slope", f"{level} interval", _known(result)],
        [
            [
                words.when(one.start, sample),
                words.when(one.end, sample),
                *_cells(one.slope, one.interval, one.interval_known_dates, unit.factor),
            ]
            for one in result.segments
        ],
        _SLOW_AND_PAPERS if result.slow_noise else note,
    )


def breaks(result: TrendResult) -> Table | None:
    if not result.breaks:
        return None
    level, sample, units = words.percent(result.spec["level"]), result.sample, result.data[0].units
    unit, change = words.slope_unit(units, sample), result.spec.get("change", "bend")
    columns: dict[str, list[Cell]] = {
        "Date": [words.when(one.date, sample) for one in result.breaks],
        f"{level} confidence set": [
            words.date_set(one.confidence_set, sample) if one.confidence_set else None
            for one in result.breaks
        ],
    }
    changes = []
    if change == "bend":
        columns["Normal interval"] = [_normal_interval(one, sample) for one in result.breaks]
    else:
        changes.append(f"jumps ({units})" if units else "jumps")
        cells = (_cells(one.jump or 0, one.jump_interval, None, 1, True) for one in result.breaks)
        _add(columns, ["Jump", f"Its {level} interval"], cells)
    if change != "jump":
        changes.append(f"changes in slope ({unit.label})")
        slopes = (
            (one.slope_change, one.slope_change_interval, one.slope_change_interval_known_dates)
            for one in result.breaks
        )
        cells = (_cells(*slope, unit.factor, True) for slope in slopes)
        _add(columns, ["Change in slope", f"{level} interval", _known(result)], cells)
    return Table(
        "breaks",
        f"Break dates, and {words.listed(changes)}",
        list(columns),
        [list(row) for row in zip(*columns.values(), strict=True)],
        "A date is the last period of the old slope. Rely on the bootstrap confidence set: the "
        "paper's normal interval covers the true date less often than it claims."
        if change == "bend"
        else "A date is the last period at the old level.",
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
                ", ".join(words.when(date, result.sample) for date in count.dates) or None,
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
        "ignore serial correlation, and AR-BIC ignores slow swings, so they stand here for "
        "comparison only. With short noise and no draws, AR-BIC makes the choice.",
    )


def _known(result: TrendResult) -> str:
    return "The papers' interval" if result.slow_noise else "If the dates were known"


def _cells(
    value: float,
    bounds: Interval | None,
    known: Interval | None,
    factor: float,
    signed: bool = False,
) -> list[Cell]:
    first, second = (pair and (pair[0] * factor, pair[1] * factor) for pair in (bounds, known))
    estimate = estimate_cell(value * factor, first or second, signed=signed)
    return [estimate, interval_cell(first), interval_cell(second)]


def _add(columns: dict[str, list[Cell]], headings: list[str], rows: Iterable[list[Cell]]) -> None:
    for row in rows:
        for heading, cell in zip(headings, row, strict=False):
            columns.setdefault(heading, []).append(cell)


def _normal_interval(found: Break, sample: Sample) -> str | None:
    if found.normal_interval is None:
        return None
    return words.span(*found.normal_interval, sample) + " (clipped)" * found.normal_interval_clipped
