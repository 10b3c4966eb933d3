"""Every method's Monte Carlo designs, by name. Importing them is slow, so it waits until asked."""

from functools import cache

from analytics.errors import InputError
from analytics.experiments import Design, designs_of
from trendbreak.analyses import analysis_names
from trendbreak.specs.mistakes import suggestion


@cache
def designs_by_method() -> dict[str, list[Design]]:
    return {name: list(found) for name in analysis_names() if (found := designs_of(name))}


def find_design(name: object) -> Design:
    known = {design.name: design for group in designs_by_method().values() for design in group}
    if name is None:
        raise InputError(f"The spec needs “design”. Choose from {', '.join(known)}.")
    if not isinstance(name, str) or name not in known:
        raise InputError(f"The design “{name!s:.60}” is not known. {suggestion(name, known)}")
    return known[name]
