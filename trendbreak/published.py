"""Figures that the papers print, kept apart from what is computed and used only to compare.

`data/published/DESIGN.csv` has a column for each of the design's settings, then `measure`,
`value`, the paper's `replications`, and a `flag` that says why a cell is not to be compared.
"""

import csv
import math
from dataclasses import dataclass
from functools import cache

from analytics.experiments import Estimate, Row
from trendbreak.locations import DATA


@dataclass(frozen=True)
class Published:
    value: float
    replications: int
    rounding: float
    flag: str

    def standard_errors_from(self, estimate: Estimate, replications: int) -> float:
        """The gap, beyond the paper's rounding, over the two simulations' joint error."""
        gap = max(abs(estimate.value - self.value) - self.rounding, 0.0)
        spread = estimate.spread
        is_rate = math.isclose(spread**2, estimate.value * (1 - estimate.value), abs_tol=1e-12)
        if is_rate and 0 <= self.value <= 1:  # two proportions are compared by their pooled one
            hits = estimate.value * replications + self.value * self.replications
            pooled = hits / (replications + self.replications)
            spread = math.sqrt(pooled * (1 - pooled))
        error = spread * math.sqrt(1 / replications + 1 / self.replications)
        return gap / error if error > 0 else (math.inf if gap > 0 else 0.0)


def published_figure(design: str, row: Row, measure: str) -> Published | None:
    for line in _lines(design):
        same_row = all(_same(line.get(key), value) for key, value in row.items())
        if line["measure"] == measure and same_row:
            return _figure(line)
    return None


def published_figures(design: str) -> list[Published]:
    """All of a table's, whether or not the design runs their rows."""
    return [_figure(line) for line in _lines(design)]


def _figure(line: dict[str, str]) -> Published:
    rounding = 0.5 * 10 ** -len(line["value"].partition(".")[2])
    return Published(float(line["value"]), int(line["replications"]), rounding, line["flag"])


def _same(printed: str | None, setting: str | float) -> bool:
    if printed is None or isinstance(setting, str):
        return printed == setting
    return math.isclose(float(printed), setting)


@cache
def _lines(design: str) -> list[dict[str, str]]:
    path = DATA / "published" / f"{design}.csv"
    if not path.exists():
        return []
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
