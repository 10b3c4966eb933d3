"""Compare the shipped robust break tables with Tables 1 to 4 and 8 of Vogelsang (1999)."""

import csv
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.robust_break.calibration import TAILS
from analytics.robust_break.grid import FIRST_DATES, KNOWN_DATES, TABLE_REPLICATIONS, table_name
from analytics.robust_break.models import MODELS, PARAMETERS, STATISTICS
from analytics.robust_break.simulation import STEPS, quantities
from scripts.build_robust_break_tables import CHECKS, PAPER_DATES, PAPER_FIRST_DATE, TABLES
from trendbreak.locations import DATA

PRINTED = DATA / "published" / "robust_break_critical_values.csv"
PAPER_REPLICATIONS = 10_000
TABLE_8_FIRST_DATE = 100
"""Table 8's title says 1% trimming and the text says 10%. Its values agree with the text."""

FAR = 4


@dataclass(frozen=True)
class Cell:
    """`line` is the printed cell, and `error` the two simulations' joint standard error."""

    line: dict[str, str]
    simulated: float
    error: float

    @property
    def printed(self) -> float:
        return float(self.line["value"])

    @property
    def distance(self) -> float:
        """In standard errors, beyond the paper's rounding."""
        rounding = 0.5 * 10 ** -len(self.line["value"].partition(".")[2])
        return max(abs(self.simulated - self.printed) - rounding, 0) / self.error


def compared_cells() -> Iterator[Cell]:
    tables, checks = dict(np.load(TABLES)), dict(np.load(CHECKS))
    for line in csv.DictReader(PRINTED.read_text(encoding="utf-8").splitlines()):
        yield _compared(line, tables, checks)


def _compared(
    line: dict[str, str], tables: Mapping[str, Floats], checks: Mapping[str, Floats]
) -> Cell:
    model, known = MODELS[MODELS.index(line["model"])], bool(line["date_share"])
    name, quantity = table_name(model, known), quantities(model, known).index(line["quantity"])
    if known:
        date = round(STEPS * float(line["date_share"]))
        table = tables[name][KNOWN_DATES.index(date), quantity]
        errors = checks[name][PAPER_DATES.index(date), quantity]
    elif line["quantity"].startswith("exp"):
        table, errors = checks[f"{model}_printed_exp"]
    else:
        first = TABLE_8_FIRST_DATE if line["table"] == "8" else PAPER_FIRST_DATE
        table = tables[name][FIRST_DATES.index(first), quantity]
        errors = checks[name][0, quantity]  # those of 1% trimming stand for any
    # The paper prints a single coefficient's values for its one-sided t, the root of a Wald form.
    sides = 2 if line["quantity"] in PARAMETERS[model] else 1
    tail = int(np.argmin(abs(TAILS - sides * (1 - float(line["level"])))))
    place = STATISTICS.index(line["statistic"]), int(line["measure"] == "b"), tail
    value, error = float(table[place]) / sides, float(errors[place]) / sides
    if line["measure"] == "critical_value":
        value, error = math.exp(value), math.exp(value) * error
    # Our t quantiles pool both tails. The paper's come from the right tail alone, and vary more.
    one_tail = (2 - TAILS[tail]) / (1 - TAILS[tail]) if sides == 2 else 1
    relative_variance = one_tail * TABLE_REPLICATIONS / PAPER_REPLICATIONS
    return Cell(line, value, error * math.sqrt(1 + relative_variance))


def main() -> None:
    cells = list(compared_cells())
    print("| Table | Of | Cells | Median gap | Within 2 s.e. | Within 3 s.e. | Largest, s.e. |")
    print("|---|---|---|---|---|---|---|")
    groups: dict[tuple[str, str], list[Cell]] = {}
    for cell in cells:
        if not cell.line["flag"]:
            groups.setdefault((cell.line["table"], cell.line["measure"]), []).append(cell)
    for (table, measure), group in groups.items():
        distances = np.array([cell.distance for cell in group])
        gap = np.median([abs(cell.printed / cell.simulated - 1) for cell in group])
        print(
            f"| {table} | {measure.replace('_', ' ')} | {len(group)} | {gap:.1%} "
            f"| {np.mean(distances <= 2):.0%} | {np.mean(distances <= 3):.0%} "
            f"| {distances.max():.1f} |"
        )
    print(f"\nMisprints, and other cells more than {FAR} standard errors away:")
    for cell in cells:
        if "misprint" in cell.line["flag"] or (not cell.line["flag"] and cell.distance > FAR):
            print(*cell.line.values(), f"simulated {cell.simulated:.3f} ({cell.distance:.1f} s.e.)")


if __name__ == "__main__":
    main()
