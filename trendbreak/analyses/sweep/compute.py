"""From a sweep's spec to its result."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from statistics import fmean

import numpy as np

from trendbreak import __version__
from trendbreak.analyses.sweep import verdict
from trendbreak.analyses.sweep.dates import recurrences
from trendbreak.analyses.sweep.result import Cell, Influence, SweepResult
from trendbreak.analyses.sweep.spec import SweepSpec
from trendbreak.outcomes import Outcome, outcomes_of
from trendbreak.results import NO_SAMPLE, Finding, Provenance


def compute(spec: SweepSpec) -> SweepResult:
    return combine(spec, outcomes_of(spec.parts()))


def combine(spec: SweepSpec, outcomes: Sequence[Outcome]) -> SweepResult:
    cells = [
        Cell(settings=settings, result=outcome.result, error=outcome.error)
        for settings, outcome in zip(spec.grid(), outcomes, strict=True)
    ]
    results = [cell.result for cell in cells if cell.result]
    answered = [(cell, found) for cell in cells if (found := cell.finding)]
    counts = Counter(found.conclusion for _, found in answered)
    commonest = next((text for text, _ in counts.most_common(1)), None)
    own = next((cell for cell in cells if cell.result and cell.result["spec"] == spec.base), None)
    reference = own or next((cell for cell, one in answered if one.conclusion == commonest), None)
    conclusion = reference.finding.conclusion if reference and reference.finding else None
    summary = verdict.Summary(
        cells=cells,
        reference=reference,
        is_own=own is not None,
        counts=counts,
        influence=_influence(spec, [cell.finding for cell in cells]),
        dates=list(recurrences(reference, cells)) if reference else [],
    )
    advice = list(verdict.advice(spec, summary))
    origins = {one["hash"]: one for result in results for one in result["provenance"]["series"]}
    return SweepResult(
        spec=spec.to_dict(),
        headline=verdict.headline(summary),
        verdict=verdict.in_full(summary),
        warnings=[one.text for one in advice],
        advice=advice,
        finding=Finding(
            conclusion=conclusion or "no answer",
            measure="share of cells that agree",
            value=summary.agreeing / len(results) if results else None,
        ),
        sample=next((one.sample for one in (own, *cells) if one and one.sample), NO_SAMPLE),
        provenance=Provenance(version=__version__, series=list(origins.values())),
        data=[],
        cells=cells,
        conclusion=conclusion,
        agreeing=summary.agreeing,
        influence=summary.influence,
        dates=summary.dates,
    )


def _influence(spec: SweepSpec, findings: Sequence[Finding | None]) -> list[Influence]:
    """The settings, the one that matters most first."""
    places = np.arange(len(findings)).reshape([len(values) for values in spec.vary.values()])
    found = []
    for axis, setting in enumerate(spec.vary):
        lines = np.moveaxis(places, axis, -1).reshape(-1, places.shape[axis])
        answered = [[one for place in line if (one := findings[place])] for line in lines]
        pairs = [pair for line in answered for pair in combinations(line, 2)]
        changes = [
            abs(one.value - other.value)
            for one, other in pairs
            if one.value is not None and other.value is not None and one.measure == other.measure
        ]
        if pairs:
            flips = fmean(one.conclusion != other.conclusion for one, other in pairs)
            change = fmean(changes) if changes else None
            found.append(Influence(setting=setting, changes_conclusion=flips, mean_change=change))
    return sorted(found, key=lambda one: (-one.changes_conclusion, -(one.mean_change or 0)))
