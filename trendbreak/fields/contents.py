"""What a field's file offers to choose from."""

from dataclasses import dataclass
from functools import lru_cache

from analytics.maps.timeline import Timeline
from analytics.periods import Frequency
from trendbreak.fields.axes import axes_of, field_variables
from trendbreak.fields.clock import months_of
from trendbreak.fields.reading import Level, levels_of, title_of
from trendbreak.fields.sources import fingerprint, opened_dataset
from trendbreak.sources.parsing import in_a_job
from trendbreak.specs.gridded import FieldSpec


@dataclass(frozen=True)
class FieldVariable:
    title: str
    levels: dict[str, list[Level]]
    frequency: Frequency


def contents_of(spec: FieldSpec) -> dict[str, FieldVariable]:
    """By the variables' names, whichever of them the spec chooses."""
    source = spec.model_dump_json(include={"catalog", "upload", "file", "download"})
    return _contents(fingerprint(spec), source)


@lru_cache(maxsize=64)
@in_a_job
def _contents(_fingerprint: str, source: str) -> dict[str, FieldVariable]:
    found = {}
    with opened_dataset(FieldSpec.model_validate_json(source)) as dataset:
        for name in field_variables(dataset):
            axes = axes_of(dataset, name)
            frequency = Timeline.of_months(months_of(dataset, axes.time)).frequency
            levels = levels_of(dataset, name, axes)
            found[name] = FieldVariable(title_of(dataset, name), levels, frequency)
    return found
