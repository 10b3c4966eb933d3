"""The tables of a `saturation` result."""

from collections.abc import Callable

from trendbreak.analyses.saturation.charts import FORECASTS
from trendbreak.analyses.saturation.result import Errors, Indicator, SaturationResult
from trendbreak.presentation import words
from trendbreak.presentation.table import Cell, Number, Table, estimate_cell, number_cell, p_cell

_TESTS = {
    "autocorrelation": "Autocorrelation (Ljung–Box)",
    "arch": "Changing variance (Ljung–Box on squares)",
    "normality": "Normality (Jarque–Bera)",
}


def _share(value: float | None, decimals: int = 0) -> Cell:
    return None if value is None else Number(f"{value:.{decimals}%}", value)


def _to_error(value: float | None, error: float) -> Cell:
    """With the digits that its standard error supports."""
    return None if value is None else estimate_cell(value, (0, 2 * error) if error else None)


def _eruption(one: Indicator) -> Cell:
    return (
        None if one.eruption_year is None else f"{one.eruption or 'Unnamed'}, {one.eruption_year}"
    )


def events(result: SaturationResult) -> Table | None:
    if not result.indicators:
        return None
    titles = {shape.name: shape.title for shape in result.shapes}

    def amount(one: Indicator, value: float | None) -> Cell:
        factor = 10 * result.sample.frequency if one.shape == "trend" else 1
        return _to_error(value and factor * value, factor * one.standard_error)

    columns: dict[str, Callable[[Indicator], Cell]] = {
        "Date": lambda one: one.date,
        "Shape": lambda one: titles[one.shape] if len(titles) > 1 else None,
        "Likely eruption": _eruption,
        "Size": lambda one: amount(one, one.coefficient),
        "s.e.": lambda one: amount(one, one.standard_error),
        "t": lambda one: None if one.t is None else Number(words.estimate(one.t, (0, 1)), one.t),
        "Corrected size": lambda one: amount(one, one.corrected_coefficient),
        "Peak": lambda one: amount(one, one.peak),
        "Settles at": lambda one: amount(one, one.settled_size),
        "Clear": lambda one: "yes" if one.clear else "no",
        "Fit nearly as well": lambda one: words.date_set(one.near_dates),
        "Detected": lambda one: _share(one.detection_frequency),
        "Detected ± 1": lambda one: _share(one.detection_frequency_within_one),
    }
    cells = {name: [cell(one) for one in result.indicators] for name, cell in columns.items()}
    filled = {name: column for name, column in cells.items() if any(column)}
    units = result.data[0].units
    notes = (
        "A volcanic size is the effect summed over its periods, and the peak its furthest."
        * any(shape.volcanic for shape in result.shapes),
        "A broken trend's size is the change in slope per decade." * ("trend" in titles),
        "Through the lags, a lasting change grows from its size to where it settles."
        * ("Settles at" in filled),
        "Selection favours sizes that noise has enlarged; the corrected size allows for that."
        * ("Corrected size" in filled),
        "A clear event passes a test that allows for every date tried. The dates that fit nearly "
        "as well are a guide, not a confidence set.",
    )
    return Table(
        "events",
        f"Events ({units})" if units else "Events",
        list(filled),
        list(zip(*filled.values(), strict=True)),
        " ".join(filter(None, notes)),
    )


def agreement(result: SaturationResult) -> Table | None:
    comparison = result.comparison
    if comparison is None or not comparison.eruptions:
        return None
    unexplained = words.listed(comparison.unexplained[:30]) + " (the first 30)" * (
        len(comparison.unexplained) > 30
    )
    return Table(
        "potency-and-gauge",
        f"Against {words.plural(len(comparison.eruptions), 'listed eruption')}",
        ["Within (years)", "Found", "Potency", "Unexplained", "Gauge", "Dates that near"],
        [
            [
                row.tolerance,
                row.detected,
                _share(row.potency),
                row.unexplained,
                _share(row.gauge, 1),
                _share(row.covered),
            ]
            for row in comparison.agreement
        ],
        "Potency is the share of eruptions with a cooling that near. Gauge is the share of the "
        "other dates that have one. The last column is how often a random date would match."
        + f" No eruption explains {unexplained}."
        * bool(unexplained),
    )


def eruptions(result: SaturationResult) -> Table | None:
    comparison = result.comparison
    if comparison is None or not comparison.eruptions:
        return None
    return Table(
        "eruptions",
        comparison.title,
        ["Year", "Volcano", comparison.size_name, "Cooling found"],
        [
            [
                str(one.year),
                one.name or None,
                None if one.size is None else Number(f"{one.size:.4g}", one.size),
                one.cooling or "missed",
            ]
            for one in comparison.eruptions
        ],
    )


def forecasts(result: SaturationResult) -> Table | None:
    made = result.forecasts
    if made is None:
        return None

    def row(label: str, errors: Errors) -> list[Cell]:
        return [label, *(number_cell(getattr(errors, key), 2) for key in FORECASTS)]

    return Table(
        "forecasts",
        "Forecasts through eruptions: root mean squared errors",
        ["Eruption", *(name for name, _, _ in FORECASTS.values())],
        [row("All", made.rmse), *(row(event.date, event.rmse) for event in made.events)],
        "One-step forecasts of the periods after each eruption's first, from AR(1) models of up "
        "to 36 periods. The robust device adds ρ times the last change to the last value."
        + " These dates were found with hindsight, which flatters the indicator."
        * (not made.listed),
    )


def forced(result: SaturationResult) -> Table:
    return Table(
        "forced-terms",
        "Kept in every model",
        ["Term", "Coefficient", "s.e."],
        [
            [
                term.name,
                _to_error(term.coefficient, term.standard_error),
                _to_error(term.standard_error, term.standard_error),
            ]
            for term in result.forced
        ],
        "The trend's coefficient is per period."
        * any(one.name == "Trend" for one in result.forced),
    )


def checks(result: SaturationResult) -> Table | None:
    if not result.diagnostics:
        return None
    note = "A small p says that the residuals are not the noise that the t statistics assume."
    if blocks := result.encompassing:
        note += (
            f" Encompassing: {blocks.rejected} of {words.plural(blocks.blocks, 'block')} of "
            "indicators would improve the model significantly if added whole."
        )
    return Table(
        "diagnostics",
        "Checks of the selected model",
        ["Test", "Statistic", "p"],
        [
            [_TESTS[test.name], number_cell(test.statistic), p_cell(test.p_value)]
            for test in result.diagnostics
        ],
        note,
    )
