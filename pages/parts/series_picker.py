"""Controls that choose series: from the catalogue, from one's uploads, or from a new file."""

from collections import defaultdict
from functools import partial

from dash import dcc, html

from analytics.errors import InputError
from pages.parts.column_picker import column_picker
from pages.parts.controls import Choice
from pages.parts.form import Action, Fold, Group, Item, Row
from pages.parts.markup import data
from pages.parts.site import SpecDict, address
from pages.parts.step_editor import COMBINATIONS, step_editor
from trendbreak.presentation.labels import series_label
from trendbreak.settings import settings
from trendbreak.sources import catalog
from trendbreak.sources.load import upload_reading
from trendbreak.sources.readers import Reading
from trendbreak.specs.paths import value_at, with_value
from trendbreak.storage import uploads
from trendbreak.web import visitor

_COSMETIC = ("steps", "name", "units")


def series_picker(spec: SpecDict, path: str, label: str, help: str = "") -> list[Item]:
    """The series at `path`, its column if it is an upload, and its steps."""
    series = value_at(spec, path) or {}
    steps = len(series.get("steps") or [])
    tools = [
        html.Button("Upload a file", className="link-button", **data(upload=path)),
        dcc.Link(
            "Preview", href=address("/data", series=series, preview=1), className="link-button"
        ),
    ]
    return [
        series_choice(spec, path, label, help),
        html.Div(tools, className="series-tools"),
        *column_picker(series, path, _reading(series)),
        *(
            item
            for key in COMBINATIONS
            if key in series
            for item in series_list(spec, f"{path}.{key}", "Member", least=1)
        ),
        Fold(f"Steps ({steps})" if steps else "Steps", step_editor(spec, path, series_list)),
    ]


def series_list(
    spec: SpecDict, path: str, noun: str, *, least: int = 0, new: SpecDict | None = None
) -> list[Item]:
    """A list of series with buttons to add and remove. `noun` is such as "Regressor"."""
    chosen = value_at(spec, path) or []

    def without(index: int, spec: SpecDict) -> SpecDict:
        return with_value(spec, path, [one for at, one in enumerate(chosen) if at != index])

    def with_another(spec: SpecDict) -> SpecDict:
        return with_value(spec, path, [*chosen, new or {"catalog": "forcing-ghg"}])

    groups: list[Item] = []
    for index in range(len(chosen)):
        remove = Action(f"remove {path}.{index}", "Remove", partial(without, index))
        picker = series_picker(spec, f"{path}.{index}", "Series")
        groups.append(
            Group(f"{noun} {index + 1}", [*picker, remove if len(chosen) > least else None])
        )
    add = Action(f"add {path}", f"Add {noun.lower()}", with_another)
    return [*groups, Row([add]) if len(chosen) < settings().max_series else None]


def series_choice(spec: SpecDict, path: str, label: str, help: str = "") -> Choice:
    series = value_at(spec, path) or {}
    source = _source(series)
    groups = offered_series()
    offered = any(source == value for options in groups.values() for value, _ in options)
    return Choice(
        path,
        label,
        help,
        options=[] if offered else [(source, series_label(series))],
        groups=groups,
        read=lambda _: source,
    )


def offered_series() -> dict[str, list[tuple[SpecDict, str]]]:
    """Every series that this visitor can use now, by group."""
    groups = defaultdict(list)
    for upload in uploads.owned_by(visitor()):
        groups["Your uploads"].append(({"upload": upload.hash}, upload.name))
    references = catalog.references(visitor())
    for entry in catalog.entries():
        if reference := references.get(entry.id):
            groups[entry.group].append((reference, entry.title))
    return dict(groups)


def _source(series: SpecDict) -> SpecDict:
    if "upload" in series:
        return {"upload": series["upload"]}
    return {key: value for key, value in series.items() if key not in _COSMETIC}


def _reading(series: SpecDict) -> Reading | None:
    try:
        return upload_reading(series) if "upload" in series else None
    except InputError:  # the analysis itself reports what is wrong with the file
        return None
