"""Run every Monte Carlo design again, and write docs/validation.md."""

import argparse
import multiprocessing
import tomllib
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import trendbreak
from analytics.draws import available_cores, using_threads
from trendbreak.analyses.experiment.registry import designs_by_method
from trendbreak.analyses.experiment.result import AGREEING_ERRORS, Cell, ExperimentResult
from trendbreak.locations import DATA, ROOT
from trendbreak.presentation import words

LEAST_AGREEMENT = 0.9

_NO_CAUSE = "No cause is known. Chance alone puts about 3 figures in 1,000 this far off."

_INTRODUCTION = f"""# Validation

`make validation` writes this page. It runs every Monte Carlo design of the lab, with seed 0,
through the code that the pages use. A figure agrees with the published one when their gap, beyond
the paper's rounding, is at most {AGREEING_ERRORS} standard errors of both simulations together.
Known misprints and figures that do not exist are left out. The tests also hold each method to
brute force, to R's packages and to the papers' worked examples.
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "docs" / "validation.md")
    output = parser.parse_args().output
    names = [design.name for designs in designs_by_method().values() for design in designs]
    with ProcessPoolExecutor(available_cores(), multiprocessing.get_context("spawn")) as pool:
        results = list(pool.map(_run, names))
    output.write_text(report(results), encoding="utf-8")
    agreeing, compared = _tally([cell for result in results for cell in result.cells])
    if agreeing < LEAST_AGREEMENT * compared:
        raise SystemExit(f"Only {agreeing} of {compared} figures agree.")


def _run(design: str) -> ExperimentResult:
    with using_threads(1):
        result = trendbreak.run({"analysis": "experiment", "design": design})
    assert isinstance(result, ExperimentResult)
    print(design, "{} of {} agree".format(*_tally(result.cells)), flush=True)
    return result


def report(results: Sequence[ExperimentResult]) -> str:
    published = [one for one in results if any(cell.published is not None for cell in one.cells)]
    agreeing, compared = _tally([cell for result in published for cell in result.cells])
    summary = [
        [
            result.title,
            f"{result.replications:,}",
            *map(str, _tally(result.cells)[::-1]),
            str(sum(cell.flag is not None for cell in result.cells)),
        ]
        for result in published
    ]
    parts = [
        _INTRODUCTION,
        f"**{agreeing:,} of {compared:,} published figures agree ({agreeing / compared:.1%}).**\n",
        _table(["Table", "Replications", "Compared", "Agree", "Left out"], summary),
        "## Disagreements\n",
        *(part for result in published for part in _disagreements(result)),
        "## Checks without a published figure\n",
        *(part for result in results if result not in published for part in _own_check(result)),
    ]
    return "\n".join(parts)


def _tally(cells: Sequence[Cell]) -> tuple[int, int]:
    compared = [cell.agrees for cell in cells if cell.agrees is not None]
    return sum(compared), len(compared)


def _disagreements(result: ExperimentResult) -> Iterator[str]:
    """Grouped by row, with the cause that data/published/causes.toml gives."""
    by_row: dict[str, list[str]] = {}
    for cell in result.cells:
        if cell.agrees is False:
            figures = f"{cell.measure}: {_figure(cell)} against {cell.published:g}"
            by_row.setdefault(_settings(cell), []).append(figures)
    if by_row:
        causes = tomllib.loads((DATA / "published" / "causes.toml").read_text(encoding="utf-8"))
        cause = causes.get(result.spec["design"], _NO_CAUSE)
        yield f"### {result.title}\n\n{cause.strip()}\n"
        rows = [[row, "; ".join(figures)] for row, figures in by_row.items()]
        yield _table(["Row", "Here against published"], rows)


def _own_check(result: ExperimentResult) -> Iterator[str]:
    rows = list(dict.fromkeys(map(_settings, result.cells)))
    measures = list(dict.fromkeys(cell.measure for cell in result.cells))
    figures = {(_settings(cell), cell.measure): _figure(cell) for cell in result.cells}
    lines = [
        ["Row", *measures],
        *([row, *(figures.get((row, m), "") for m in measures)] for row in rows),
    ]
    if len(measures) > len(rows) + 4:
        lines = [list(line) for line in zip(*lines, strict=True)]
    yield f"### {result.title}\n\n{result.description} {result.replications:,} replications.\n"
    yield _table(lines[0], lines[1:])


def _settings(cell: Cell) -> str:
    return ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in cell.settings.items())


def _figure(cell: Cell) -> str:
    if cell.value is None or not cell.standard_error:
        return "–" if cell.value is None else f"{cell.value:.3g}"
    bounds = (0, 10 * cell.standard_error)
    return " ± ".join(words.estimate(one, bounds) for one in (cell.value, cell.standard_error))


def _table(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [columns, ["---"] * len(columns), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


if __name__ == "__main__":
    main()
