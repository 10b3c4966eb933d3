"""Pydantic's findings, reworded as one sentence that names the setting and the way out."""

import difflib
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from analytics.errors import InputError

Model = TypeVar("Model", bound=BaseModel)


def validated(model: type[Model], given: Any) -> Model:
    try:
        return model.model_validate(given)
    except ValidationError as error:
        raise _explain(error.errors(include_url=False), model, given) from None


def suggestion(word: object, known: Iterable[str]) -> str:
    """Name the nearest known word, or else list them."""
    choices = sorted(known)
    if nearest := difflib.get_close_matches(str(word)[:80], choices, n=1, cutoff=0.6):
        return f"Did you mean “{nearest[0]}”?"
    return f"Choose from {', '.join(choices)}."


def _explain(problems: list[ErrorDetails], model: type[BaseModel], given: Any) -> InputError:
    # A union reports once for each member: the report that got furthest is the telling one.
    def relevance(problem: ErrorDetails) -> tuple[bool, int, bool]:
        found = len(_path(problem, given))
        return problem["type"] != "missing", found, problem["type"] != "extra_forbidden"

    problem = max(problems, key=relevance)
    path = _path(problem, given)
    field = ".".join(path) or None
    subject = f"“{field}”" if field else "The spec"
    cause = problem.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return cause.under(field or "", ".".join(filter(None, [field, cause.field])))
    if cause is not None:
        return InputError(f"{subject} {cause}.", field)
    if problem["type"] == "missing":
        field = ".".join([*path, str(problem["loc"][-1])])
        return InputError(f"The spec needs “{field}”. Add it.", field)
    if problem["type"] == "extra_forbidden":
        known = _keys_at(model, given, path[:-1])
        return InputError(f"{subject} is not a known setting. {suggestion(path[-1], known)}", field)
    if problem["type"] == "union_tag_invalid":
        context = problem["ctx"]
        tags = context["expected_tags"].replace("'", "").split(", ")
        unknown = f"“{context['tag'][:40]}” in {subject} is not known."
        return InputError(f"{unknown} {suggestion(context['tag'], tags)}", field)
    rivals = [other for other in problems if other["type"] != "extra_forbidden"]
    wanted = dict.fromkeys(_wish(other) for other in rivals if _path(other, given) == path)
    shown = "empty" if problem["input"] is None else f"{problem['input']!r:.40}"
    return InputError(f"{subject} should {' or '.join(wanted)}, and it is {shown}.", field)


def _wish(problem: ErrorDetails) -> str:
    if problem["type"] == "model_type":
        return "be an object"
    wish = problem["msg"].partition("should ")[2] or f"be valid ({problem['msg']})"
    for noise in (", unable to", ", got a", " after validation"):
        wish = wish.partition(noise)[0]
    return wish.replace("a valid integer", "a whole number").replace("a valid ", "a ")


def _path(problem: ErrorDetails, given: Any) -> list[str]:
    """The parts of a location that exist in the input, without the names of union members."""
    path, value = [], given
    for part in problem["loc"]:
        in_list = isinstance(value, list | tuple) and isinstance(part, int) and part < len(value)
        if in_list or (isinstance(value, Mapping) and part in value):
            path.append(str(part)[:60])
            value = value[part]
    return path


def _keys_at(model: type[BaseModel], given: Any, path: list[str]) -> set[str]:
    """The keys that the object at `path` may have, from the model's JSON schema."""
    schema = model.model_json_schema()

    def members(node: dict[str, Any]) -> list[dict[str, Any]]:
        if "$ref" in node:
            return members(schema["$defs"][node["$ref"].rpartition("/")[2]])
        options = node.get("anyOf") or node.get("oneOf")
        return [member for option in options for member in members(option)] if options else [node]

    nodes = members(schema)
    for part in path:
        inner = (node.get("properties", {}).get(part, node.get("items", {})) for node in nodes)
        nodes = [member for node in inner for member in members(node)]
    return {key for node in nodes for key in node.get("properties", {})}
