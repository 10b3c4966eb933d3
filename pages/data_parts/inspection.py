"""As much of a series as can be loaded, and what stopped the rest."""

from contextlib import suppress
from dataclasses import dataclass, replace

from analytics.errors import InputError
from pages.parts.computation import Problem
from pages.parts.site import SpecDict
from trendbreak.sources import catalog, copies
from trendbreak.sources.catalog import Entry
from trendbreak.sources.load import Prepared, parse_series, prepare, reading_of
from trendbreak.sources.readers import Reading, ReadOptions
from trendbreak.specs.series import SeriesSpec


@dataclass(frozen=True)
class Inspection:
    """`checked` is None while a setting is invalid. After a failed step, `prepared` is the series
    as it stood before that step."""

    checked: SeriesSpec | None = None
    entry: Entry | None = None
    reading: Reading | None = None
    prepared: Prepared | None = None
    problem: Problem | None = None


def inspect(series: SpecDict) -> Inspection:
    try:
        checked = parse_series(series)
    except InputError as error:
        return Inspection(problem=Problem(str(error), f"series.{error.field or ''}".rstrip(".")))
    found = Inspection(checked)
    with suppress(InputError):  # loading says so, unless a stored copy has outlived its entry
        found = replace(found, entry=catalog.entry(checked.catalog) if checked.catalog else None)
    if found.entry and _awaits_download(found.entry, checked):
        return found
    try:
        if checked.upload or checked.stand_in:
            found = replace(found, reading=reading_of(checked))
        if found.reading and found.reading.events and checked.upload:
            return found
        return replace(found, prepared=prepare(checked))
    except InputError as error:
        change = error.under("series").change
        problem = Problem(
            str(error), _setting(error.field, checked), change=change, line=error.line
        )
        return replace(found, prepared=_before(checked, error.field), problem=problem)


def tidied(series: SpecDict) -> SpecDict:
    """With defaults filled in and empty settings dropped; as it is, while a setting is invalid."""
    try:
        complete = parse_series(series).model_dump(mode="json")
    except InputError:
        return series
    return {key: value for key, value in complete.items() if value != {}}


def _awaits_download(entry: Entry, checked: SeriesSpec) -> bool:
    pinned = checked.download or checked.stand_in
    return entry.downloadable and not pinned and not copies.copies(entry.id)


def _setting(field: str | None, checked: SeriesSpec) -> str | None:
    if field is None:
        return None
    if field in ReadOptions.model_fields:
        return f"series.read.{field}" if checked.upload or checked.stand_in else None
    return f"series.{field}"


def _before(checked: SeriesSpec, field: str | None) -> Prepared | None:
    kind, _, index = (field or "").partition(".")
    if kind == "steps" and checked.steps:
        return prepare(checked.model_copy(update={"steps": checked.steps[: int(index)]}))
    return None
