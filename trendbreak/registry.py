"""Finds an analysis by its name. Each is a subpackage of `analyses`, loaded when it is asked for.

Specs, results and views ask here, and so depend on no analysis.
"""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from analytics.errors import InputError
from trendbreak.result_data import ResultData
from trendbreak.specs.base import Spec
from trendbreak.specs.mistakes import suggestion

_HOME = "trendbreak.analyses"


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
    result: type[ResultData]
    warm_up: tuple[dict[str, Any], ...] = ()

    @property
    def compute(self) -> Callable[[Any], Any]:
        return import_module(f"{_HOME}.{self.name}.compute").compute

    @property
    def combine(self) -> Callable[[Any, Any], Any]:
        """Only a composite has one: see `trendbreak.outcomes`."""
        return import_module(f"{_HOME}.{self.name}.compute").combine

    @property
    def present(self) -> Callable[[Any], Any]:
        return import_module(f"{_HOME}.{self.name}.present").present


@cache
def analysis_names() -> tuple[str, ...]:
    modules = pkgutil.iter_modules(import_module(_HOME).__path__)
    return tuple(module.name for module in modules if module.ispkg)


def find_analysis(name: object) -> Analysis:
    if name not in analysis_names():
        problem = "The spec needs “analysis”." if name is None else f"“{name!s:.40}” is not known."
        raise InputError(f"{problem} {suggestion(name or '', analysis_names())}", "analysis")
    return import_module(f"{_HOME}.{name}").ANALYSIS
