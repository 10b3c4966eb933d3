"""Does the method find the truth?"""

from typing import Any, get_args

from pages.parts.analysis import AnalysisPage, completed
from pages.parts.controls import Choice, Radios, Slider
from pages.parts.examples import Example
from pages.parts.form import Items, Row
from pages.parts.lab import DRAW_AGAIN, TABS
from pages.parts.site import SpecDict, address, address_of
from pages.parts.usual_controls import NOISES
from pages.parts.workbench import analysis_page
from trendbreak.analyses import find_analysis
from trendbreak.analyses.playground.spec import Method, PlaygroundSpec

_SIZES = {
    "saturation": "The eruption's whole cooling, in standard deviations (σ) of the noise.",
    "mean_variance": "The shift in the mean, in standard deviations (σ) of the noise.",
}
_SLOPE_CHANGE = "The gap that the new slope opens in 20 years, in standard deviations (σ)."
_STARTS: dict[str, SpecDict] = {"saturation": {"break_size": 6}, "trend_ratio": {"slope": 0.02}}


def playing(method: str, **settings: Any) -> SpecDict:
    return {"analysis": "playground", "method": method, **_STARTS.get(method, {}), **settings}


def controls(spec: SpecDict) -> Items:
    method = spec["method"]
    size = _SIZES.get(method, _SLOPE_CHANGE)
    return [
        Choice(
            "method",
            "Method",
            "",
            options={name: find_analysis(name).question for name in get_args(Method)},
            write=lambda spec, name: playing(name, seed=spec["seed"], noise=spec["noise"]),
        ),
        Radios("noise", "The method's noise", "", options=NOISES),
        Row([DRAW_AGAIN]),
        Slider("observations", "Years of data", "", least=30, most=500, step=10),
        Slider("break_size", "Break size", size, least=0, most=10, step=0.25)
        if method != "trend_ratio"
        else None,
        Slider("break_at", "Break date", "A share of the sample.", least=0.1, most=0.9, step=0.05),
        Slider("slope", "Steady trend", "In σ a year.", least=0, most=0.1, step=0.0025),
        Slider(
            "persistence",
            "Persistence",
            "The correlation of each year's noise with the last's.",
            least=0,
            most=0.95,
            step=0.05,
        ),
        Slider(
            "slow_share", "Slow swings", "Their share of the variance.", least=0, most=0.9, step=0.1
        ),
        Slider("slow_years", "Their time scale", "In years.", least=5, most=60, step=5)
        if spec["slow_share"]
        else None,
        Slider(
            "correlation", "Correlation", "Between the two noises.", least=-0.9, most=0.9, step=0.1
        )
        if method in ("common_breaks", "trend_ratio")
        else None,
        Slider(
            "variance_shift",
            "Variance shift",
            "The variance after the break date over that before.",
            least=0.25,
            most=9,
            step=0.25,
        ),
    ]


def onward(spec: SpecDict) -> dict[str, str]:
    from trendbreak.analyses.playground.series import draw, question  # loads the compiler

    checked = PlaygroundSpec.model_validate(spec)
    series = draw(checked).series
    return {
        "Open on the method's page": address_of(completed(question(checked, series))),
        "Send to another page": address("/data", series=series[0]),
    }


PAGE = analysis_page(
    AnalysisPage(
        path="/lab",
        label="Lab",
        order=80,
        analyses=("playground",),
        summary="Draw a series whose truth you set, and watch the answer move with the sliders.",
        examples=[
            Example("A clear break", playing("trend")),
            Example("No break, red noise", playing("trend", break_size=0, persistence=0.8)),
            Example("No break, slow swings", playing("trend", break_size=0, slow_share=0.5)),
            Example("An eruption", playing("saturation", persistence=0)),
            Example("Mean and variance", playing("mean_variance", variance_shift=4)),
        ],
        controls=controls,
        onward=onward,
        tabs=TABS,
    )
)
