"""`run(spec)`: the one way in which every analysis is computed."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any

from threadpoolctl import ThreadpoolController

from trendbreak.registry import find_analysis
from trendbreak.results import Result
from trendbreak.specs.base import Spec
from trendbreak.specs.parse import parse_spec


def run(spec: Mapping[str, Any]) -> Result:
    """Compute a spec, in this process and without any cache.

    Parameters
    ----------
    spec
        The analysis and its settings, as a page's address or a result's `spec` holds them.
        Without `"version": 2` it has the defaults of version 1.

    Returns
    -------
    Result
        Of the same kind as that analysis' function gives. Bad input raises `InputError`.

    Examples
    --------
    >>> spec = {"analysis": "trend", "version": 2, "series": {"catalog": "nile"}, "breaks": 0}
    >>> trendbreak.run(spec).sample.observations
    100
    """
    return run_checked(parse_spec(spec, allow_files=True))


def run_checked(spec: Spec) -> Result:
    # Draws have threads of their own, and BLAS's would round differently for each thread count.
    with _blas().limit(limits=1):
        return find_analysis(spec.analysis).compute(spec)


@cache
def _blas() -> ThreadpoolController:
    import_module("scipy.linalg")  # it has a BLAS of its own, which must be loaded to be found
    return ThreadpoolController().select(user_api="blas")
