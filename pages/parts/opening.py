"""What an analysis page opens on, and what becomes of its settings when the series changes."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from analytics.errors import InputError
from pages.parts.analysis import AnalysisPage, completed, is_valid
from pages.parts.frequencies import with_one_frequency
from pages.parts.site import SpecDict, Visit
from pages.parts.working import (
    WorkingSeries,
    first_series,
    series_in,
    source_of,
    subject,
    with_period,
    working_in,
)
from trendbreak.analyses import find_analysis
from trendbreak.sources.load import parse_series
from trendbreak.specs.parse import decode_spec, parse_spec
from trendbreak.specs.paths import with_value
from trendbreak.specs.versions import latest, upgraded


@dataclass(frozen=True)
class Opening:
    """`example` is the example that the spec grew from, and `complaint` a fault in the link."""

    spec: SpecDict
    working: WorkingSeries | None
    example: SpecDict | None = None
    complaint: str | None = None


def opening(page: AnalysisPage, visit: Visit) -> Opening:
    linked: Any = None
    try:
        if "spec" in visit.query:
            linked = decode_spec(visit.query["spec"])
            return _linked(page, visit, _own(page, linked))
        if "series" in visit.query:
            series = parse_series(decode_spec(visit.query["series"])).model_dump(mode="json")
            return _unlinked(page, Visit({}, series))
    except InputError as error:
        mended = _without_setting(page, linked, error.field)
        shown = "Its other settings are kept." if mended else "The worked example is shown."
        found = _linked(page, visit, mended) if mended else _first_example(page, visit)
        return replace(found, complaint=f"This link is broken. {error} {shown}")
    return _unlinked(page, visit)


def spec_and_complaint(page: AnalysisPage, visit: Visit) -> tuple[SpecDict, str | None]:
    """A sound link is read without the examples, so it needs no request."""
    with suppress(InputError, KeyError):
        return _own(page, decode_spec(visit.query["spec"])), None
    opened = opening(page, visit)
    return opened.spec, opened.complaint


def has_new_series(before: SpecDict, after: SpecDict) -> bool:
    """Whether another series is now asked about, or a file has taken a partner's place."""
    known = [source_of(series) for series in series_in(before).values()]
    required = _required(subject(after))
    return any(
        source_of(series) not in known
        and (place == 0 or ("upload" in series and path.partition(".")[0] in required))
        for place, (path, series) in enumerate(series_in(after).items())
    )


def for_new_series(page: AnalysisPage, spec: SpecDict, example: SpecDict | None) -> SpecDict:
    """The user's own settings stay. The example's go, as do an old link's defaults."""
    if spec["version"] == 1:
        spec = completed(upgraded(spec))
    if example is not None:
        required = _required(spec)
        kept = {k: v for k, v in spec.items() if k in required or v != example.get(k)}
        fresh = page.started_with(first_series(spec) or {}) or {}
        choices = (fresh | kept if fresh.get("analysis") == spec["analysis"] else kept, kept, spec)
        spec = completed(next(filter(is_valid, map(latest, choices)), spec))
    return with_period(spec, {bound: spec[bound] for bound in ("start", "end") if bound in spec})


def _required(spec: SpecDict) -> set[str]:
    fields = find_analysis(spec["analysis"]).spec.model_fields
    return {name for name, field in fields.items() if field.is_required()}


def _unlinked(page: AnalysisPage, visit: Visit) -> Opening:
    """The page as the user left it, on their working series."""
    working, left = visit.working, _as_left(page, visit)
    if page.resume and (resumed := page.resume(visit, left.spec if left else None)):
        return Opening(completed(resumed), working)
    if left and (working is None or not series_in(left.spec) or working.is_shown_by(left.spec)):
        return left
    if working is None:
        return _first_example(page, visit)
    if left is None:
        spec = page.started_with(working.series)
    elif left.example is None and working.is_among(left.spec):
        spec = left.spec
    else:
        placed = with_value(left.spec, next(iter(series_in(left.spec))), working.series)
        spec = for_new_series(page, placed, left.example)
    if spec is None or not is_valid(spec):
        return _first_example(page, visit)
    return Opening(completed(with_period(with_one_frequency(spec), working.period)), working)


def _first_example(page: AnalysisPage, visit: Visit) -> Opening:
    spec = completed(page.examples[0].spec)
    return Opening(spec, visit.working, example=spec)


def _as_left(page: AnalysisPage, visit: Visit) -> Opening | None:
    try:
        left = visit.pages[page.path]
        example = left["example"] and _own(page, left["example"])
        return Opening(_own(page, left["spec"]), visit.working, example)
    except (InputError, KeyError, TypeError):
        return None


def _linked(page: AnalysisPage, visit: Visit, spec: SpecDict) -> Opening:
    working, left = visit.working, _as_left(page, visit)
    if left and left.spec == spec and left.example and "example" not in visit.query:  # a reload
        return left
    examples = [completed(one.resolved()[0]) for one in page.examples_for(visit)]
    if "example" in visit.query or spec in examples:
        if page.start_with and not (working and working.is_own):
            shown = None if spec == examples[0] else working_in(spec, None)
            working = shown and replace(shown, is_own=False)
        return Opening(spec, working, example=spec)
    if left and left.example and working_in(spec, None) == working_in(left.spec, None):
        return replace(left, spec=spec)  # Back, among changes to an example
    if working and working.is_shown_by(spec):
        return Opening(spec, working)
    return Opening(spec, working if _tests_an_example(visit, spec) else working_in(spec, working))


def _tests_an_example(visit: Visit, spec: SpecDict) -> bool:
    return any(
        isinstance(left, dict) and left.get("example") and left.get("spec") == spec.get("base")
        for left in visit.pages.values()
    )


def _own(page: AnalysisPage, linked: Any) -> SpecDict:
    spec = parse_spec(linked)
    if spec.analysis not in page.analyses:
        raise InputError(f"It holds the analysis “{spec.analysis}”, which has its own page.")
    return spec.to_dict()


def _without_setting(page: AnalysisPage, linked: Any, setting: str | None) -> SpecDict | None:
    if setting is None or not isinstance(linked, dict):
        return None
    broken = setting.partition(".")[0]
    fallback = {key: value for key, value in page.examples[0].spec.items() if key == broken}
    try:
        return _own(page, {key: linked[key] for key in linked if key != broken} | fallback)
    except InputError:
        return None
