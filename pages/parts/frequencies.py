"""The step that lets series of different frequencies be compared."""

from analytics.errors import InputError
from pages.parts.site import SpecDict
from pages.parts.step_editor import with_step
from trendbreak.inputs import load_named_series
from trendbreak.specs.parse import parse_spec


def with_one_frequency(spec: SpecDict) -> SpecDict:
    """The spec with its finer series averaged to the coarsest one's frequency."""
    try:
        named = load_named_series(parse_spec(spec))
    except InputError:
        return spec
    for path, series in named.items():
        coarsest = min(one.frequency for one in named.values())
        if series.frequency > coarsest:
            spec = with_step(spec, path, f"{coarsest.adjective}_mean")
    return spec
