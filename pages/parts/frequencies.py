"""The step that lets series of different frequencies be compared."""

from analytics.errors import InputError
from pages.parts.site import SpecDict
from pages.parts.step_editor import with_step
from trendbreak.inputs import load_named_series
from trendbreak.sources.matching import with_matching_parts
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.paths import with_value


def with_one_frequency(spec: SpecDict) -> SpecDict:
    """The spec with its finer series averaged to the coarsest one's frequency."""
    try:
        for path, given in parse_spec(spec).named_series().items():
            if (mended := with_matching_parts(given)) != given:
                spec = with_value(spec, path, mended.model_dump(mode="json"))
        named = load_named_series(parse_spec(spec))
    except InputError:
        return spec
    for path, series in named.items():
        coarsest = min(one.frequency for one in named.values())
        if series.frequency > coarsest:
            spec = with_step(spec, path, f"{coarsest.adjective}_mean")
    return spec
