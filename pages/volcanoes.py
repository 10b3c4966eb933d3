"""Which eruptions show in this record?"""

from contextlib import suppress
from typing import Any

from analytics.errors import InputError
from pages.parts import usual_controls as usual
from pages.parts.analysis import AnalysisPage
from pages.parts.controls import Choice, Number, Toggle
from pages.parts.examples import Example
from pages.parts.form import Fold, Items, Row
from pages.parts.grids import data_choices
from pages.parts.series_picker import series_list, series_picker
from pages.parts.site import SpecDict
from pages.parts.workbench import analysis_page
from pages.volcano_parts.eruption_list import eruption_controls
from pages.volcano_parts.shape_editor import shape_editor
from trendbreak.analyses.saturation.shapes import in_years
from trendbreak.sources.load import load_series
from trendbreak.specs.mistakes import validated
from trendbreak.specs.series import SeriesSpec

SEARCHES = {"multi_path": "Multi-path", "split_half": "Split-half", "lasso": "Lasso"}
PENALTIES = {"fixed": "Fixed, for a false-positive rate α", "cross_validated": "Cross-validated"}
ORDERS = [("auto", "From the data"), *((order, str(order)) for order in range(25))]
TRENDS = [("auto", "From the data"), (True, "A straight line"), (False, "None")]
ENSO = {"catalog": "nino34", "steps": [{"step": "annual_mean"}]}


def events_in(series: SpecDict, **settings: Any) -> SpecDict:
    extras = {"chance_draws": 199, "detection_draws": 100, "forecast": True}
    return {"analysis": "saturation", "series": series, **extras, **settings}


def start_with(series: SpecDict) -> SpecDict:
    """An eruption's cooling lasts for years, however finely the series is sampled."""
    with suppress(InputError):
        frequency = load_series(validated(SeriesSpec, series)).frequency
        if frequency > 1:
            return {
                "analysis": "saturation",
                "series": series,
                "shapes": [in_years("volcanic_a", frequency)],
            }
    return events_in(series)


def controls(spec: SpecDict) -> Items:
    kept = (spec["trend"] is True) + len(spec["regressors"] or [])
    return [
        *series_picker(spec, "series", "Series"),
        usual.sample_window(),
        *shape_editor(spec),
        Row(
            [
                Number("alpha", "Level α", "Chance events per date.", least=0.001, step=0.005),
                Choice("ar", "AR order", "Lags kept in the model.", options=ORDERS),
            ]
        ),
        Choice("search", "Search", "Multi-path finds most. The others compare.", options=SEARCHES),
        Choice("penalty", "Lasso penalty", "How its strength is chosen.", options=PENALTIES)
        if spec["search"] == "lasso"
        else None,
        *usual.noise(spec),
        *eruption_controls(spec),
        Fold(
            f"Trend and regressors ({kept})" if kept else "Trend and regressors",
            [
                Choice("trend", "Trend", "The background of the events.", options=TRENDS),
                *series_list(spec, "regressors", "Regressor", new=ENSO),
            ],
        ),
        Fold("More settings", _more_settings()),
    ]


def _more_settings() -> Items:
    return [
        Toggle("cooling_only", "Coolings only", "Volcanic shapes may not warm."),
        Toggle("diagnostics", "Diagnostic tests", "Undo deletions that spoil the residuals."),
        Toggle("forecast", "Forecasts", "Forecast through each eruption in three ways."),
        Number(
            "chance_draws",
            "Draws for chance",
            "Event-free series searched, to count what chance gives.",
            least=0,
            step=100,
            placeholder="A few",
            read=lambda spec: None if spec["chance_draws"] == "auto" else spec["chance_draws"],
            write=lambda spec, count: spec | {"chance_draws": "auto" if count is None else count},
        ),
        Row(
            [
                Number("detection_draws", "Noisy copies", "Each is searched.", least=0, step=50),
                Number("added_noise", "Added noise", "Of the record's s.d.", percent=True, step=10),
            ]
        ),
        usual.confidence_level(),
        usual.bootstrap(),
    ]


MILLENNIUM = {"catalog": "simulated-millennium"}
ICE_CORES = {"catalog": "ice_cores"}
PAPERS: SpecDict = {"noise": "short", "trend": False}
FORCED: SpecDict = {"regressors": [{"catalog": "forcing-total-no-volcanoes"}, ENSO]}


def instrumental(record: str, **settings: Any) -> SpecDict:
    """Warming makes up most of these records' spread, so less noise is added to them."""
    large = {"catalog": "smithsonian", "min_size": 5}
    return events_in({"catalog": record}, eruptions=large, added_noise=0.1, **settings)


PAGE = analysis_page(
    AnalysisPage(
        path="/volcanoes",
        label="Volcanoes",
        order=30,
        analyses=("saturation",),
        summary="Tries a cooling of a designed shape at every date, and keeps those that show.",
        examples=[
            Example("The instrumental record", instrumental("gistemp-global", regressors=[ENSO])),
            Example("Given the forcing", instrumental("hadcrut5-global", **FORCED)),
            Example("A simulated millennium", events_in(MILLENNIUM, eruptions=ICE_CORES)),
            Example(
                "The Nile's drop", events_in({"catalog": "nile"}, shapes=["step"], forecast=False)
            ),
            Example(
                "With broken trends",
                instrumental("hadcrut5-global", shapes=["volcanic_a", "trend"], regressors=[ENSO]),
            ),
            Example(
                "Split-half, step by step",
                events_in(
                    MILLENNIUM, start="1560", end="1659", search="split_half", ar=0, **PAPERS
                ),
            ),
            Example(
                "A shape of your own",
                events_in(
                    MILLENNIUM,
                    start="1400",
                    shapes=[{"decay": 0.5, "response_time": 1, "length": 5}],
                    eruptions=ICE_CORES,
                ),
            ),
            Example(
                "Without a shape",
                events_in(
                    MILLENNIUM,
                    start="1400",
                    shapes=["impulse", {"lag": 1}],
                    ar=1,
                    alpha=0.001,
                    eruptions=ICE_CORES,
                    **PAPERS,
                ),
            ),
            Example("Northern Hemisphere", instrumental("hadcrut5-nh", **FORCED)),
        ],
        controls=controls,
        start_with=start_with,
        grid=lambda spec: {"alpha": [0.001, 0.005, 0.01], **data_choices(spec)},
    )
)
