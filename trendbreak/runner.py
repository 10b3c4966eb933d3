"""`run(spec)`: the one way in which every analysis is computed."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from trendbreak.registry import find_analysis
from trendbreak.results import Result
from trendbreak.specs.base import Spec
from trendbreak.specs.parse import parse_spec


def run(spec: Mapping[str, Any]) -> Result:
    """Compute a spec in this process, without any cache. Bad input raises `InputError`."""
    return run_checked(parse_spec(spec, allow_files=True))


def run_checked(spec: Spec) -> Result:
    # Draws have threads of their own, and BLAS's would round differently for each thread count.
    with _blas().limit(limits=1):
        return find_analysis(spec.analysis).compute(spec)


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")
