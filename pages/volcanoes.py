"""Which eruptions show in this record?"""

from typing import Any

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

SEARCHES = {"multi_path": "Multi-path", "split_half": "Split-half", "lasso": "Lasso"}
PENALTIES = {"fixed": "Fixed, for a false-positive rate α", "cross_validated": "Cross-validated"}
ENSO = {"catalog": "nino34", "steps": [{"step": "annual_mean"}]}


def events_in(series: SpecDict, **settings: Any) -> SpecDict:
    extras = {"chance_draws": 199, "detection_draws": 100, "forecast": True}
    return {"analysis": "saturation", "series": series, **extras, **settings}


def controls(spec: SpecDict) -> Items:
    kept = bool(spec["trend"]) + len(spec["regressors"] or [])
    return [
        *series_picker(spec, "series", "Series"),
        usual.sample_window(),
        *shape_editor(spec),
        Row(
            [
                Number("alpha", "Level α", "Chance events per date.", least=0.001, step=0.005),
                Number("ar", "AR order", "Lags kept in the model.", least=0, most=48),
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
                Toggle("trend", "Linear trend", "For a bent one, add broken trends to the shapes."),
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
            placeholder="Only if needed",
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
FORCED: SpecDict = {"ar": 1, "regressors": [{"catalog": "forcing-total-no-volcanoes"}, ENSO]}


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
            Example("A simulated millennium", events_in(MILLENNIUM, ar=1, eruptions=ICE_CORES)),
            Example("The instrumental record", instrumental("hadcrut5-global", **FORCED)),
            Example(
                "With broken trends",
                instrumental("hadcrut5-global", shapes=["volcanic_a", "trend"], regressors=[ENSO]),
            ),
            Example(
                "Split-half, step by step",
                events_in(MILLENNIUM, start="1560", end="1659", search="split_half"),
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
                ),
            ),
            Example("Northern Hemisphere", instrumental("hadcrut5-nh", **FORCED)),
        ],
        controls=controls,
        start_with=events_in,
        grid=lambda spec: {"alpha": [0.001, 0.005, 0.01], "ar": [0, 1, 3], **data_choices(spec)},
    )
)
