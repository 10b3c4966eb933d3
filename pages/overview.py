"""What has this series done?"""

from typing import Any

from pages.parts import usual_controls as usual
from pages.parts.analysis import AnalysisPage
from pages.parts.examples import Example
from pages.parts.form import Fold, Items
from pages.parts.grids import data_choices
from pages.parts.series_picker import series_picker
from pages.parts.site import SpecDict
from pages.parts.workbench import analysis_page


def overview_of(series: SpecDict, **settings: Any) -> SpecDict:
    return {"analysis": "overview", "series": series, **settings}


def controls(spec: SpecDict) -> Items:
    return [
        *series_picker(spec, "series", "Series"),
        usual.sample_window(),
        *usual.noise(spec),
        Fold("More settings", [usual.confidence_level(), usual.bootstrap()]),
    ]


HADCRUT = {"catalog": "hadcrut5-global"}

PAGE = analysis_page(
    AnalysisPage(
        path="/overview",
        label="Overview",
        order=5,
        analyses=("overview",),
        summary="Weighs flat, line, bend, jump and curve, and names one, with its rate and dates.",
        examples=[
            Example("Global temperature", overview_of(HADCRUT)),
            Example("Has warming sped up?", overview_of(HADCRUT, start="1970")),
            Example("The Nile", overview_of({"catalog": "nile"})),
            Example("Sea level", overview_of({"catalog": "sea-level"})),
            Example("CO₂ forcing", overview_of({"catalog": "forcing-co2"})),
            Example("El Niño", overview_of({"catalog": "nino34"})),
        ],
        controls=controls,
        start_with=overview_of,
        grid=data_choices,
    )
)
