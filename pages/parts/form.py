"""A form: controls, buttons and their grouping, drawn from a spec and read back into it."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dash import html
from dash.development.base_component import Component

from pages.parts.controls import Control
from pages.parts.markup import data
from pages.parts.site import SpecDict


@dataclass(frozen=True)
class Action:
    """A button that changes the spec. `key` is unique on its page."""

    key: str
    label: str
    apply: Callable[[SpecDict], SpecDict] = field(repr=False)


@dataclass(frozen=True)
class Row:
    """Items side by side."""

    items: "Items"


@dataclass(frozen=True)
class Group:
    """Items that belong together, in a titled box."""

    title: str
    items: "Items"


@dataclass(frozen=True)
class Fold:
    """Rarely used items, folded away."""

    title: str
    items: "Items"


Item = Control | Action | Row | Group | Fold | Component | None
"""A Dash component is shown as it is, and None is left out."""

Items = Sequence[Item]


@dataclass(frozen=True)
class Form:
    items: Items
    spec: SpecDict

    @property
    def controls(self) -> list[Control]:
        return [item for item in _leaves(self.items) if isinstance(item, Control)]

    def edited(self, held: Mapping[str, Any], action: str | None = None) -> SpecDict:
        """The spec with what the widgets now hold, and then the action, applied."""
        spec = self.spec
        for control in self.differing(held):
            spec = control.apply(spec, held[control.path])
        for item in _leaves(self.items):
            if isinstance(item, Action) and item.key == action:
                spec = item.apply(spec)
        return spec

    def differing(self, held: Mapping[str, Any]) -> list[Control]:
        return [
            control
            for control in self.controls
            if control.path in held
            and control.decode(held[control.path]) != control.decode(control.shown(self.spec))
        ]

    def control_for(self, setting: str | None) -> str | None:
        """The path of the control nearest to a setting: the same, around it, or within it."""
        paths = [control.path for control in self.controls]
        around = [path for path in paths if f"{setting}.".startswith(f"{path}.")]
        within = [path for path in paths if path.startswith(f"{setting}.")]
        return max(around, key=len) if around else next(iter(within), None)

    def signature(self, errors: Mapping[str, str]) -> str:
        """Changes when the form must be drawn again, whatever its widgets hold."""
        return hashlib.sha256(repr((self.items, errors)).encode()).hexdigest()[:16]

    def draw(self, errors: Mapping[str, str]) -> list[Component]:
        def drawn(items: Items) -> list[Component]:
            return [one(item) for item in items if item is not None]

        def one(item: Item) -> Component:
            match item:
                case Control():
                    return item.widget(item.shown(self.spec), errors.get(item.path))
                case Action():
                    return html.Button(
                        item.label, className="quiet-button", **data(action=item.key)
                    )
                case Row():
                    return html.Div(drawn(item.items), className="form-row")
                case Group():
                    return html.Fieldset(
                        [item.title and html.Legend(item.title), *drawn(item.items)]
                    )
                case Fold():
                    inner = html.Div(drawn(item.items), className="form")
                    return html.Details([html.Summary(item.title), inner], className="fold")
            assert item is not None
            return item

        return drawn(self.items)


def _leaves(items: Items) -> Iterator[Item]:
    for item in items:
        if isinstance(item, Row | Group | Fold):
            yield from _leaves(item.items)
        else:
            yield item
