"""Did the mean change, the variability, or both?"""

from typing import Any

from pages.parts import usual_controls as usual
from pages.parts.analysis import AnalysisPage
from pages.parts.controls import Choice, Choices, Control, Number, Toggle
from pages.parts.examples import Example
from pages.parts.form import Fold, Items
from pages.parts.grids import data_choices
from pages.parts.series_picker import series_list, series_picker
from pages.parts.site import SpecDict
from pages.parts.workbench import analysis_page

TRENDS = [("auto", "Keep one if the series has one"), (True, "Always"), (False, "Never")]
P_VALUES = {
    "auto": "Limit theory where it holds",
    "asymptotic": "Always the limit theory",
    "bootstrap": "Always the bootstrap",
}


def breaks_in(series: SpecDict, **settings: Any) -> SpecDict:
    return {"analysis": "mean_variance", "series": series, **settings}


def controls(spec: SpecDict) -> Items:
    return [
        *series_picker(spec, "series", "Series"),
        usual.sample_window(),
        *_counts(spec, "coefficient", "Shifts in the mean, or in the regression's coefficients."),
        *_counts(spec, "variance", "Changes in the size of the noise."),
        Choice("trend", "Trend", "A line in time, which may break too.", options=TRENDS),
        usual.trimming(),
        *usual.noise(spec, *usual.long_run_variance(spec)),
        Toggle("grid", "Full grid of tests", "The paper's tests, for each pair of counts."),
        Fold(
            "Regression",
            [
                Number("ar", "Autoregressive terms", "Lags of the series itself.", least=0),
                *series_list(spec, "regressors", "Regressor"),
                _fixed_terms(spec),
            ],
        ),
        Fold(
            "More settings",
            [
                usual.confidence_level(),
                Choice(
                    "p_values",
                    "Source of p-values",
                    "The limit theory excludes trends. The bootstrap is slower.",
                    options=P_VALUES,
                )
                if spec["noise"] == "short"
                else None,
                usual.bootstrap(),
            ],
        ),
    ]


def _counts(spec: SpecDict, kind: str, help: str) -> Items:
    path = f"{kind}_breaks"
    return [
        usual.break_count(path, f"{kind.capitalize()} breaks", help, automatic=True),
        usual.break_count(f"max_{path}", f"Most {kind} breaks", "The most that are tried.")
        if spec[path] == "auto"
        else None,
    ]


def _fixed_terms(spec: SpecDict) -> Control:
    terms = {"constant": "Constant", "ar": "Autoregressive terms", "trend": "Trend"}
    terms |= {f"regressors.{at}": f"Regressor {at + 1}" for at in range(len(spec["regressors"]))}
    return Choices(
        "fixed", "Fixed terms", "Coefficients that stay the same at a break.", options=terms
    )


AS_IN_PAPER: SpecDict = {"noise": "short", "trend": False, "seasonal": False, "grid": True}
INFLATION = {
    "catalog": "us-gdp-deflator",
    "name": "Annual change in US inflation",
    "steps": [
        {"step": "log"},
        {"step": "difference", "lag": 1},
        {"step": "difference", "lag": 4},
        {"step": "scale", "factor": 400, "units": "points"},
    ],
}

PAGE = analysis_page(
    AnalysisPage(
        path="/mean-variance",
        label="Mean and variance",
        order=60,
        analyses=("mean_variance",),
        summary="Tells shifts in the mean from changes in variability, and dates both.",
        examples=[
            Example("Nile flow", breaks_in({"catalog": "nile"})),
            Example("Global temperature", breaks_in({"catalog": "hadcrut5-global"})),
            Example(
                "Niño 3.4, winters",
                breaks_in(
                    {"catalog": "nino34", "steps": [{"step": "seasonal_mean", "season": "DJF"}]}
                ),
            ),
            Example("Southern Oscillation, monthly", breaks_in({"catalog": "soi"})),
            Example(
                "US real interest rate",
                breaks_in({"catalog": "us-real-interest"}, max_coefficient_breaks=3, **AS_IN_PAPER),
            ),
            Example(
                "US inflation",
                breaks_in(
                    INFLATION,
                    start="1960Q2",
                    end="2018Q4",
                    ar=4,
                    max_coefficient_breaks=3,
                    max_variance_breaks=3,
                    **AS_IN_PAPER,
                ),
            ),
        ],
        controls=controls,
        start_with=breaks_in,
        grid=lambda spec: data_choices(spec) | {"trim": [0.1, 0.15, 0.2]},
    )
)
