"""The view of a `saturation` result."""

from dataclasses import replace

from trendbreak.analyses.saturation import charts, record_chart, tables
from trendbreak.analyses.saturation.result import SaturationResult
from trendbreak.analyses.saturation.verdict import kept_terms
from trendbreak.presentation import words
from trendbreak.presentation.citations import PRETIS_SCHNEIDER_SMERDON_HENDRY
from trendbreak.presentation.noise import SLOW_NOISE_ACCOUNT, paths_chart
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

_CHOICE = (
    "Events can pass for memory in the noise, and memory for events. So the lags and the trend are "
    "chosen by information criteria, in turn with the search, until they stay the same. The trend "
    "is absent, straight, or a chain of lines too stiff to follow an event."
)
_LASSO = (
    "The Lasso is here for comparison. Sizes and t statistics come from least squares on its "
    "choice, which need not be significant."
)
_IN_SLOW_NOISE = (
    "Here the search is run again on paths of that noise, to count what chance gives. An event "
    "that lasts more than three years is clear only if it also stands out from the slow swings."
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
            paths_chart(result, result.slow_noise),
        ],
        [
            tables.events(result),
            tables.agreement(result),
            tables.eruptions(result),
            tables.forecasts(result),
            tables.forced(result),
            tables.checks(result),
        ],
        _account(result),
        _methods(result),
    )


def _account(result: SaturationResult) -> Account:
    spec = result.spec
    more = [
        _CHOICE * ("auto" in (spec["ar"], spec["trend"])),
        _LASSO * (spec["search"] == "lasso"),
        f"{SLOW_NOISE_ACCOUNT} {_IN_SLOW_NOISE}" * (spec.get("noise") == "slow"),
    ]
    return replace(ACCOUNT, paragraphs=[*ACCOUNT.paragraphs, *filter(None, more)])


def _methods(result: SaturationResult) -> str:
    shapes = words.listed([f"“{shape.title}”" for shape in result.shapes])
    kept = f" Every model kept {kept_terms(result.terms)}." if result.terms else ""
    return (
        f"We searched every date for events of the shape {shapes} by indicator saturation (Pretis "
        f"et al. 2016).{kept} An event counts as clear if it passes a Bonferroni test over all "
        "dates tried."
    )
