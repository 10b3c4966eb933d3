"""What a page declares in order to become an analysis page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from analytics.errors import InputError
from pages.parts.examples import Example
from pages.parts.form import Form, Items
from pages.parts.site import SpecDict, Visit
from pages.parts.working import first_series as first_series
from trendbreak.analyses import find_analysis
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.versions import latest


@dataclass(frozen=True)
class AnalysisPage:
    """A question, its worked examples and its controls.

    The page opens on the first example, which must use bundled data, or on `start_with(series)`
    for someone who brings a series from another page. `controls(spec)` gets a spec with its
    defaults filled in, in which a setting may hold whatever the user has typed. `grid(spec)`
    proposes the `vary` of a sweep. `presets(visit)` gives examples that depend on the series at
    hand, `onward(spec)` the page's own links by their labels, and `tabs` its sibling pages. A page
    that builds on another gives `resume(visit, spec_as_left)` in place of `start_with`.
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
    present_controls: bool = False  # released, and now without effect
    resume: Callable[[Visit, SpecDict | None], SpecDict | None] | None = None

    @property
    def question(self) -> str:
        return find_analysis(self.analyses[0]).question

    def form(self, spec: SpecDict) -> Form:
        return Form(self.controls(spec), spec)

    def opening(self, visit: Visit) -> tuple[SpecDict, str | None]:
        """The spec to open on, and what was wrong with the link, if anything."""
        from pages.parts.opening import spec_and_complaint  # which builds on this class

        return spec_and_complaint(self, visit)

    def examples_for(self, visit: Visit) -> Sequence[Example]:
        return self.presets(visit) if self.presets else self.examples

    def started_with(self, series: SpecDict) -> SpecDict | None:
        return latest(self.start_with(series)) if self.start_with else None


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
