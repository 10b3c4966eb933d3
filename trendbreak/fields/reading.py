"""From a dataset to the field that a spec chooses in it."""

import math
import re
from typing import TYPE_CHECKING, Any

import numpy as np

from analytics.errors import InputError
from analytics.maps.timeline import Timeline
from trendbreak.fields.axes import FieldAxes, axes_of, centres_of, field_variables
from trendbreak.fields.clock import months_of
from trendbreak.fields.field import GriddedField
from trendbreak.fields.limits import require_drawable_grid, require_unpacked_field
from trendbreak.fields.packing import Packing
from trendbreak.sources.readers.table import quoted
from trendbreak.specs.gridded import FieldSpec
from trendbreak.storage.names import one_line

if TYPE_CHECKING:
    import xarray as xr

Level = float | str

_CELSIUS = re.compile(r"deg(rees?)?[ _.]?c(elsius)?|celsius|c", re.I)
_LONGEST_NAME = 60
_MOST_LISTED = 12


def field_in(
    dataset: "xr.Dataset", spec: FieldSpec, source: str, *, limited: bool = True
) -> GriddedField:
    name = chosen_variable(dataset, spec.variable)
    axes = axes_of(dataset, name)
    variable = dataset.variables[name]
    if not variable.size:
        raise InputError(f"{quoted(name)} holds no values. Save or download the field again.")
    if limited:
        steps, rows, columns = (variable.sizes[key] for key in axes.dimensions)
        require_unpacked_field(steps * rows * columns * variable.dtype.itemsize)
        require_drawable_grid(rows * columns)
    picked, chosen = _picked(levels_of(dataset, name, axes), spec.select or {})
    centres = centres_of(dataset, name, axes)
    timeline = Timeline.of_months(months_of(dataset, axes.time))
    row_labels, column_labels = (_labels(dataset, key) for key in axes.dimensions[1:])
    units = one_line(str(variable.attrs.get("units", "")))[:60]
    return GriddedField(
        stored=variable.isel(picked),
        axes=axes,
        packing=Packing.of(variable.attrs, variable.dtype, as_stored=spec.array is None),
        timeline=timeline,
        centres=centres,
        inside=centres.within(None, None),
        labels=(row_labels, column_labels),
        is_curvilinear=max(dataset.variables[key].ndim for key in (axes.lat, axes.lon)) > 1,
        is_file=spec.array is None,
        name=spec.name or ", ".join([title_of(dataset, name), *chosen]),
        units=spec.units
        if spec.units is not None
        else "°C"
        if _CELSIUS.fullmatch(units)
        else units,
        source=source,
        notes=_notes(dataset, axes, timeline),
    )


def chosen_variable(dataset: "xr.Dataset", wanted: str | None) -> str:
    if wanted is not None and wanted in dataset.data_vars and dataset[wanted].dtype.kind in "iuf":
        return wanted
    names = field_variables(dataset)
    if wanted is None and len(names) == 1:
        return names[0]
    problem = "holds several fields" if wanted is None else f"has no field {quoted(wanted)}"
    raise InputError(
        f"The file {problem}. Choose a variable: {_listed(names)}.",
        "variable",
        change={"variable": names[0]},
    )


def title_of(dataset: "xr.Dataset", name: str) -> str:
    """A variable's long name, if it is short enough for a headline."""
    attributes = dataset.variables[name].attrs
    standard = str(attributes.get("standard_name", "")).replace("_", " ").capitalize()
    titles = (one_line(str(attributes.get("long_name", ""))), one_line(standard))
    fitting = (one for one in titles if 0 < len(one) <= _LONGEST_NAME and one != "Unknown")
    return next(fitting, one_line(name)[:_LONGEST_NAME])


def levels_of(dataset: "xr.Dataset", name: str, axes: FieldAxes) -> dict[str, list[Level]]:
    """The labels along each further dimension: levels, members and the like."""
    levels = {}
    for key, size in dataset.variables[name].sizes.items():
        if key not in axes.dimensions:
            own = dataset.variables.get(key)
            labels = own.values if own is not None and own.ndim == 1 else np.arange(size)
            is_numeric = labels.dtype.kind in "iuf" and np.isfinite(labels).all()
            levels[str(key)] = [
                float(one) if is_numeric else one for one in labels.astype(str).tolist()
            ]
    return levels


def level_text(level: Level) -> str:
    return level[:40] if isinstance(level, str) else f"{level:g}"


def _picked(
    levels: dict[str, list[Level]], select: dict[str, Level]
) -> tuple[dict[str, int], list[str]]:
    """The index along each further dimension, and the choices in words."""
    for key in select:
        if key not in levels:
            others = f"It has {_listed(list(levels))}." if levels else "Leave that out."
            raise InputError(f"The field has no {quoted(key)} to choose from. {others}", "select")
    picked, chosen = {}, []
    for key, labels in levels.items():
        if key in select:
            index = next((at for at, one in enumerate(labels) if _same(one, select[key])), None)
        else:
            index = 0 if len(labels) == 1 else None
        if index is None:
            raise InputError(
                f"The field has {len(labels):,} values of {quoted(key)}. Select one of them: "
                f"{_listed([level_text(one) for one in labels])}.",
                f"select.{key}",
                change={"select": select | {key: labels[0]}},
            )
        picked[key] = index
        if len(labels) > 1:
            chosen.append(f"{key[:30]} {level_text(labels[index])}")
    return picked, chosen


def _same(label: Level, wanted: Level) -> bool:
    if isinstance(label, str) or isinstance(wanted, str):
        return wanted in (label, level_text(label)) or label == level_text(wanted)
    return math.isclose(label, wanted, rel_tol=5e-6)  # as it is shown, to six digits


def _labels(dataset: "xr.Dataset", dimension: str) -> Any:
    own = dataset.variables.get(dimension)
    return own.values if own is not None and own.ndim == 1 and own.dtype.kind in "iuf" else None


def _notes(dataset: "xr.Dataset", axes: FieldAxes, timeline: Timeline) -> tuple[str, ...]:
    time = dataset.variables[axes.time]
    is_bare = (
        time.dtype.kind in "iuf" and "units" not in time.attrs and "y" not in axes.time.lower()
    )
    if is_bare and timeline.start.year < 500:
        return (f"The time axis {quoted(axes.time)} has no units, and was read as years.",)
    if timeline.least == 1 and len(np.unique(timeline.ordinals)) < len(timeline.ordinals):
        return (f"The field holds some {timeline.frequency.noun}s twice. Those were averaged.",)
    return ()


def _listed(names: list[str]) -> str:
    shown = [name[:40] for name in names[:_MOST_LISTED]]
    return ", ".join(shown) + (" and others" if len(names) > _MOST_LISTED else "")
