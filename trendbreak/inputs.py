"""The first and last step of every analysis: load its sample, and record it in the result."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypedDict

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.sample import align, require_analysable, require_length, window
from analytics.series import Series
from trendbreak import __version__
from trendbreak.results import Advice, Provenance, Sample, SeriesData, SeriesOrigin, note
from trendbreak.settings import require_within_limit
from trendbreak.sources.load import load_series
from trendbreak.specs.base import SampleSpec, Spec


class CommonFields(TypedDict):
    spec: dict[str, object]
    warnings: list[str]
    advice: list[Advice]
    sample: Sample
    provenance: Provenance
    data: list[SeriesData]


@dataclass(frozen=True)
class Inputs:
    """A spec's series in the order of its fields: aligned, windowed, complete and finite."""

    spec: SampleSpec
    series: list[Series]

    def common_fields(self, warnings: Iterable[Advice | str] = ()) -> CommonFields:
        """The fields of `Result` that are the same for every analysis. Text is a note."""
        first = self.series[0]
        said = [*warnings, *(text for one in self.series for text in one.notes)]
        advice = {one.text: one for one in (note(s) if isinstance(s, str) else s for s in said)}
        origins = [
            SeriesOrigin(name=one.name, source=one.source, hash=one.content_hash)
            for one in self.series
        ]
        return CommonFields(
            spec=self.spec.to_dict(),
            warnings=list(advice),
            advice=list(advice.values()),
            sample=Sample(
                start=first.date(1),
                end=first.date(len(first)),
                observations=int(np.isfinite([one.values for one in self.series]).all(0).sum()),
                irregular_times=None if first.times is None else first.times.tolist(),
                age_origin=first.age_origin,
            ),
            provenance=Provenance(version=__version__, series=origins),
            data=[
                SeriesData(
                    name=one.name,
                    units=one.units,
                    logged=one.logged,
                    values=with_nulls(one.values),
                    errors=None if one.errors is None else with_nulls(one.errors),
                )
                for one in self.series
            ],
        )


def with_nulls(values: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]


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
