"""The registry of analyses. Each subpackage is one, and names its parts in `ANALYSIS`."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from analytics.errors import InputError
from trendbreak.specs.base import Spec
from trendbreak.specs.mistakes import suggestion

if TYPE_CHECKING:
    from trendbreak.presentation.view import View
    from trendbreak.results import Result


@dataclass(frozen=True)
class Analysis:
    """One method, from its spec to its words and figures.

    `spec` and `result` are cheap to import. The functions are in the modules `compute` and
    `present` beside them and load on first use, so that the web server never loads a compiler.
    `warm_up` lists small specs that between them reach all of the method's compiled code.
    """

    name: str
    question: str
    spec: type[Spec]
    result: "type[Result]"
    warm_up: tuple[dict[str, Any], ...] = ()

    @property
    def compute(self) -> "Callable[[Any], Result]":
        return import_module(f"{__name__}.{self.name}.compute").compute

    @property
    def combine(self) -> "Callable[[Any, Any], Result]":
        """Only a composite has one: see `trendbreak.jobs`."""
        return import_module(f"{__name__}.{self.name}.compute").combine

    @property
    def present(self) -> "Callable[[Any], View]":
        return import_module(f"{__name__}.{self.name}.present").present


@cache
def analysis_names() -> tuple[str, ...]:
    return tuple(module.name for module in pkgutil.iter_modules(__path__) if module.ispkg)


def find_analysis(name: object) -> Analysis:
    if name not in analysis_names():
        problem = "The spec needs “analysis”." if name is None else f"“{name!s:.40}” is not known."
        raise InputError(f"{problem} {suggestion(name or '', analysis_names())}", "analysis")
    return import_module(f"{__name__}.{name}").ANALYSIS
