"""The first and last step of every analysis: load its sample, and record it in the result."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypedDict

from analytics.errors import InputError
from analytics.sample import align, require_analysable, require_length, window
from analytics.series import Series
from trendbreak import __version__
from trendbreak.results import Provenance, Sample, SeriesData, SeriesOrigin
from trendbreak.settings import require_within_limit
from trendbreak.sources.load import load_series
from trendbreak.specs.base import SampleSpec, Spec


class CommonFields(TypedDict):
    spec: dict[str, object]
    warnings: list[str]
    sample: Sample
    provenance: Provenance
    data: list[SeriesData]


@dataclass(frozen=True)
class Inputs:
    """A spec's series in the order of its fields: aligned, windowed, complete and finite."""

    spec: SampleSpec
    series: list[Series]

    def common_fields(self, warnings: Iterable[str] = ()) -> CommonFields:
        """The fields of `Result` that are the same for every analysis."""
        first = self.series[0]
        notes = [note for one in self.series for note in one.notes]
        origins = [
            SeriesOrigin(name=one.name, source=one.source, hash=one.content_hash)
            for one in self.series
        ]
        return CommonFields(
            spec=self.spec.to_dict(),
            warnings=list(dict.fromkeys([*warnings, *notes])),
            sample=Sample(start=str(first.start), end=str(first.end), observations=len(first)),
            provenance=Provenance(version=__version__, series=origins),
            data=[
                SeriesData(
                    name=one.name, units=one.units, logged=one.logged, values=one.values.tolist()
                )
                for one in self.series
            ],
        )


def load_named_series(spec: Spec) -> dict[str, Series]:
    """Each series of a spec over its whole span, by its path. An error names that path."""
    loaded = {}
    for path, source in spec.named_series().items():
        try:
            loaded[path] = load_series(source)
        except InputError as error:
            raise InputError(str(error), path) from error
    return loaded


def load_inputs(spec: SampleSpec, least_observations: int = 0) -> Inputs:
    named = load_named_series(spec)
    shared = align(_told_apart(list(named.values())), field=next(iter(named)))
    sample = [window(one, spec.start, spec.end) for one in shared]
    require_within_limit(len(sample[0]), "max_observations", "observations", "start")
    for path, one in zip(named, sample, strict=True):
        require_length(one, least_observations, "This analysis", path)
        require_analysable(one, path)
    return Inputs(spec, sample)


def _told_apart(series: list[Series]) -> list[Series]:
    """Series of one name are numbered, so that verdicts and errors can say which they mean."""
    names = [one.name for one in series]
    return [
        replace(one, name=f"{one.name} {number}") if names.count(one.name) > 1 else one
        for number, one in enumerate(series, 1)
    ]
