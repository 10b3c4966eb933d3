"""What a page is, which pages there are, and their addresses."""

import json
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import Any
from urllib.parse import quote

from dash import get_relative_path
from dash.development.base_component import Component

import pages
from pages.parts.working import WorkingSeries

SpecDict = dict[str, Any]


@dataclass(frozen=True)
class Visit:
    """How someone arrives: the address's query, and what their tab remembers.

    `series` is that of the `working` series, and either one gives the other.
    `number` counts the tab's visits, so that a page that has been left cannot set the address.
    `pages` holds each analysis page as it was left, by its path, with the latest last.
    """

    query: Mapping[str, str]
    series: SpecDict | None = None
    number: int = 0
    working: WorkingSeries | None = None
    pages: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        working = self.working or (WorkingSeries(self.series) if self.series else None)
        object.__setattr__(self, "working", working)
        object.__setattr__(self, "series", working and working.series)


@dataclass(frozen=True)
class Page:
    """`label` and `order` place the page in the menu. `analyses` are the specs that it opens."""

    path: str
    label: str
    order: int
    layout: Callable[[Visit], Component]
    analyses: tuple[str, ...] = ()


@cache
def all_pages() -> list[Page]:
    names = [module.name for module in pkgutil.iter_modules(pages.__path__) if not module.ispkg]
    found = (import_module(f"{pages.__name__}.{name}").PAGE for name in names)
    return sorted(found, key=lambda page: page.order)


def page_for(spec: SpecDict) -> Page:
    return next(page for page in all_pages() if spec["analysis"] in page.analyses)


def address(path: str, **query: Any) -> str:
    """A link within the app. Values other than text travel as JSON."""
    pairs = [f"{key}={quote(_as_text(value), safe=':,')}" for key, value in query.items()]
    return get_relative_path(path) + ("?" + "&".join(pairs) if pairs else "")


def address_of(spec: SpecDict) -> str:
    """The permalink of an analysis."""
    return address(page_for(spec).path, spec=spec)


def _as_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))
