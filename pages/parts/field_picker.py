"""Controls that choose a gridded field, its variable and level, and places on it."""

import json
from collections import defaultdict
from functools import partial
from typing import Any

from dash import html

from analytics.errors import InputError
from pages.parts.controls import Choice, Control, Number
from pages.parts.form import Fold, Item, Row
from pages.parts.markup import data
from pages.parts.site import SpecDict
from trendbreak.fields.catalog import field_entries
from trendbreak.fields.contents import FieldVariable, contents_of
from trendbreak.fields.reading import level_text
from trendbreak.presentation.labels import field_label
from trendbreak.settings import settings
from trendbreak.sources.copies import newest_of
from trendbreak.sources.entries import Entry
from trendbreak.specs.gridded import FieldSpec
from trendbreak.specs.mistakes import validated
from trendbreak.specs.paths import value_at
from trendbreak.storage import uploads
from trendbreak.storage.names import is_field_name
from trendbreak.web import visitor

_MOST_LEVELS = 500
_WHOLE = {"lat": (-90, 90), "lon": (-180, 180)}
_SIDES = {"lat": ("South", "North"), "lon": ("West", "East")}


def field_picker(spec: SpecDict, afresh: SpecDict) -> list[Item]:
    """`afresh` holds the settings that a new field resets."""
    field = spec["field"]
    source = {key: field[key] for key in ("catalog", "upload", "download") if key in field}
    groups = _offered()
    is_offered = any(source == value for options in groups.values() for value, _ in options)
    resets = data(afresh=json.dumps(afresh))
    upload = html.Button(
        "Upload a field", className="link-button", **data(upload_field=""), **resets
    )
    limit = f"NetCDF, gzipped or not, of up to {settings().max_field_mb:g} MB."
    observed = [_download(one, resets) for one in field_entries().values() if one.downloadable]
    return [
        Choice(
            "field",
            "Field",
            limit,
            options=[] if is_offered else [(source, field_label(source))],
            groups=groups,
            read=lambda _: source,
            write=lambda spec, chosen: spec | afresh | {"field": chosen},
        ),
        html.Div(upload, className="series-tools"),
        *_variable_and_levels(field),
        Fold("Download an observed field", observed),
    ]


def chosen_variable(field: SpecDict) -> FieldVariable | None:
    variables = _variables(field)
    return variables.get(_variable_name(field, variables) or "")


def box_controls(key: str, prefix: str, excluding: SpecDict | None = None) -> list[Item]:
    """The sides of the box at `key`. A side left empty reaches the pole, or the date line."""

    def write(axis: str, end: int, spec: SpecDict, degrees: float | None) -> SpecDict:
        box = dict(spec[key] or {})
        sides = list(box.pop(axis, None) or _WHOLE[axis])
        sides[end] = _WHOLE[axis][end] if degrees is None else degrees
        box |= {} if tuple(sides) == _WHOLE[axis] else {axis: sides}
        return spec | (excluding or {}) | {key: box or None}

    def side(axis: str, end: int) -> Control:
        path = f"{key}.{axis}.{end}"
        return Number(
            path,
            f"{prefix} {_SIDES[axis][end].lower()}".strip().capitalize(),
            "",
            placeholder="°N" if axis == "lat" else "°E",
            read=lambda spec: value_at(spec, path),
            write=partial(write, axis, end),
        )

    return [Row([side(axis, 0), side(axis, 1)]) for axis in _SIDES]


def _offered() -> dict[str, list[tuple[SpecDict, str]]]:
    groups: dict[str, list[tuple[SpecDict, str]]] = defaultdict(list)
    for upload in uploads.owned_by(visitor()):
        if is_field_name(upload.name):
            groups["Your uploads"].append(({"upload": upload.hash}, upload.name))
    entries = field_entries()
    stored = newest_of([id for id, entry in entries.items() if entry.downloadable])
    for id, entry in entries.items():
        if id in stored or not entry.downloadable:
            reference = stored[id].reference if id in stored else {"catalog": id}
            groups[entry.group].append((reference, entry.title))
    return dict(groups)


def _download(entry: Entry, resets: dict[str, Any]) -> Item:
    button = html.Button(
        entry.title, className="link-button", **data(download_field=entry.id), **resets
    )
    return html.Div([button, html.Div(f"{entry.provider}. {entry.terms}.", className="caption")])


def _variables(field: SpecDict) -> dict[str, FieldVariable]:
    try:
        return {} if "file" in field else contents_of(validated(FieldSpec, field))
    except InputError:  # the analysis itself reports what is wrong with the file
        return {}


def _variable_name(field: SpecDict, variables: dict[str, FieldVariable]) -> str | None:
    entry = field_entries().get(field.get("catalog", ""))
    only = next(iter(variables)) if len(variables) == 1 else None
    return field.get("variable") or (entry and entry.column) or only


def _variable_and_levels(field: SpecDict) -> list[Item]:
    def with_variable(spec: SpecDict, name: str) -> SpecDict:
        kept = {key: value for key, value in spec["field"].items() if key != "select"}
        return spec | {"field": kept | {"variable": name}}

    def with_level(dimension: str, spec: SpecDict, level: Any) -> SpecDict:
        select = spec["field"].get("select", {}) | {dimension: level}
        return spec | {"field": spec["field"] | {"select": select}}

    def level_in(dimension: str, spec: SpecDict) -> Any:
        return spec["field"].get("select", {}).get(dimension)

    variables = _variables(field)
    name = _variable_name(field, variables)
    controls: list[Item] = []
    if len(variables) > 1:
        titles = {key: f"{one.title} ({key})" for key, one in variables.items()}
        controls.append(
            Choice(
                "field.variable",
                "Variable",
                "This file holds several fields.",
                options=titles if name else {None: "Choose one"} | titles,
                read=lambda _: name,
                write=with_variable,
            )
        )
    for dimension, levels in (variables[name].levels if name in variables else {}).items():
        if len(levels) > 1:
            options = [(level, level_text(level)) for level in levels[:_MOST_LEVELS]]
            unchosen = [(None, "Choose one")] * (dimension not in field.get("select", {}))
            controls.append(
                Choice(
                    f"field.select.{dimension}",
                    dimension,
                    "The level or member to map.",
                    options=[*unchosen, *options],
                    read=partial(level_in, dimension),
                    write=partial(with_level, dimension),
                )
            )
    return controls
