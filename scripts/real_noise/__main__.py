"""Run analyses on control runs, and rewrite their tables in docs/validation/."""

import argparse
import pkgutil
from collections import defaultdict
from importlib import import_module
from pathlib import Path

from analytics.draws import using_threads
from scripts import real_noise, validation_pages, validation_summary
from scripts.real_noise.stretches import LENGTHS, Stretches, read_stretches
from trendbreak.locations import ROOT

NOISES = ("slow", "short")


def main() -> None:
    modules = [module.name for module in pkgutil.iter_modules(real_noise.__path__)]
    names = [name for name in modules if name not in ("__main__", "stretches")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("analyses", nargs="*", help=f"of {', '.join(names)}; by default all")
    parser.add_argument("--runs", type=Path, default=ROOT.parent / "shared" / "control-runs.csv")
    parser.add_argument("--noise", choices=NOISES, help="measure one kind, and only print")
    parser.add_argument(
        "--every", type=int, default=1, help="use every nth stretch, and only print"
    )
    given = parser.parse_args()
    for name in given.analyses or names:
        with using_threads(1):
            text = table(name, given.runs, [given.noise] if given.noise else NOISES, given.every)
        print(text, flush=True)
        if given.noise is None and given.every == 1:
            validation_pages.rewrite(validation_pages.page_of(name), name, text)
            validation_summary.main()


def table(name: str, runs: Path, noises: tuple[str, ...] | list[str], every: int) -> str:
    measure = import_module(f"{real_noise.__name__}.{name}").measure
    cells: dict[str, dict[str, str]] = defaultdict(dict)
    columns = []
    for noise in noises:
        for length in LENGTHS:
            columns.append(f"{noise.capitalize()}, {length} years")
            for row in measure(Stretches(read_stretches(runs, length)[::every], noise)):
                cells[row.what][columns[-1]] = f"{row.value:.{row.digits}f}"
    rows = [[what, *(own.get(column, "") for column in columns)] for what, own in cells.items()]
    return validation_pages.table([f"`{name}`", *columns], rows)


if __name__ == "__main__":
    main()
