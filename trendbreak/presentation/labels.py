"""Names for the settings of a spec, for their values, and for series that are not yet loaded."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any, get_args

from analytics.errors import InputError
from trendbreak.fields.catalog import field_entry
from trendbreak.fields.places import point_text, region_text
from trendbreak.presentation import words
from trendbreak.sources import catalog
from trendbreak.specs.gridded import Point, Region
from trendbreak.specs.series import SOURCES
from trendbreak.specs.steps import Step
from trendbreak.storage import uploads

_WORDS = {"trim": "trimming", "alpha": "α", "ar": "AR", "steps": "steps of", "max": "most"}
_SETTINGS = {
    "level": "confidence level",
    "seasonal": "seasonal cycle",
    "scheme": "bootstrap scheme",
    "p_values": "source of p-values",
    "catalog": "catalogue entry",
    "coverage": "years needed",
    "select": "level or member",
}
_VALUES = {
    "noise": {"slow": "slow swings", "short": "short memory"},
    "bandwidth": {"andrews": "Andrews' rule"},
    "estimator": {"fgls": "feasible GLS", "ml": "maximum likelihood"},
    "statistic": {"w": "T⁻¹W", "ps": "PS", "psw": "PSW", "union": "the union"},
}
_SHARES = ("coverage", "false_discovery_rate", "trim", "level")
STEP_TITLES: dict[str, str] = {
    get_args(model.model_fields["step"].annotation)[0]: model.model_config["title"]
    for model in get_args(get_args(Step)[0])
}


def setting_label(path: str, *, capital: bool = True) -> str:
    """`series.0.steps` is "Steps of series 1"."""
    parts = [
        str(int(part) + 1)
        if part.isdecimal()
        else _SETTINGS.get(part) or " ".join(_WORDS.get(word, word) for word in part.split("_"))
        for part in path.split(".")
    ]
    text = " ".join([parts[-1], *parts[:-1]] if path.endswith(".steps") else parts)
    return text[0].upper() + text[1:] if capital and text and text[0].isascii() else text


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
        case "auto":
            return "from the data"
        case str():
            return _VALUES.get(path, {}).get(value) or value.replace("_", " ")
        case list():
            return ", ".join(value_label("", one) for one in value)
        case {"step": str(step)}:
            return "filtered" if step == "filter" else step.replace("_", " ")
        case dict() if path == "field":
            return field_label(value)
        case dict() if path != "eruptions" and any(source in value for source in SOURCES):
            steps = value.get("steps")
            return series_label(value) + (f", {value_label('', steps)}" if steps else "")
    return ", ".join(
        f"{setting_label(key, capital=False)} = {value_label('', inner)}"
        for key, inner in value.items()
        if inner is not None
    )


def step_title(name: str) -> str:
    return STEP_TITLES.get(name) or setting_label(name)


def step_labels(series: dict[str, Any]) -> list[str]:
    """What is done to a series, step by step, such as "anomaly, 1961–1990"."""
    return [_step_label(step) for step in series.get("steps") or []]


def _step_label(step: dict[str, Any]) -> str:
    title = step_title(step["step"]).lower()
    match step:
        case {"modes": list(modes)}:
            return f"filter out {words.listed([series_label(mode) for mode in modes])}"
        case {"start": start, "end": end}:
            return f"{title} {words.span(start or '…', end or '…')}"
        case {"months": list(months)}:
            return f"{title} of months {value_label('', months)}"
        case {"season": str(season)}:
            return f"{season} {title}"
        case {"factor": factor, "offset": offset}:
            return f"{title} by {factor:g}" + f", add {offset:g}" * bool(offset)
        case {"lag": int(lag)}:
            return f"{title} at lag {lag}"
        case {"periods": list(periods)} if periods:
            return f"{title} {value_label('', periods)}"
    return title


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
    if isinstance(series.get("field"), dict):
        return f"{field_label(series['field'])}, {_place_label(series)}"
    for key, word in (("mean_of", "Mean"), ("sum_of", "Sum")):
        if isinstance(series.get(key), list):
            return f"{word} of {len(series[key])} series"
    return "Values in the link"


def field_label(field: dict[str, Any]) -> str:
    if field.get("name"):
        return str(field["name"])
    try:
        if "catalog" in field:
            return field_entry(str(field["catalog"])).title
        if "upload" in field:
            return uploads.name_of(str(field["upload"]))
    except InputError:
        return "A field that is not here"
    return PurePath(str(field.get("file") or field.get("array"))).name


def _place_label(series: dict[str, Any]) -> str:
    try:
        if series.get("point"):
            point = Point.model_validate(series["point"])
            return point_text(point.lat, point.lon)
        return f"mean of {region_text(Region.model_validate(series.get('region') or {}))}"
    except ValueError:  # the spec's own check says what is wrong
        return "one place"
