"""Errors and changes, which name settings as a spec does, in the words that a page uses."""

import re
from collections.abc import Mapping
from typing import Any

from trendbreak.presentation import words
from trendbreak.presentation.labels import STEP_TITLES, setting_label, step_title, value_label

_QUOTED = re.compile("(“[^”]*”)")
_STEP = re.compile(r"\bstep (\w+)")
_KEY = re.compile(r"(?<![\w./-])[a-z]+(?:_[a-z]+)+(?![\w/-]|\.\w)")
_BOUND = re.compile(r"(?<= )-?\d+(?:\.\d+)?(?:e-?\d+)?(?=[,.]? |\.?$)")
_MOST_NAMED_CHANGES = 2


def in_page_words(message: str, labels: Mapping[str, str]) -> str:
    """Quoted text may be a user's own, so it changes only if it is one of the `labels`' keys."""

    def step(found: re.Match[str]) -> str:
        return f"step “{step_title(found[1])}”" if found[1] in STEP_TITLES else found[0]

    def reworded(piece: str) -> str:
        if _QUOTED.fullmatch(piece):
            return f"“{labels.get(piece[1:-1], piece[1:-1])}”"
        return _KEY.sub(lambda key: f"“{step_title(key[0])}”", _STEP.sub(step, piece))

    return "".join(map(reworded, _QUOTED.split(message)))


def in_percent(message: str) -> str:
    """A complaint about a setting's range, for a control that shows the share as a percentage."""
    if not re.match("“[^”]*” should be", message):
        return message
    return _BOUND.sub(lambda share: f"{100 * float(share[0]):g}%", message)


def change_label(change: Mapping[str, Any]) -> str:
    """What a button that applies the change says, such as "Set trimming to 10%"."""
    if not 0 < len(change) <= _MOST_NAMED_CHANGES:
        return "Apply the remedy"
    text = words.listed([_one_change(path, value) for path, value in change.items()])
    return text[0].upper() + text[1:]


def _one_change(path: str, value: Any) -> str:
    setting = next((part for part in reversed(path.split(".")) if not part.isdecimal()), path)
    if setting == "steps" and isinstance(value, list) and value:
        return f"use the step “{step_title(value[-1]['step'])}”"
    label = setting_label(setting, capital=False)
    if value is None or value == []:
        return "remove the steps" if setting == "steps" else f"clear the {label}"
    if value == "auto":
        return f"let the data choose the {label}"
    return f"set {label} to {value_label(setting, value):.40}"
