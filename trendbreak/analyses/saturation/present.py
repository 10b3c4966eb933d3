"""The view of a `saturation` result."""

from trendbreak.analyses.saturation import charts, record_chart, tables
from trendbreak.analyses.saturation.result import SaturationResult
from trendbreak.presentation.citations import PRETIS_SCHNEIDER_SMERDON_HENDRY
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[
        "y_{t} = β′z_{t} + Σ_{j} γ_{j} d(t − j + 1) + ε_{t}",
        "d(t) ∝ e^{−t / response time} − e^{−t / decay},  t = 1, …, L",
    ],
    paragraphs=[
        "The regression is offered an indicator of the shape d at every date j, which is more "
        "regressors than there are observations. The terms z stay in every model. The volcanic "
        "shape is an energy-balance model's response to aerosols that decay, scaled to sum to 1, "
        "so its γ is the cooling summed over all its periods.",
        "The multi-path search adds the indicators a block at a time and deletes the "
        "insignificant along several paths, preferring models that encompass the saturated "
        "block. It carries what it has found into the next block, tries other dates and shapes "
        "for each event, and stops when nothing changes. A share of about α of the dates keeps "
        "an indicator by chance, so an event just past the threshold may be noise.",
    ],
    citation=PRETIS_SCHNEIDER_SMERDON_HENDRY,
)


def present(result: SaturationResult) -> View:
    return view_of(
        result,
        [
            record_chart.record(result),
            charts.split_half(result),
            charts.detection(result),
            charts.epochs(result),
            charts.date_power(result),
            charts.forecast(result),
            charts.forecast_errors(result),
            charts.residuals(result),
        ],
        [
            tables.events(result),
            tables.agreement(result),
            tables.eruptions(result),
            tables.forecasts(result),
            tables.forced(result),
            tables.checks(result),
        ],
        ACCOUNT,
    )
