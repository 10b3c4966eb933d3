"""Run the Monte Carlo designs again, and rewrite their tables in docs/validation/."""

import argparse
import multiprocessing
import tomllib
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import trendbreak
from analytics.draws import available_cores, using_threads
from analytics.experiments import Estimate
from scripts import validation_summary
from scripts.validation_pages import page_of, rewrite, table
from trendbreak.analyses.experiment.registry import designs_by_method
from trendbreak.analyses.experiment.result import AGREEING_ERRORS, Cell, ExperimentResult
from trendbreak.locations import DATA
from trendbreak.presentation import words
from trendbreak.published import Published, published_figures

LEAST_AGREEMENT = 0.9

_NO_CAUSE = "No cause is known. Chance alone puts about 3 figures in 1,000 this far off."


def main() -> None:
    methods = designs_by_method()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", help=f"of {', '.join(methods)}; by default all")
    parser.add_argument("--output", type=Path, help="write one report here, and leave the docs")
    given = parser.parse_args()
    if unknown := set(given.methods) - set(methods):
        parser.error(f"no designs for {', '.join(sorted(unknown))}")
    chosen = {name: methods[name] for name in given.methods or methods}
    names = [design.name for designs in chosen.values() for design in designs]
    with ProcessPoolExecutor(available_cores(), multiprocessing.get_context("spawn")) as pool:
        results = dict(zip(names, pool.map(_run, names), strict=True))
    if given.output:
        given.output.write_text(report([*results.values()]), encoding="utf-8")
    else:
        for method, designs in chosen.items():
            rewrite(page_of(method), "simulations", report([results[one.name] for one in designs]))
        validation_summary.main()
    agreeing, compared = _tally([cell for result in results.values() for cell in result.cells])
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
    parts = []
    if published:
        columns = ["Table", "Replications", *validation_summary.COUNTS, "0.05 agrees with"]
        parts += ["## The paper's tables\n", table(columns, [*map(_counts, published)])]
        parts += [part for result in published for part in _disagreements(result)]
    if own := [result for result in results if result not in published]:
        parts += ["## Checks without a published figure\n"]
        parts += [part for result in own for part in _own_check(result)]
    return "\n".join(parts)


def _counts(result: ExperimentResult) -> list[str]:
    figures = published_figures(result.spec["design"])
    printed = [cell for cell in result.cells if cell.published is not None]
    compared = [cell for cell in printed if cell.agrees is not None]
    counts = [
        result.replications,
        *_tally(compared)[::-1],
        sum(cell.published in (0, 1) for cell in compared),
        len(printed) - len(compared),
        len(figures) - len(printed),
    ]
    return [result.title, *(f"{n:,}" for n in counts), agreeing_rates(figures, result.replications)]


def agreeing_rates(figures: Sequence[Published], replications: int) -> str:
    """The simulated rates that would pass for a printed 0.05, in a table of rates."""
    if not all(0 <= one.value <= 1 for one in figures):
        return "–"
    printed = replace(figures[0], value=0.05)
    rates = (hits / replications for hits in range(replications + 1))
    agreeing = [
        rate
        for rate in rates
        if printed.standard_errors_from(Estimate(rate, 0, (rate * (1 - rate)) ** 0.5), replications)
        <= AGREEING_ERRORS
    ]
    return f"{agreeing[0]:.3f} to {agreeing[-1]:.3f}"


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
        yield f"### Disagreements with {result.title}\n\n{cause.strip()}\n"
        rows = [[row, "; ".join(figures)] for row, figures in by_row.items()]
        yield table(["Row", "Here against published"], rows)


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
    yield table(lines[0], lines[1:])


def _settings(cell: Cell) -> str:
    return ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in cell.settings.items())


def _figure(cell: Cell) -> str:
    if cell.value is None or not cell.standard_error:
        return "–" if cell.value is None else f"{cell.value:.3g}"
    bounds = (0, 10 * cell.standard_error)
    return " ± ".join(words.estimate(one, bounds) for one in (cell.value, cell.standard_error))


if __name__ == "__main__":
    main()
