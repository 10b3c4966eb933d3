"""From a map's spec to its result, whole or from its blocks.

The kernels are imported late: a web server combines the blocks that are done, and needs none.
"""

import hashlib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from analytics.draws import thread_count
from analytics.errors import InputError
from analytics.maps.outcomes import STATISTICS, CellStatus
from trendbreak import __version__
from trendbreak.analyses.trend_map import verdict
from trendbreak.analyses.trend_map.cautions import advice_on
from trendbreak.analyses.trend_map.plan import Plan, plan_for
from trendbreak.analyses.trend_map.result import Grid, MappedCells, TrendMapResult
from trendbreak.analyses.trend_map.spec import TrendMapSpec
from trendbreak.analyses.trend_map.summary import summary_of
from trendbreak.fields.field import GriddedField
from trendbreak.fields.sources import opened
from trendbreak.outcomes import Outcome
from trendbreak.packed import PackedArray
from trendbreak.results import Provenance, Sample, SeriesOrigin, note


@dataclass(frozen=True)
class _About:
    """What all blocks of a map have in common."""

    name: str
    units: str
    source: str
    sample: Sample
    grid: Grid
    notes: Sequence[str]


def compute(spec: TrendMapSpec) -> TrendMapResult:
    """A block's result is the whole map's, with the other blocks' cells pending."""
    with opened(spec.field) as whole:
        field = whole.cropped(spec.region)
        plan = plan_for(spec, field.timeline)
        cells = _cells(field, plan, *(spec.block or (0, 1)))
    first, last = str(plan.years[0]), str(plan.years[-1])
    sample = Sample(start=first, end=last, observations=plan.held)
    name = field.name + f", {spec.season}" * bool(spec.season)
    about = _About(name, field.units, field.source, sample, Grid.of(field), field.notes)
    return _result(spec, about, cells)


def combine(spec: TrendMapSpec, outcomes: Sequence[Outcome]) -> TrendMapResult:
    """Of the blocks that are done."""
    blocks = [TrendMapResult.model_validate(one.result) for one in outcomes if one.result]
    if error := next((one.error for one in outcomes if one.error), None):
        if not blocks:  # raise it afresh, with its setting and its remedy
            with opened(spec.field) as whole:
                plan_for(spec, whole.cropped(spec.region).timeline)
        raise InputError(error)
    parts, first = [block.cells for block in blocks], blocks[0]
    cells = MappedCells(
        np.min([part.status for part in parts], axis=0),
        {name: np.concatenate([part[name] for part in parts]) for name in first.statistics},
    )
    source = first.provenance.series[0].source
    about = _About(first.name, first.units, source, first.sample, first.grid, first.warnings)
    return _result(spec, about, cells)


def _cells(field: GriddedField, plan: Plan, block: int, blocks: int) -> MappedCells:
    from trendbreak.analyses.trend_map.blocks import table_of

    rows = slice(*(field.shape[0] * edge // blocks for edge in (block, block + 1)))
    table = np.empty((len(STATISTICS), 0, field.shape[1]))
    if rows.stop > rows.start:
        table = table_of(field.part(rows), plan)
    status = np.full(field.shape, CellStatus.PENDING, dtype=STATISTICS["status"])
    status[rows] = np.where(field.inside[rows], table[0], CellStatus.OUTSIDE)
    analysed = status[rows] == CellStatus.ANALYSED
    statistics = {
        name: values[analysed].astype(dtype)
        for (name, dtype), values in zip(STATISTICS.items(), table, strict=True)
        if name != "status"
    }
    return MappedCells(status, statistics)


def _result(spec: TrendMapSpec, about: _About, cells: MappedCells) -> TrendMapResult:
    area = about.grid.area.array[cells.analysed].astype(float)
    summary = summary_of(cells, area, spec.false_discovery_rate)
    is_whole = not (spec.block or summary.cells["pending"])
    advice = [note(text) for text in about.notes]
    if is_whole:
        verdict.require_analysed(summary, spec, about.name)
        advice = [*advice_on(spec, about.sample, cells, area), *advice]
    with ThreadPoolExecutor(thread_count()) as pool:
        packed = list(pool.map(PackedArray.of, cells.statistics.values()))
    digest = hashlib.sha256(cells.status.tobytes() + cells["slope"].tobytes()).hexdigest()
    origin = SeriesOrigin(name=about.name, source=about.source, hash=digest)
    result = TrendMapResult(
        spec=spec.to_dict(),
        headline=verdict.headline(summary, about.name, about.sample),
        verdict=verdict.verdict(summary, spec, about.name, about.sample),
        warnings=[one.text for one in advice],
        advice=advice,
        finding=verdict.finding(summary),
        sample=about.sample,
        provenance=Provenance(version=__version__, series=[origin]),
        data=[],
        name=about.name,
        units=about.units,
        summary=summary,
        grid=about.grid,
        status=PackedArray.of(cells.status),
        statistics=dict(zip(cells.statistics, packed, strict=True)),
    )
    if is_whole and (picked := spec.picked_series()):
        from trendbreak.analyses.trend_map.picked import with_picked

        return with_picked(result, spec, picked)
    return result
