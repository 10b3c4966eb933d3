"""The working series: the one series, with its period, that follows a user from page to page.

Only the user changes it: by choosing or preparing a series, setting its period, or opening a link.
An example stands in for it until they have one of their own. What a page must do to it, such as
averaging months to match an annual partner, stays on that page.
"""

from dataclasses import dataclass, replace
from typing import Any

from analytics.errors import InputError
from analytics.preparation import align, window
from analytics.series import Series
from trendbreak.inputs import load_named_series
from trendbreak.sources.load import parse_series
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.series import SOURCES
from trendbreak.storage import uploads

SpecDict = dict[str, Any]

_BOUNDS = ("start", "end")
_MATCHING_STEPS = ("annual_mean", "quarterly_mean")


@dataclass(frozen=True)
class WorkingSeries:
    series: SpecDict
    start: str | None = None
    end: str | None = None
    is_own: bool = True

    @classmethod
    def recalled(cls, stored: Any) -> "WorkingSeries | None":
        """From the browser's memory, unless it has since become unusable."""
        try:
            working = cls(**stored)
            series = parse_series(working.series)
            if series.upload:
                uploads.name_of(series.upload)
        except (InputError, TypeError):
            return None
        return replace(working, series=series.model_dump(mode="json"))

    @property
    def period(self) -> SpecDict:
        return {"start": self.start, "end": self.end}

    def is_among(self, spec: SpecDict) -> bool:
        named = series_in(spec).values()
        return any(self.series == _as_brought(one, len(named), self) for one in named)

    def is_shown_by(self, spec: SpecDict) -> bool:
        shown = subject(spec)
        return self.is_among(spec) and with_period(shown, self.period) == shown


def subject(spec: SpecDict) -> SpecDict:
    """The analysis that reads the series: a sweep's base, or else the spec itself."""
    return spec.get("base", spec)


def series_in(spec: SpecDict) -> dict[str, SpecDict]:
    """The series of a spec's subject by their paths. The first is the one that is asked about."""
    try:
        named = parse_spec(subject(spec)).named_series()
    except InputError:
        return {}
    return {path: series.model_dump(mode="json") for path, series in named.items()}


def first_series(spec: SpecDict) -> SpecDict | None:
    return next(iter(series_in(spec).values()), None)


def source_of(series: SpecDict) -> SpecDict:
    """What makes it this series and no other, whatever is then done to it."""
    return {key: series[key] for key in (*SOURCES, "column") if key in series}


def working_in(spec: SpecDict, before: WorkingSeries | None) -> WorkingSeries | None:
    """The working series of someone who has asked for this spec."""
    if not (named := list(series_in(spec).values())):
        return before
    start, end = (subject(spec).get(bound) for bound in _BOUNDS)
    return WorkingSeries(_as_brought(named[0], len(named), before), start, end)


def after_edit(
    working: WorkingSeries | None, before: SpecDict, after: SpecDict
) -> WorkingSeries | None:
    if first_series(after) not in (None, *series_in(before).values()):
        return working_in(after, working)
    was, now = subject(before), subject(after)
    moved: SpecDict = {
        bound: now.get(bound) for bound in _BOUNDS if now.get(bound) != was.get(bound)
    }
    if not moved:
        return working
    if working and working.is_among(after):
        return replace(working, is_own=True, **moved)
    return working if working and working.is_own else working_in(after, working)


def with_period(spec: SpecDict, period: SpecDict) -> SpecDict:
    """The spec over that period, less any bound that lies outside its data."""
    spec = spec | period
    if not any(period.values()) or (whole := whole_sample(spec)) is None:
        return spec
    for bound in _BOUNDS:
        try:
            window(whole, *(spec.get(bound) if one == bound else None for one in _BOUNDS))
        except InputError:
            spec = spec | {bound: None}
    return spec


def whole_sample(spec: SpecDict) -> Series | None:
    """The first series over the span that all share, if they can be loaded."""
    try:
        loaded = list(load_named_series(parse_spec(spec)).values())
        return align(loaded)[0] if loaded else None
    except InputError:
        return None


def _as_brought(series: SpecDict, among: int, working: WorkingSeries | None) -> SpecDict:
    """Without a step that only matches the other series' frequency, and those that follow it."""
    steps = series.get("steps") or []
    names = [step["step"] for step in steps]
    is_same = working is not None and source_of(working.series) == source_of(series)
    own = [step["step"] for step in working.series.get("steps", [])] if working and is_same else []
    place = len(own) if is_same and names[: len(own)] == own else len(names) - 1
    if among == 1 or not 0 <= place < len(names):
        return series
    if names[place] not in _MATCHING_STEPS or names[place] in own:
        return series
    bare = {key: value for key, value in series.items() if key != "steps"}
    return bare | {"steps": steps[:place]} if place else bare
