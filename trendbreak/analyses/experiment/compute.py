"""From an experiment's spec to its result, in batches whose number changes no figure."""

import base64
import io
import math
import zlib
from collections.abc import Iterator, Sequence

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.experiments import Design, Row, replicate_row
from analytics.progress import stage
from trendbreak import __version__
from trendbreak.analyses.experiment.registry import find_design
from trendbreak.analyses.experiment.result import AGREEING_ERRORS, Cell, ExperimentResult
from trendbreak.analyses.experiment.spec import ExperimentSpec
from trendbreak.outcomes import Outcome
from trendbreak.presentation import words
from trendbreak.published import published_figure
from trendbreak.results import NO_SAMPLE, Finding, Provenance, Sample

_FARTHEST = 999.0


def compute(spec: ExperimentSpec) -> ExperimentResult:
    design, rows = find_design(spec.design), spec.rows()
    which = range(spec.replications) if spec.batch is None else spec.batches()[spec.batch]
    outcomes = []
    for done, row in enumerate(rows):
        with stage(done / len(rows), (done + 1) / len(rows), "Simulating"):
            outcomes.append(replicate_row(design, row, which, spec.seed))
    if spec.batch is None:
        return _result(spec, outcomes)
    return _result(spec, []).model_copy(update={"outcomes": [*map(_packed, outcomes)]})


def combine(spec: ExperimentSpec, batches: Sequence[Outcome]) -> ExperimentResult:
    """Of the batches that are done."""
    if error := next((batch.error for batch in batches if batch.error), None):
        raise InputError(error)
    by_row = zip(*(batch.result["outcomes"] for batch in batches if batch.result), strict=True)
    return _result(spec, [np.concatenate([*map(_unpacked, row)]) for row in by_row])


def _result(spec: ExperimentSpec, outcomes: Sequence[Floats]) -> ExperimentResult:
    design, rows = find_design(spec.design), spec.rows()
    cells = [cell for pair in zip(rows, outcomes, strict=False) for cell in _cells(design, *pair)]
    count = len(outcomes[0]) if outcomes else 0
    compared = [cell.agrees for cell in cells if cell.agrees is not None]
    length = int(rows[0].get("observations", 0))
    return ExperimentResult(
        spec=spec.to_dict(),
        verdict=_verdict(design, count, spec.replications, compared),
        warnings=[
            f"Published figures left out of the comparison: {flag}."
            for flag in dict.fromkeys(cell.flag.rstrip(".") for cell in cells if cell.flag)
        ],
        finding=Finding(
            conclusion="compared" if compared else "nothing to compare",
            measure="share of cells that agree",
            value=sum(compared) / len(compared) if compared else None,
        ),
        sample=Sample(start="1", end=str(length), observations=length) if length else NO_SAMPLE,
        provenance=Provenance(version=__version__, series=[]),
        data=[],
        title=design.title,
        description=design.description,
        replications=count,
        cells=cells,
    )


def _cells(design: Design, row: Row, outcomes: Floats) -> Iterator[Cell]:
    with np.errstate(all="ignore"):
        estimates = design.summarise(row, outcomes)
    for measure, estimate in estimates.items():
        defined = math.isfinite(estimate.value + estimate.standard_error)
        paper, distance = published_figure(design.name, row, measure), None
        if paper and defined and not paper.flag:
            distance = min(paper.standard_errors_from(estimate, len(outcomes)), _FARTHEST)
        yield Cell(
            settings=dict(row),
            measure=measure,
            value=estimate.value if defined else None,
            standard_error=estimate.standard_error if defined else None,
            published=paper.value if paper else None,
            distance=distance,
            flag=paper.flag or None if paper else None,
        )


def _verdict(design: Design, done: int, wanted: int, compared: Sequence[bool]) -> str:
    after = f"After {words.plural(done, 'replication')}{' so far' * (done < wanted)}"
    if not compared:
        return f"{design.description} {after}, each figure stands with its standard error."
    return (
        f"{design.description} {after}, {sum(compared)} of {len(compared)} figures lie within "
        f"{AGREEING_ERRORS} standard errors of the published ones."
    )


def _packed(outcomes: Floats) -> str:
    buffer = io.BytesIO()
    np.save(buffer, outcomes, allow_pickle=False)
    return base64.b64encode(zlib.compress(buffer.getvalue(), 1)).decode()


def _unpacked(text: str) -> Floats:
    return np.load(io.BytesIO(zlib.decompress(base64.b64decode(text))), allow_pickle=False)
