"""How much faster does one warm than the other?"""

from functools import partial
from typing import Any

from pages.parts import usual_controls as usual
from pages.parts.analysis import AnalysisPage
from pages.parts.controls import Choice, Number, Text, Toggle
from pages.parts.examples import Example
from pages.parts.form import Action, Fold, Items, Row
from pages.parts.grids import later_starts, other_records
from pages.parts.series_picker import series_picker
from pages.parts.site import SpecDict
from pages.parts.workbench import analysis_page

PRESETS: dict[str, SpecDict] = {
    "Daniell, Andrews": {"kernel": "daniell", "bandwidth": "andrews"},
    "Bartlett, b = 1": {"kernel": "bartlett", "bandwidth": {"b": 1}},
}
OCEAN = {"catalog": "noaa-ocean"}


def ratio_of(numerator: SpecDict, denominator: SpecDict = OCEAN, **settings: Any) -> SpecDict:
    series = {"numerator": numerator, "denominator": denominator}
    return {"analysis": "trend_ratio", **series, **settings}


def swapped(spec: SpecDict) -> SpecDict:
    null = spec["null_ratio"]
    return spec | {
        "numerator": spec["denominator"],
        "denominator": spec["numerator"],
        "null_ratio": float(f"{1 / null:.6g}") if null else None,
    }


def controls(spec: SpecDict) -> Items:
    lags = [("auto", "From the data (BIC)"), *((n, str(n)) for n in (0, 1, 2, 3, 4, 8, 12, 24))]
    return [
        *series_picker(spec, "numerator", "Numerator", "Its trend is divided by the other's."),
        *series_picker(spec, "denominator", "Denominator"),
        Row([Action("swap", "Swap the two", swapped)]),
        usual.sample_window(),
        Number(
            "null_ratio",
            "Ratio to test",
            "Such as a climate model's 1.2, or 1 for equal trends.",
            step=0.1,
            placeholder="None",
        ),
        Text(
            "break_date",
            "Known break",
            "The last period before both trends may shift. Each side gets its own ratio.",
            placeholder="None, or such as 1998",
        ),
        *usual.noise(
            spec,
            *usual.long_run_variance(spec),
            Toggle("across_bandwidths", "Compare bandwidths", "Draws the set at 12 others."),
            Row([Action(name, name, partial(_with_preset, name)) for name in PRESETS]),
        ),
        Fold(
            "More settings",
            [
                usual.confidence_level(),
                Choice("unit_root_lags", "Unit-root lags", "Of the pre-tests.", options=lags),
            ],
        ),
    ]


def _with_preset(name: str, spec: SpecDict) -> SpecDict:
    return spec | PRESETS[name]


def grid(spec: SpecDict) -> dict[str, list[Any]]:
    records = other_records(spec, "numerator") or other_records(spec, "denominator")
    return (records or later_starts(spec)) | {"bandwidth": ["andrews", {"b": 0.1}, {"b": 0.5}]}


def _satellite(record: str, surface: SpecDict, null: float, **settings: Any) -> SpecDict:
    annual = [{"step": "annual_mean"}] if "monthly" not in surface["catalog"] else None
    troposphere = {"catalog": record} | ({"steps": annual} if annual else {})
    return ratio_of(
        troposphere, surface, null_ratio=null, start="1979", **AS_IN_THE_PAPER, **settings
    )


LAND = {"catalog": "noaa-land"}
SURFACE = {"catalog": "gistemp-global-monthly"}
AS_IN_THE_PAPER = {"noise": "short", "across_bandwidths": True}
HIATUS = {"end": "2014", "break_date": "1998"}

PAGE = analysis_page(
    AnalysisPage(
        path="/ratio",
        label="Ratio",
        order=40,
        analyses=("trend_ratio",),
        summary="Divides one trend by another, with a confidence set that holds even when the "
        "trends are small.",
        examples=[
            Example("Land against ocean", ratio_of(LAND, start="1970", null_ratio=1)),
            Example(
                "Temperature against forcing",
                ratio_of(
                    {"catalog": "hadcrut5-global"},
                    {"catalog": "forcing-total-no-volcanoes"},
                    start="1970",
                ),
            ),
            Example(
                "Before and after 1975",
                ratio_of(LAND, start="1945", break_date="1975", null_ratio=1),
            ),
            Example(
                "CO₂, north against south",
                # The South Pole's first months of 1988 rise so fast that January passes for stray.
                ratio_of(
                    {"catalog": "co2-mauna-loa"},
                    {"catalog": "co2-south-pole"},
                    start="1989",
                    null_ratio=1,
                ),
            ),
            Example("UAH against surface", _satellite("uah-tlt", SURFACE, 1.2, **HIATUS)),
            Example("RSS against surface", _satellite("rss-tlt", SURFACE, 1.2, **HIATUS)),
            Example("UAH over land", _satellite("uah-tlt-land", LAND, 1.1, **HIATUS)),
            Example("UAH over ocean", _satellite("uah-tlt-ocean", OCEAN, 1.6, **HIATUS)),
        ],
        controls=controls,
        start_with=lambda series: ratio_of(series, LAND if series == OCEAN else OCEAN),
        grid=grid,
    )
)
