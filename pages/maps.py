"""Where, and when, did the trend change?"""

from functools import partial
from typing import Any, get_args

from dash import html

from analytics.periods import Frequency
from pages.parts import usual_controls as usual
from pages.parts.analysis import AnalysisPage, completed
from pages.parts.controls import Choice, Number, Radios, Text
from pages.parts.examples import Example
from pages.parts.field_picker import box_controls, chosen_variable, field_picker
from pages.parts.form import Action, Fold, Item, Items, Row
from pages.parts.site import SpecDict, address_of
from pages.parts.workbench import analysis_page
from trendbreak.analyses.trend_map.spec import TrendMapSpec
from trendbreak.specs.steps import Season
from trendbreak.specs.versions import latest

_NO_PLACE = {"point": None, "box": None}
_AFRESH = dict.fromkeys(("start", "end", "season", "region", "centre", *_NO_PLACE)) | {
    "show": "auto"
}
_LAYERS = {
    "auto": "The change if found, or else the trend",
    "change": "The change in slope",
    "date": "The year of the change",
    "trend": "The trend",
}
_CENTRES = [(None, "As the file has it"), (0, "The Atlantic"), (180, "The Pacific")]


def trend_map(field: str, **settings: Any) -> SpecDict:
    return {"analysis": "trend_map", "field": {"catalog": field}, **settings}


def controls(spec: SpecDict) -> Items:
    crop = "Cropping changes what is found, because cells are judged together. Degrees east may "
    crop += "run across the date line, as from 170 to −120."
    return [
        *field_picker(spec, _AFRESH),
        Radios(
            "show",
            "Map",
            "Click a cell for its series, or drag a box for an area's mean.",
            options=_LAYERS,
        ),
        *_picked(spec),
        Row(
            [
                Text("start", "From", "", placeholder="First year"),
                Text("end", "To", "", placeholder="Last year"),
            ]
        ),
        _season(spec),
        Number(
            "false_discovery_rate",
            "False discovery rate",
            "The share of finds that may be false.",
            percent=True,
            least=1,
            most=50,
        ),
        Fold("Crop the field", [html.P(crop, className="caption"), *box_controls("region", "")]),
        Fold("Pick a place by its degrees", [_point(), *box_controls("box", "Box", _NO_PLACE)]),
        Fold(
            "More settings",
            [
                usual.trimming("The shortest time before or after a bend, as a share."),
                Number(
                    "coverage",
                    "Years needed",
                    "A cell with values in fewer of the years is not analysed.",
                    percent=True,
                    least=0,
                    most=100,
                ),
                Number("level", "Confidence level", "Of intervals.", percent=True, least=50),
                Choice("centre", "Centre a global map on", "", options=_CENTRES),
                Number("seed", "Seed", "Same seed, same answer.", least=0),
            ],
        ),
    ]


def onward(spec: SpecDict) -> dict[str, str]:
    """The series then follows the user to every other page, as any series does."""
    if (series := TrendMapSpec.model_validate(spec).picked_series()) is None:
        return {}
    kept = {key: spec[key] for key in ("start", "end", "trim", "level")}
    trend = latest({"analysis": "trend", "series": series.model_dump(mode="json"), **kept})
    return {"Use this series on the other pages": address_of(completed(trend))}


def _season(spec: SpecDict) -> Item:
    variable = chosen_variable(spec["field"])
    if spec["season"] is None and (variable is None or variable.frequency is Frequency.ANNUAL):
        return None
    options = {None: "The whole year"} | {season: season for season in get_args(Season)}
    return Choice("season", "Season", "A winter belongs to the year it ends in.", options=options)


def _picked(spec: SpecDict) -> list[Item]:
    def cropped(spec: SpecDict) -> SpecDict:
        return spec | _NO_PLACE | {"region": spec["box"]}

    actions = [
        (spec["point"] or spec["box"], "Clear the place", lambda spec: spec | _NO_PLACE),
        (spec["box"], "Crop to the box", cropped),
        (spec["region"], "Undo the crop", lambda spec: spec | {"region": None}),
    ]
    buttons = [Action(label, label, apply) for applies, label, apply in actions if applies]
    return [Row(buttons[first : first + 2]) for first in range(0, len(buttons), 2)]


def _point() -> Item:
    def write(axis: str, spec: SpecDict, degrees: float | None) -> SpecDict:
        point = {"lat": 0, "lon": 0} | (spec["point"] or {}) | {axis: degrees}
        return spec | _NO_PLACE | ({} if degrees is None else {"point": point})

    return Row(
        [
            Number(f"point.{axis}", label, "", placeholder=unit, write=partial(write, axis))
            for axis, label, unit in (("lat", "Latitude", "°N"), ("lon", "Longitude", "°E"))
        ]
    )


PAGE = analysis_page(
    AnalysisPage(
        path="/maps",
        label="Maps",
        order=65,
        analyses=("trend_map",),
        summary="Tests every cell of a gridded field, and keeps false finds few.",
        examples=[
            Example("A model's North America, to 2050", trend_map("a1b-north-america", end="2050")),
            Example("When its warming took off", trend_map("a1b-north-america", show="date")),
            Example(
                "Mitigation shows in the mean, not in cells",
                trend_map("e1-north-america", start="1980", box={"lat": [15, 60]}),
            ),
        ],
        controls=controls,
        onward=onward,
    )
)
