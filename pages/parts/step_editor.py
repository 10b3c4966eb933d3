"""Controls for a series' steps, made from the steps' own titles, types and descriptions."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, get_args

from dash import html
from pydantic import BaseModel

from pages.parts.controls import Choice, Number, Text, TextList, Toggle
from pages.parts.form import Action, Group, Item, Row
from pages.parts.site import SpecDict
from trendbreak.specs.paths import value_at, with_value
from trendbreak.specs.steps import Step

SeriesListEditor = Callable[[SpecDict, str, str], list[Item]]

STEPS: dict[str, type[BaseModel]] = {
    get_args(model.model_fields["step"].annotation)[0]: model
    for model in get_args(get_args(Step)[0])
}
COMBINATIONS = {"mean_of": "Mean with other series", "sum_of": "Sum with other series"}


def step_editor(spec: SpecDict, path: str, series_list: SeriesListEditor) -> list[Item]:
    """The steps of the series at `path`. `series_list` edits a step's own series."""
    steps = value_at(spec, f"{path}.steps") or []

    def without(index: int, spec: SpecDict) -> SpecDict:
        return with_value(spec, f"{path}.steps", steps[:index] + steps[index + 1 :] or None)

    def added(spec: SpecDict, name: str) -> SpecDict:
        if name in COMBINATIONS:
            return with_value(spec, path, {name: [value_at(spec, path)]})
        return with_step(spec, path, name)

    groups: list[Item] = []
    for index, step in enumerate(steps):
        at, schema = f"{path}.steps.{index}", _schema(step["step"])
        fields = [
            item
            for name, field in schema["properties"].items()
            if name != "step"
            for item in _field(spec, f"{at}.{name}", field, series_list)
        ]
        remove = Action(f"remove {at}", "Remove this step", partial(without, index))
        explanation = html.Div(schema["description"], className="caption")
        groups.append(
            Group(f"{index + 1}. {schema['title']}", [explanation, *fields, Row([remove])])
        )
    titles = {name: _schema(name)["title"] for name in STEPS}
    add = Choice(
        f"{path}.new_step",
        "Add a step",
        "Steps prepare the series, in order.",
        options={None: "Choose…", **titles, **COMBINATIONS},
        read=lambda _: None,
        write=added,
    )
    return [*groups, add]


def with_step(spec: SpecDict, path: str, name: str) -> SpecDict:
    step = STEPS[name].model_validate({"step": name}).model_dump(mode="json")
    return with_value(spec, f"{path}.steps", [*(value_at(spec, f"{path}.steps") or []), step])


@cache
def _schema(step: str) -> dict[str, Any]:
    schema = STEPS[step].model_json_schema()
    return schema["$defs"][STEPS[step].__name__] if "$ref" in schema else schema


def _field(
    spec: SpecDict, path: str, field: dict[str, Any], series_list: SeriesListEditor
) -> list[Item]:
    label, help = field["title"], field["description"]
    kinds = [kind for kind in field.get("anyOf", [field]) if kind.get("type") != "null"]
    kind = kinds[0]
    if "$ref" in kind.get("items", {}):
        explanation = html.Div(f"{label}: {help}", className="caption")
        return [explanation, *series_list(spec, path, "Series")]
    if len(kinds) > 1:
        return [_word_or_list(path, label, help, kind["enum"])]
    if "enum" in kind:
        return [Choice(path, label, help, options={value: value for value in kind["enum"]})]
    plain = {"boolean": Toggle, "integer": Number, "number": Number, "array": TextList}
    return [plain.get(kind["type"], Text)(path, label, help)]


def _word_or_list(path: str, label: str, help: str, words: list[str]) -> Item:
    """A box that takes one of a few words or else a list, in which `0+2` is an inner list."""

    def read(spec: SpecDict) -> list[Any]:
        value = value_at(spec, path)
        entries = value if isinstance(value, list) else [value]
        return ["+".join(map(str, one)) if isinstance(one, list) else one for one in entries]

    def write(spec: SpecDict, typed: list[str] | None) -> SpecDict:
        typed = typed or words[:1]
        entries = [one.split("+") if "+" in one else one for one in typed]
        return with_value(spec, path, typed[0] if typed[0] in words else entries)

    return TextList(path, label, help, read=read, write=write)
