"""What a page declares in order to become an analysis page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from analytics.errors import InputError
from pages.parts.examples import Example
from pages.parts.form import Form, Items
from pages.parts.site import SpecDict, Visit
from trendbreak.analyses import find_analysis
from trendbreak.specs.parse import decode_spec, parse_spec
from trendbreak.specs.versions import latest


@dataclass(frozen=True)
class AnalysisPage:
    """A question, its worked examples and its controls.

    The page opens on the first example, which must use bundled data, or on `start_with(series)`
    for someone who brings a series from another page. `controls(spec)` gets a spec with its
    defaults filled in, in which a setting may hold whatever the user has typed. `grid(spec)`
    proposes the `vary` of a sweep. `presets(visit)` gives examples that depend on the series at
    hand, `onward(spec)` the page's own links by their labels, and `tabs` its sibling pages.
    """

    path: str
    label: str
    order: int
    analyses: tuple[str, ...]
    summary: str
    examples: Sequence[Example]
    controls: Callable[[SpecDict], Items]
    start_with: Callable[[SpecDict], SpecDict] | None = None
    grid: Callable[[SpecDict], dict[str, list[Any]]] | None = None
    presets: Callable[[Visit], Sequence[Example]] | None = None
    onward: Callable[[SpecDict], dict[str, str]] | None = None
    tabs: Mapping[str, str] = field(default_factory=dict)
    present_controls: bool = False

    @property
    def question(self) -> str:
        return find_analysis(self.analyses[0]).question

    def form(self, spec: SpecDict) -> Form:
        return Form(self.controls(spec), spec)

    def opening(self, visit: Visit) -> tuple[SpecDict, str | None]:
        """The spec to open on, and what was wrong with the link, if anything."""
        example = self.examples[0].spec
        if "spec" not in visit.query:
            if visit.series and self.start_with:
                started = latest(self.start_with(visit.series))
                if is_valid(started):
                    return completed(started), None
            return completed(example), None
        linked: Any = None
        try:
            linked = decode_spec(visit.query["spec"])
            return self._own(linked), None
        except InputError as error:
            mended = self._without_setting(linked, error.field)
            shown = "Its other settings are kept." if mended else "The worked example is shown."
            return mended or completed(example), f"This link is broken. {error} {shown}"

    def _own(self, linked: Any) -> SpecDict:
        spec = parse_spec(linked)
        if spec.analysis not in self.analyses:
            raise InputError(f"It holds the analysis “{spec.analysis}”, which has its own page.")
        return spec.to_dict()

    def _without_setting(self, linked: Any, setting: str | None) -> SpecDict | None:
        if setting is None or not isinstance(linked, dict):
            return None
        broken = setting.partition(".")[0]
        fallback = {key: value for key, value in self.examples[0].spec.items() if key == broken}
        try:
            return self._own({key: linked[key] for key in linked if key != broken} | fallback)
        except InputError:
            return None


def is_valid(spec: SpecDict) -> bool:
    try:
        parse_spec(spec)
    except InputError:
        return False
    return True


def completed(spec: SpecDict) -> SpecDict:
    """The spec with its defaults filled in; as it is, if the user has yet to mend it."""
    try:
        return parse_spec(spec).to_dict()
    except InputError:
        return spec


def first_series(spec: SpecDict) -> SpecDict | None:
    named = parse_spec(spec).named_series()
    return next((series.model_dump(mode="json") for series in named.values()), None)
