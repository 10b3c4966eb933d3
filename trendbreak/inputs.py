"""The first and last step of every analysis: load its sample, and record it in the result."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.observations import Observations
from analytics.outliers import stray_values
from analytics.seasonal_cycle import SeasonalCycle, fit_cycle, without_cycle
from analytics.series import Series
from trendbreak import __version__
from trendbreak.presentation.seasonal import cycle_left_in, cycle_removed, no_cycle_to_measure
from trendbreak.presentation.strays import stray_caution
from trendbreak.results import Advice, Provenance, Sample, SeriesData, SeriesOrigin, note
from trendbreak.sources.remedies import adding_step, with_remedy
from trendbreak.sources.sample import Takes, load_sample
from trendbreak.sources.sample import load_named_series as load_named_series
from trendbreak.specs.base import SampleSpec


class CommonFields(TypedDict):
    spec: dict[str, object]
    warnings: list[str]
    advice: list[Advice]
    sample: Sample
    provenance: Provenance
    data: list[SeriesData]


@dataclass(frozen=True)
class Inputs:
    """A spec's series in the order of its fields: aligned, windowed and finite.

    `seasonal` says for each whether its seasonal cycle is to be allowed for. `strays` are the
    dates of stray values in any of them, where they were looked for.
    """

    spec: SampleSpec
    series: list[Series]
    seasonal: Sequence[bool] = ()
    advice: Sequence[Advice] = ()
    strays: Sequence[str] = ()

    def common_fields(self, warnings: Iterable[Advice | str] = ()) -> CommonFields:
        """The fields of `Result` that are the same for every analysis. Text is a note."""
        first = self.series[0]
        said = [*warnings, *(text for one in self.series for text in one.notes)]
        advice: dict[str, Advice] = {}
        cautions = [one for one in self.advice if one.severity == "caution"]
        for one in (*cautions, *said, *self.advice):
            found = note(one) if isinstance(one, str) else one
            advice.setdefault(found.text, found)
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


def load_inputs(
    spec: SampleSpec,
    least_observations: int = 0,
    takes: Takes = "complete",
    seasons: Literal["removed", "kept"] = "removed",
    *,
    strays: bool = False,
) -> Inputs:
    """The sample of an analysis that `takes` complete series, ones with gaps, or any.

    Only "any" has irregular times and weighs by stated errors. Where the spec's `seasonal` calls
    for it, the cycle is "removed" here, or "kept" for an analysis that estimates it itself.
    With `strays`, version 2 cautions against stray values.
    """
    try:
        sample = load_sample(spec, least_observations, takes)
    except InputError as error:
        raise with_remedy(error, spec, least_observations, takes) from error
    wanted = getattr(spec, "seasonal", False)
    cycles = {path: fit_cycle(one) for path, one in sample.items()}
    clear = [path for path, cycle in cycles.items() if cycle and cycle.is_clear]
    series, seasonal, advice = [], [], []
    for path, one in sample.items():
        cycle = cycles[path] if wanted is True or (wanted and path in clear) else None
        if cycle and seasons == "removed":
            one = _seasonally_adjusted(one, cycle, path)
            advice.append(cycle_removed(one))
        elif wanted is True and not cycle:
            advice.append(no_cycle_to_measure(one))
        series.append(one)
        seasonal.append(cycle is not None)
    if not wanted and not any(path.startswith("regressors") for path in clear):  # may carry it
        advice += [cycle_left_in(sample[path], _allowing_seasons(spec, path)) for path in clear]
    all_strays: list[str] = []
    # With its cycle still in, since one stray January has shifted the others' adjusted values.
    for (path, one), is_seasonal in zip(sample.items(), seasonal, strict=True):
        if strays and spec.version > 1 and (dates := _strays(one, is_seasonal)):
            effect = "One such value can make or hide a change of trend."
            filled = takes == "complete"
            advice.append(stray_caution(spec, one, dates, effect, path=path, filled=filled))
            all_strays += dates
    return Inputs(spec, series, seasonal, advice, all_strays)


def _strays(series: Series, seasonal: bool) -> list[str]:
    observations = Observations.of(series, seasonal=seasonal)
    positions = observations.positions[stray_values(observations)]
    return [series.date(position + 1) for position in positions.tolist()]


def _seasonally_adjusted(series: Series, cycle: SeasonalCycle, path: str) -> Series:
    adjusted = without_cycle(series, cycle)
    if np.nanstd(adjusted.values) < 1e-9 * np.nanstd(series.values):
        raise InputError(
            f"“{series.name}” is constant but for its seasonal cycle, so nothing in it can "
            "change. Choose another series or a wider sample.",
            path,
        )
    return adjusted


def _allowing_seasons(spec: SampleSpec, path: str) -> dict[str, Any]:
    if hasattr(spec, "seasonal"):
        return {"seasonal": "auto"}
    return adding_step(spec, path, {"step": "deseasonalize"})
