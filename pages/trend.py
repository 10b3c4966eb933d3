"""When did the trend change?"""

from typing import Any

from pages.parts import usual_controls as usual
from pages.parts.analysis import AnalysisPage
from pages.parts.controls import Choice, TextList
from pages.parts.examples import Example
from pages.parts.form import Fold, Items
from pages.parts.grids import data_choices
from pages.parts.series_picker import series_picker
from pages.parts.site import SpecDict
from pages.parts.workbench import analysis_page

CHANGES = {
    "bend": "Bend: the slope changes",
    "jump": "Jump: the level shifts",
    "both": "Both at once",
}
SCHEMES = {
    "autoregressive": "Autoregression, bias-corrected",
    "wild": "Wild autoregression",
    "blocks": "Moving blocks",
}


def trend_of(series: SpecDict, **settings: Any) -> SpecDict:
    return {"analysis": "trend", "series": series, **settings}


def controls(spec: SpecDict) -> Items:
    searching = spec["dates"] is None
    how_many = "“Choose for me” tests for each further break, allowing for the noise."
    return [
        *series_picker(spec, "series", "Series"),
        usual.sample_window(),
        Choice(
            "change", "Kind of break", "A jump suits a moved station or a dam.", options=CHANGES
        ),
        usual.break_count("breaks", "Breaks", how_many, automatic=True) if searching else None,
        usual.trimming("The shortest segment, as a share of the sample.") if searching else None,
        TextList(
            "dates",
            "Fixed dates",
            "Dates that you know in advance, in place of the search.",
            placeholder="None, or such as 1970, 1998",
        ),
        *usual.noise(spec, *_papers_treatment(spec)),
        Fold(
            "More settings",
            [
                usual.confidence_level(),
                usual.break_count("max_breaks", "Most breaks", "The most that are tried.")
                if searching and spec["breaks"] == "auto"
                else None,
                usual.bootstrap(),
            ],
        ),
    ]


def _papers_treatment(spec: SpecDict) -> Items:
    help = "How draws imitate the noise. Wild keeps changes in its variance."
    return [
        Choice("scheme", "Bootstrap scheme", help, options=SCHEMES),
        _scheme_size(spec["scheme"]),
        *usual.long_run_variance(spec),
    ]


def _scheme_size(scheme: str) -> Choice:
    if scheme == "blocks":
        path, label, help = "block_length", "Block length", "Periods resampled together."
        sizes = [2, 3, 5, 8, 12, 24, 48]
    else:
        path, label, help = "ar_order", "Autoregressive order", "Lags in the model of the noise."
        sizes = [0, 1, 2, 3, 4, 6, 12, 24]
    options = [("auto", "From the data"), *((size, str(size)) for size in sizes)]
    return Choice(path, label, help, options=options)


HADCRUT = {"catalog": "hadcrut5-global"}

PAGE = analysis_page(
    AnalysisPage(
        path="/trend",
        label="Trend",
        order=10,
        analyses=("trend",),
        summary="Fits lines that bend or jump at unknown dates, and says how sure each date is.",
        examples=[
            Example("Global temperature", trend_of(HADCRUT)),
            Example("With the papers' noise", trend_of(HADCRUT, noise="short")),
            Example("Since 1970", trend_of(HADCRUT, start="1970")),
            Example("A jump: the Nile", trend_of({"catalog": "nile"}, change="jump")),
            Example("Stated errors: sea level", trend_of({"catalog": "sea-level"})),
            Example("Seasons: Mauna Loa", trend_of({"catalog": "co2-mauna-loa"})),
            Example("An ice core", trend_of({"catalog": "gisp2"}, change="jump")),
        ],
        controls=controls,
        start_with=trend_of,
        grid=lambda spec: data_choices(spec) | {"trim": [0.05, 0.1, 0.15]},
    )
)
