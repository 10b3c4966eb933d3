"""Run every benchmark beside its peer or baseline, and write docs/performance.md."""

import argparse
import pkgutil
import platform
import re
from importlib import import_module

import benchmarks
from analytics.draws import available_cores
from trendbreak.locations import ROOT

PAGE = ROOT / "docs" / "performance.md"

_INTRODUCTION = """# Performance

`make benchmarks` writes this page; `make benchmarks ARGS=trend` measures one section again. Each
ratio compares two timings from the same run, so it depends little on the machine. Analyses are
timed through `trendbreak.run(spec).to_dict()`, compiled and without a cache. A peer that is not
installed is reported as not measured: the peers are pwlf, pymannkendall, xarrayMannKendall, and
R's strucchange, gets and mbreaks.
"""


def main() -> None:
    modules = {
        found.name: module
        for found in pkgutil.iter_modules(benchmarks.__path__)
        if found.name != "__main__"
        and callable(getattr(module := import_module(f"benchmarks.{found.name}"), "measure", None))
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(modules)}; all by default")
    chosen = parser.parse_args().sections or list(modules)
    if unknown := set(chosen) - set(modules):
        parser.error(f"there is no benchmark {', '.join(unknown)}")
    machine = f"{available_cores()} {platform.machine()} cores, Python {platform.python_version()}"
    for name in chosen:
        summary = (modules[name].__doc__ or "").partition("\n\n")[0].strip()
        lines = [f"## `{name}`", "", f"{summary} On {machine}.", ""]
        lines += ["| What | Measured | Target | | Detail |", "|---|---|---|---|---|"]
        for measurement in modules[name].measure():
            lines.append(measurement.row)
            print(measurement.row, flush=True)
        _write_section(name, "\n".join(lines) + "\n", list(modules))


def _write_section(name: str, text: str, order: list[str]) -> None:
    page = PAGE.read_text(encoding="utf-8") if PAGE.exists() else ""
    sections = {part.split("`")[1]: part.strip() + "\n" for part in re.split("\n(?=## )", page)[1:]}
    sections[name] = text
    kept = [sections[one] for one in order if one in sections]
    PAGE.write_text("\n".join([_INTRODUCTION, *kept]), encoding="utf-8")


if __name__ == "__main__":
    main()
