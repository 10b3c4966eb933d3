"""The settings that give an analysis a sample it can take. Each is tried before it is offered."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analytics.arrays import Ints
from analytics.errors import InputError
from analytics.gaps import bridged, gaps_in
from analytics.irregular import block_lengths, block_numbers, fills, natural_frequency
from analytics.periods import Frequency
from analytics.preparation import UnevenSampleError, require_regular, window
from analytics.seasonal_cycle import has_seasonal_cycle
from analytics.series import Series
from analytics.steps.checks import joined
from trendbreak.sources.matching import with_matching_parts
from trendbreak.sources.sample import (
    Takes,
    load_named_series,
    load_sample,
    shared_sample,
)
from trendbreak.specs.base import SampleSpec, Spec
from trendbreak.specs.mistakes import validated
from trendbreak.specs.paths import with_value
from trendbreak.specs.steps import LONGEST_FILL

_SHORT_GAP = 3
_ENOUGH = 30  # observations for any method at its defaults
_MOST_FILLED = 0.25


@dataclass
class _Remedy:
    """A spec as it is mended, with the settings that were changed and what they do."""

    spec: SampleSpec
    change: dict[str, Any] = field(default_factory=dict)
    deeds: list[str] = field(default_factory=list)

    def make(self, change: dict[str, Any], deed: str) -> None:
        given = self.spec.to_dict()
        for path, value in change.items():
            given = with_value(given, path, value)
        self.spec = validated(type(self.spec), given)
        self.change |= change
        if deed not in self.deeds:
            self.deeds.append(deed)


def adding_step(spec: Spec, path: str, step: dict[str, Any]) -> dict[str, Any]:
    """The change that ends the steps of the series at `path` with one more."""
    steps = spec.named_series()[path].steps or []
    return {f"{path}.steps": [*(one.model_dump(mode="json") for one in steps), step]}


def filling(longest: int, seasonal: bool) -> dict[str, Any]:
    """The step that fills gaps. A straight line across a summer would make it a cold one."""
    return {"step": "interpolate", "max_gap": longest} | ({"seasonal": True} if seasonal else {})


def with_remedy(error: InputError, spec: SampleSpec, least: int, takes: Takes) -> InputError:
    """The error with a change that mends all that stands in the way, if there is such a change."""
    remedy, change, is_uneven = _Remedy(spec), error.change, isinstance(error, UnevenSampleError)
    sentences = [str(error)]
    with suppress(InputError):
        _match_parts(remedy)
        _match_periods(remedy, takes, max(least, _ENOUGH))
        if takes == "complete":
            _close_gaps(remedy, max(least, _ENOUGH))
        if remedy.change and not change:
            load_sample(remedy.spec, least, takes)
            deeds, change = joined(remedy.deeds), remedy.change
            if is_uneven:
                sentences.append(f"{deeds[0].upper()}{deeds[1:]}.")
            elif len(remedy.deeds) > 1:  # it does more than the error itself asks for
                sentences.append(f"In full: {deeds}.")
    if is_uneven:
        sentences.append("The trend analysis takes it as it is.")
    return InputError(" ".join(sentences), error.field, change=change, line=error.line)


def _match_parts(remedy: _Remedy) -> None:
    for path, given in remedy.spec.named_series().items():
        before, after = (one.model_dump(mode="json") for one in (given, with_matching_parts(given)))
        if change := {f"{path}.{key}": one for key, one in after.items() if one != before.get(key)}:
            remedy.make(change, "average its parts to the same periods")


def _match_periods(remedy: _Remedy, takes: Takes, enough: int) -> None:
    with suppress(InputError):
        first = next(iter(shared_sample(remedy.spec).values()))
        if takes != "any":
            require_regular(first)
        return
    named = load_named_series(remedy.spec)
    parts = [window(one, remedy.spec.start, remedy.spec.end) for one in named.values()]
    if not all(one.times is None or fills(one, Frequency.ANNUAL) for one in parts):
        _take_blocks(remedy, parts, enough)
        return
    frequency = min(map(natural_frequency, parts))
    for path, one in named.items():
        if one.times is not None or one.frequency > frequency:
            if one.times is None:  # or one missing month would cost its whole year
                lengths = [len(gap) for gap in gaps_in(one.without_missing_ends().present)]
                short = [length for length in lengths if length <= _SHORT_GAP]
                _interpolate(remedy, path, max(short, default=0), one)
            step = adding_step(remedy.spec, path, {"step": f"{frequency.adjective}_mean"})
            remedy.make(step, f"take {frequency.adjective} means")


def _take_blocks(remedy: _Remedy, parts: list[Series], enough: int) -> None:
    """The shortest blocks that all hold a value or, if those are too few, that most do."""
    times = [one.years[one.present] for one in parts]
    span = min(one[-1] for one in times) - max(one[0] for one in times)

    def steps(years: int) -> Ints:
        return np.concatenate([np.diff(np.unique(block_numbers(one, years))) for one in times])

    lengths = [years for years in block_lengths() if years < span / 2]
    if not (usable := [years for years in lengths if np.mean(steps(years)) < 1 + _MOST_FILLED]):
        return
    whole = (years for years in usable if steps(years).max() == 1 and span / years >= enough)
    years = next(whole, usable[0])
    for path in remedy.spec.named_series():
        step = adding_step(remedy.spec, path, {"step": "block_mean", "years": years})
        remedy.make(step, f"take means of {years:,} years")
        if longest := int(steps(years).max()) - 1:
            step = adding_step(remedy.spec, path, filling(longest, seasonal=False))
            remedy.make(step, "interpolate those that are empty")


def _close_gaps(remedy: _Remedy, enough: int) -> None:
    """Fill short gaps, and keep the longest stretch. Longer ones are filled only if need be."""
    sample = shared_sample(remedy.spec)
    first = next(iter(sample.values()))
    gaps = {path: gaps_in(one.present) for path, one in sample.items()}
    lengths = sorted({len(gap) for own in gaps.values() for gap in own})
    if not lengths:
        return
    wanted = []
    for date in _dates_within(remedy.spec.to_dict()):
        with suppress(InputError):
            wanted.append(first.position(date) - 1)
    observed = np.logical_and.reduce([one.present for one in sample.values()])
    options = []
    longer = [length for length in lengths if _SHORT_GAP < length <= LONGEST_FILL]
    for longest in (_SHORT_GAP, 0, *longer):
        whole = np.logical_and.reduce([bridged(one.present, longest) for one in sample.values()])
        stretches = [
            one
            for one in gaps_in(~whole)
            if observed[one.start : one.stop].mean() >= 1 - _MOST_FILLED
            and all(one.start < index < one.stop - 1 for index in wanted)
        ]
        if stretches:
            options.append(max(reversed(stretches), key=len))
    if not options:
        return
    kept = next((one for one in options if len(one) >= enough), max(options, key=len))
    inner = {
        path: [len(gap) for gap in own if gap.start < kept.stop and gap.stop > kept.start]
        for path, own in gaps.items()
    }
    longest = max(max(own, default=0) for own in inner.values())
    for path in filter(inner.get, inner):
        _interpolate(remedy, path, longest, sample[path])
    if len(kept) < len(first):
        start, end = first.date(kept.start + 1), first.date(kept.stop)
        remedy.make({"start": start, "end": end}, f"use only {start} to {end}")


def _interpolate(remedy: _Remedy, path: str, longest: int, series: Series) -> None:
    if longest:
        step = adding_step(remedy.spec, path, filling(longest, has_seasonal_cycle(series)))
        length = f"up to {longest} {series.step_noun}s" if longest > 1 else f"1 {series.step_noun}"
        remedy.make(step, f"interpolate gaps of {length}")


def _dates_within(settings: Any, key: str = "") -> Iterator[str]:
    """The break dates that a spec gives, which its sample must go on holding."""
    if isinstance(settings, dict):
        for name in settings.keys() - {"values", "times", "errors"}:
            yield from _dates_within(settings[name], name)
    elif isinstance(settings, list):
        for inner in settings:
            yield from _dates_within(inner, key)
    elif isinstance(settings, str) and key.endswith(("date", "dates")):
        yield settings
