"""Worked examples, some of which wait for series that must be downloaded first."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from pages.parts.site import SpecDict, address, address_of
from trendbreak.presentation import words
from trendbreak.sources import catalog
from trendbreak.specs.versions import latest
from trendbreak.web import visitor

_APART = ("eruptions", "field")  # each has a catalogue of its own


@dataclass(frozen=True)
class Example:
    """`spec` may name any catalogue series as `{"catalog": id}`, bundled or not.

    It is of the latest version unless it names another. One that reruns a paper sets `noise`.
    """

    title: str
    spec: SpecDict

    def __post_init__(self) -> None:
        object.__setattr__(self, "spec", latest(self.spec))

    def resolved(self) -> tuple[SpecDict, list[str]]:
        """The spec with downloads pinned to the stored copies, and the ids not yet stored."""
        missing: dict[str, None] = {}

        def pinned(value: Any) -> Any:
            if isinstance(value, list):
                return [pinned(inner) for inner in value]
            if not isinstance(value, dict):
                return value
            value = {key: one if key in _APART else pinned(one) for key, one in value.items()}
            if "catalog" not in value or "download" in value or "stand_in" in value:
                return value
            reference = catalog.reference(value["catalog"], visitor())
            if reference is None:
                missing[value["catalog"]] = None
            return value | (reference or {})

        return pinned(self.spec), list(missing)


def example_links(examples: Sequence[Example]) -> Component:
    def link(example: Example) -> Component:
        spec, missing = example.resolved()
        if not missing:
            return dcc.Link(example.title, href=address_of(spec), className="chip")
        needed = words.listed([catalog.entry(name).title for name in missing])
        return dcc.Link(
            [example.title, html.Span(" · needs data", className="muted")],
            href=address("/data", entry=missing[0], example=example.spec),
            title=f"First download or upload {needed}.",
            className="chip waiting",
        )

    label = html.Span("Examples", className="muted")
    return html.Div([label, *map(link, examples)], className="examples")
