"""A field's series: one cell's, or the area-weighted mean of a region."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from analytics.errors import InputError
from analytics.maps.geometry import area_mean
from analytics.series import Series
from trendbreak.fields.field import GriddedField
from trendbreak.fields.places import extent_text, point_text, region_text
from trendbreak.fields.sources import fingerprint, opened
from trendbreak.sources.parsing import in_a_job
from trendbreak.specs.gridded import FieldSpec, Point, Region

# A mean is worth a note once its cells with values cover less than this share of their most.
_STEADY_COVERAGE = 0.8


def field_series(spec: FieldSpec, region: Region | None, point: Point | None) -> Series:
    """At the field's own frequency. With neither a region nor a point, the whole grid's mean."""
    if spec.array is not None:
        return _series(spec, region, point)
    return _remembered(fingerprint(spec), spec.model_dump_json(), region, point)


@lru_cache(maxsize=64)
@in_a_job
def _remembered(_fingerprint: str, spec: str, region: Region | None, point: Point | None) -> Series:
    return _series(FieldSpec.model_validate_json(spec), region, point)


def _series(spec: FieldSpec, region: Region | None, point: Point | None) -> Series:
    with opened(spec) as whole:
        field = whole.cropped(region) if point is None else _cell(whole, point)
        area = field.centres.area.ravel()
        slabs = [area_mean(one, area) for one in field.timeline.slabs(field.read, area.size)]
    values, covered = (np.concatenate(parts) for parts in zip(*slabs, strict=True))
    if point is None:
        place = f"mean of {region_text(region or Region())}"
    else:
        place = point_text(field.centres.lat[0, 0], field.centres.lon[0, 0])
    if np.isnan(values).all():
        raise InputError(
            f"“{field.name}” has no values {'at' if point else 'for the'} {place}, as a field of "
            "the sea has none on land. Choose another place.",
            "point" if point else "region",
        )
    name = f"{field.name}, {place}"
    series = Series(values, field.timeline.start, name, field.units, field.source, field.notes)
    if (least := covered[covered > 0].min() / covered.max()) < _STEADY_COVERAGE:
        return series.noting(
            f"The cells with values in “{name}” vary over time, down to {least:.0%} of their "
            "largest area. Unless the field holds anomalies, that alone moves the mean."
        )
    return series


def _cell(field: GriddedField, point: Point) -> GriddedField:
    if (found := field.centres.nearest(point.lat, point.lon)) is None:
        raise InputError(
            f"{point_text(point.lat, point.lon)} is outside the field, which covers "
            f"{extent_text(field.centres)}. Choose a place within it.",
            "point",
        )
    row, column = found
    cell = field.part(slice(row, row + 1), slice(column, column + 1))
    return replace(cell, centres=replace(cell.centres, area=np.ones((1, 1))))
