"""Controls that choose and design shapes, with a drawing of each as it stands."""

from functools import partial
from typing import Any
from urllib.parse import quote

import numpy as np
from dash import html
from dash.development.base_component import Component

from analytics.errors import InputError
from analytics.saturation.shapes import Shape
from pages.parts.controls import Choice, Number, TextList
from pages.parts.form import Action, Group, Item, Row
from pages.parts.site import SpecDict
from trendbreak.analyses.saturation.shapes import TITLES, break_function, is_volcanic
from trendbreak.analyses.saturation.spec import MOST_SHAPES, DesignedShape
from trendbreak.presentation import palette, words
from trendbreak.specs.mistakes import validated

_DESIGNS: dict[str, tuple[str, SpecDict]] = {
    "decay": ("Volcanic, of your design", {"decay": 1, "response_time": 2, "length": 6}),
    "values": ("Typed in", {"values": [-1, -0.5, -0.25]}),
    "regressor": ("Break in a regressor's coefficient", {"regressor": 0}),
    "lag": ("Break in a lag's coefficient", {"lag": 1}),
}
_KINDS = TITLES | {key: title for key, (title, _) in _DESIGNS.items()}
_WIDTH, _HEIGHT, _MARGIN, _LEAD = 280, 76, 8, 2


def shape_editor(spec: SpecDict) -> list[Item]:
    shapes = spec["shapes"]
    unused = next((name for name in TITLES if name not in shapes), _DESIGNS["decay"][1])
    add = Action("add shape", "Add a shape", lambda spec: spec | {"shapes": [*shapes, unused]})
    groups: list[Item] = []
    for index, shape in enumerate(shapes):
        remove = Action(f"remove shape {index}", "Remove", partial(_without, index))
        items = _shape_controls(spec, index, shape)
        groups += [Group(f"Shape {index + 1}", [*items, remove])] if len(shapes) > 1 else items
    return [*groups, Row([add]) if len(shapes) < MOST_SHAPES else None]


def _without(index: int, spec: SpecDict) -> SpecDict:
    return spec | {"shapes": [one for at, one in enumerate(spec["shapes"]) if at != index]}


def _with_kind(index: int, spec: SpecDict, kind: str) -> SpecDict:
    shapes = list(spec["shapes"])
    shapes[index] = _DESIGNS[kind][1] if kind in _DESIGNS else kind
    return spec | {"shapes": shapes, "ar": spec["ar"] or int(kind == "lag")}


def _shape_controls(spec: SpecDict, index: int, shape: Any) -> list[Item]:
    path = f"shapes.{index}"
    kind = shape if isinstance(shape, str) else next((k for k in _DESIGNS if k in shape), "decay")
    regressors = {at: f"Regressor {at + 1}" for at in range(max(len(spec["regressors"]), 1))}
    settings: dict[str, list[Item]] = {
        "decay": [
            Row(
                [
                    Number(f"{path}.decay", "Decay", "The aerosols' lifetime.", step=0.5),
                    Number(f"{path}.response_time", "Response time", "The climate's.", step=0.5),
                ]
            ),
            Number(f"{path}.length", "Length", "Periods that the cooling lasts.", least=1),
        ],
        "values": [TextList(f"{path}.values", "Values", "One a period, from the event on.")],
        "regressor": [
            Choice(
                f"{path}.regressor",
                "Regressor",
                "Add it under Trend and regressors.",
                options=regressors,
            )
        ],
        "lag": [Number(f"{path}.lag", "Lag", "At most the AR order.", least=1)],
    }
    return [
        Choice(
            path,
            "Shape",
            "What an event looks like. It is tried at every date.",
            options=_KINDS,
            read=lambda _: kind,
            write=partial(_with_kind, index),
        ),
        *settings.get(kind, []),
        _drawing(shape),
    ]


def _drawing(given: Any) -> Component | None:
    try:
        checked: Any = given if given in list(TITLES) else validated(DesignedShape, given)
    except InputError:  # the control at fault says why
        return None
    shape = break_function(checked)
    if not isinstance(shape, Shape):
        return None
    path = shape.path(max(len(shape.profile) + _LEAD, 7)) * (-1 if is_volcanic(checked) else 1)
    values = np.concatenate([np.zeros(_LEAD), path])
    x = np.linspace(_MARGIN, _WIDTH - _MARGIN, len(values))
    y = np.interp(values, [values.min(), values.max()], [_HEIGHT - _MARGIN, _MARGIN])
    points = [f"{across:.1f},{up:.1f}" for across, up in zip(x, y, strict=True)]
    dots = "".join(f"M{point}h0" for point in points) if len(points) <= 40 else ""
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" fill="none" '
        f'stroke="{palette.FIT}" stroke-linecap="round" stroke-linejoin="round">'
        f'<path d="M0,{y[0]:.1f}H{_WIDTH}" stroke="{palette.GREY}" stroke-dasharray="2 4"/>'
        f'<polyline points="{" ".join(points)}" stroke-width="2"/>'
        f'<path d="{dots}" stroke-width="6"/></svg>'
    )
    described = ", ".join(words.number(value, 2) for value in path[: min(len(shape.profile), 8)])
    return html.Img(
        src=f"data:image/svg+xml,{quote(svg, safe=' ,.=')}",
        alt=f"The shape, period by period from the event: {described}",
        style={"width": "100%", "maxHeight": _HEIGHT},
    )
