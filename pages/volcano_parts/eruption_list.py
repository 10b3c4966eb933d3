"""Controls that choose the eruptions to set beside a record."""

from dash import html

from pages.parts.controls import Choice, Number, TextList
from pages.parts.form import Item, Row
from pages.parts.markup import data
from pages.parts.site import SpecDict
from trendbreak.storage import uploads
from trendbreak.web import visitor

_LISTS = {
    "ice_cores": "Ice cores, global sulphate",
    "ice_cores_northern": "Ice cores, northern sulphate",
    "smithsonian": "Smithsonian, VEI 4 or more",
}
_TYPED = {"years": [1815, 1883, 1963, 1991]}
_TOLERANCES = {0: "The same year", 1: "1 year", 2: "2 years", 3: "3 years"}


def eruption_controls(spec: SpecDict) -> list[Item]:
    chosen = spec["eruptions"] or {}
    source = {key: chosen[key] for key in ("catalog", "upload") if key in chosen}
    typed = bool(chosen) and not source
    own = [({"upload": one.hash}, one.name) for one in uploads.owned_by(visitor())]
    bundled = [({"catalog": key}, title) for key, title in _LISTS.items()]
    options: list[tuple[SpecDict | None, str]] = [
        (None, "None"),
        *bundled,
        (_TYPED, "Years typed in"),
    ]
    if "upload" in source and source not in [value for value, _ in own]:
        options.append((source, "The list in the link"))
    upload = html.Button("Upload a list", className="link-button", **data(upload="eruptions"))
    units = {"smithsonian": "As a VEI."} | dict.fromkeys(list(_LISTS)[:2], "In Tg.")
    size_help = units.get(chosen.get("catalog", ""), "In the list's units.")
    details = [
        None if typed else Number("eruptions.min_size", "Smallest size", size_help, least=0),
        Choice("tolerance", "Match within", "Of an eruption.", options=_TOLERANCES),
    ]
    return [
        Choice(
            "eruptions",
            "Eruption list",
            "Names events. The search never sees it.",
            options=options,
            groups={"Your uploads": own},
            read=lambda _: _TYPED if typed else source or None,
        ),
        html.Div(upload, className="series-tools"),
        TextList("eruptions.years", "Years", "Separated by commas.") if typed else None,
        Row(details) if chosen else None,
    ]
