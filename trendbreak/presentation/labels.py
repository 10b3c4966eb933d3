"""Names for the settings of a spec, for their values, and for series that are not yet loaded."""

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

from analytics.errors import InputError
from trendbreak.presentation import words
from trendbreak.sources import catalog
from trendbreak.specs.series import SOURCES
from trendbreak.storage import uploads

_SETTINGS = {"trim": "trimming", "alpha": "α", "ar": "AR", "steps": "steps of"}
_SHARES = ("trim", "level")


def setting_label(path: str) -> str:
    """`series.0.steps` is "Steps of series 1"."""
    parts = [
        str(int(part) + 1)
        if part.isdecimal()
        else " ".join(_SETTINGS.get(word, word) for word in part.split("_"))
        for part in path.split(".")
    ]
    text = " ".join([parts[-1], *parts[:-1]] if path.endswith(".steps") else parts)
    return text[0].upper() + text[1:] if text[:1].isascii() and text else text


def value_labels(path: str, values: Sequence[Any]) -> list[str]:
    """A different label for each value."""
    labels = [value_label(path, value)[:70] for value in values]
    counts = Counter(labels)
    return [
        f"{label} ({place})" if counts[label] > 1 else label
        for place, label in enumerate(labels, 1)
    ]


def value_label(path: str, value: Any) -> str:
    match value:
        case None | []:
            return "raw" if path.endswith("steps") else "none"
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return words.percent(value) if path in _SHARES else f"{value:g}"
        case str():
            return value.replace("_", " ")
        case list():
            return ", ".join(value_label("", one) for one in value)
        case {"step": str(step)}:
            return "filtered" if step == "filter" else step.replace("_", " ")
        case dict() if any(source in value for source in SOURCES):
            steps = value.get("steps")
            return series_label(value) + (f", {value_label('', steps)}" if steps else "")
    return ", ".join(f"{key} = {json.dumps(inner)}" for key, inner in value.items())


def series_label(series: dict[str, Any]) -> str:
    if series.get("name"):
        return str(series["name"])
    try:
        if "catalog" in series:
            return catalog.entry(str(series["catalog"])).title
        if "upload" in series:
            return str(series.get("column") or uploads.name_of(str(series["upload"])))
    except InputError:
        return "A series that is not here"
    if "file" in series:
        return str(series.get("column") or PurePath(str(series["file"])).name)
    for key, word in (("mean_of", "Mean"), ("sum_of", "Sum")):
        if isinstance(series.get(key), list):
            return f"{word} of {len(series[key])} series"
    return "Values in the link"
