"""Does the answer survive?"""

import json
from dataclasses import replace
from functools import partial
from typing import Any

from dash import dcc, html

from pages.parts.analysis import AnalysisPage, completed
from pages.parts.controls import Choice, Choices, Control, Radios, Text, Toggle
from pages.parts.form import Action, Group, Item, Items, Row
from pages.parts.grids import sweep_of
from pages.parts.opening import opening
from pages.parts.series_picker import offered_series
from pages.parts.site import SpecDict, Visit, address_of, page_for
from pages.parts.sweep_presets import hiatus_windows, presets
from pages.parts.workbench import ANALYSIS_PAGES, analysis_page
from trendbreak.analyses import find_analysis
from trendbreak.analyses.sweep.spec import FIXED, is_papers_setting
from trendbreak.presentation.labels import setting_label, value_labels
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.paths import value_at, with_value

_BANDWIDTHS = [
    "andrews",
    *({"lags": lags} for lags in (2, 4, 8)),
    *({"b": b} for b in (0.1, 0.5, 1)),
]


def controls(spec: SpecDict) -> Items:
    base = completed(spec["base"])
    own = {one.path: one for one in ANALYSIS_PAGES[page_for(base).path].form(base).controls}
    series = list(parse_spec(base).named_series())
    settings = [*series, *(name for name in base if name not in (*FIXED, "series", *series))]
    unused = {path: setting_label(path) for path in settings if path not in spec["vary"]}
    question = find_analysis(base["analysis"]).question
    return [
        html.Div(["The analysis: ", dcc.Link(question, href=address_of(base))]),
        *(
            _axis(base, path, values, own.get(path), series)
            for path, values in spec["vary"].items()
        ),
        Choice(
            "vary",
            "Vary another choice",
            "Every combination is run, so the grid grows quickly.",
            options={None: "Choose…", **unused},
            read=lambda _: None,
            write=lambda spec, path: _with_axis(path, spec, [value_at(base, path)]),
        ),
    ]


def _axis(
    base: SpecDict, path: str, values: list[Any], own: Control | None, series: list[str]
) -> Item:
    """Picks from what the analysis's own page offers, or else takes typed values."""
    options: list[tuple[Any, str]] = []
    if path == "bandwidth":
        options = _labelled(path, _BANDWIDTHS)
    elif isinstance(own, Toggle):
        options = _labelled(path, [False, True])
    elif (
        isinstance(own, Choice)
        and type(own) in (Choice, Radios)
        and own.write is None
        and path not in series
    ):
        options = list(own.options.items() if isinstance(own.options, dict) else own.options)
    groups = offered_series() if path in series else {}
    offered = [value for pairs in (options, *groups.values()) for value, _ in pairs]
    options += [pair for pair in _labelled(path, values) if pair[0] not in offered]
    at, label = f"vary.{path}", setting_label(path)
    control: Control
    if offered or path.endswith("steps"):
        control = Choices(
            at,
            label,
            "",
            options=options,
            groups=groups,
            read=lambda _: values,
            write=partial(_with_axis, path),
        )
    else:
        control = Text(
            at,
            label,
            "Values, with commas between them.",
            read=lambda _: ", ".join(map(_written, values)),
            write=lambda spec, text: _with_axis(path, spec, _typed(text or "")),
        )
    remove = Action(f"remove {at}", "Keep this fixed", lambda spec: _with_axis(path, spec, []))
    return Group("", [control, Row([remove])])


def _labelled(path: str, values: list[Any]) -> list[tuple[Any, str]]:
    return list(zip(values, value_labels(path, values), strict=True))


def _with_axis(path: str, spec: SpecDict, values: list[Any]) -> SpecDict:
    vary = spec["vary"] | {path: values}
    if values and is_papers_setting(path) and "noise" in spec["base"]:
        spec = with_value(spec, "base.noise", "short")  # or else it would vary nothing
    return spec | {"vary": {name: kept for name, kept in vary.items() if kept}}


def _written(value: Any) -> str:
    return "none" if value is None else value if isinstance(value, str) else json.dumps(value)


def _typed(text: str) -> list[Any]:
    """Numbers, words and periods as people write them, and lists or objects as JSON."""
    values: list[Any] = []
    rest = text.replace("−", "-")
    while rest := rest.lstrip(" ,;"):
        word = rest.replace(";", ",").replace(" ", ",").partition(",")[0]
        try:
            value, length = json.JSONDecoder().raw_decode(rest)
        except (ValueError, RecursionError):
            value, length = word, 0
        if length < len(word):
            value, length = None if word == "none" else word, len(word)
        values.append(value)
        rest = rest[length:]
    return values


def resume(visit: Visit, as_left: SpecDict | None) -> SpecDict | None:
    """A test of the answer that the user last saw for their series."""
    if visit.working is None:
        return None
    asked = [ANALYSIS_PAGES.get(path) for path in ("/trend", *visit.pages)]
    page = next(one for one in reversed(asked) if one and one.grid and one.start_with)
    base = opening(page, replace(visit, query={})).spec
    is_same = as_left is not None and as_left["base"] == base
    return as_left if is_same or page.grid is None else sweep_of(base, page.grid(base))


PAGE = analysis_page(
    AnalysisPage(
        path="/sensitivity",
        label="Sensitivity",
        order=70,
        analyses=("sweep",),
        summary="Runs an analysis again across choices of data, sample and settings. Start from "
        "any analysis page, or from one of the papers' grids.",
        examples=[hiatus_windows()],
        presets=presets,
        resume=resume,
        controls=controls,
    )
)
