"""Simulate the critical values and constants b of the robust break tests, with a fixed seed.

Writes the tables that the analysis reads. A second file serves only the comparison with
Vogelsang's (1999) tables: standard errors at his settings, and Exp's b as he scales it.
"""

import numpy as np

from analytics.arrays import Floats
from analytics.robust_break.calibration import calibrate
from analytics.robust_break.grid import FIRST_DATES, KNOWN_DATES, TABLE_REPLICATIONS, table_name
from analytics.robust_break.models import MODELS
from analytics.robust_break.simulation import STEPS, null_draws, quantities
from analytics.robust_break.statistics import least_value
from trendbreak.locations import DATA

TABLES = DATA / "tables" / "robust_break.npz"
CHECKS = DATA / "tables" / "robust_break_checks.npz"
PAPER_DATES = tuple(range(100, 901, 100))
PAPER_FIRST_DATE = 10
BATCHES = 25


def standard_errors(draws: Floats) -> Floats:
    """Of a quantity's table, from the spread of the tables that batches of its draws give."""
    tables = [calibrate(batch) for batch in np.array_split(draws, BATCHES, axis=-1)]
    return np.std(tables, axis=0, ddof=1) / BATCHES**0.5


def as_printed(exp_draws: Floats) -> Floats:
    """Draws of Exp itself, in place of its excess over its least value."""
    printed = exp_draws.copy()
    printed[:, :3] += least_value("exp", STEPS - 2 * PAPER_FIRST_DATE + 1, STEPS)
    return printed


def main() -> None:
    tables, checks = {}, {}
    for model in MODELS:
        for known, dates in ((True, KNOWN_DATES), (False, FIRST_DATES)):
            name = table_name(model, known)
            draws = null_draws(model, known, STEPS, dates, TABLE_REPLICATIONS)
            tables[name] = np.array([[calibrate(one) for one in at_date] for at_date in draws])
            compared = [dates.index(one) for one in (PAPER_DATES if known else [PAPER_FIRST_DATE])]
            checks[name] = np.array([[standard_errors(one) for one in draws[i]] for i in compared])
            if not known:
                exp = as_printed(draws[compared[0], quantities(model, known).index(f"exp {model}")])
                checks[f"{model}_printed_exp"] = np.array([calibrate(exp), standard_errors(exp)])
            print(f"{name}: {tables[name].size:,} values", flush=True)
    # Half precision rounds by far less than the simulation's error.
    for path, arrays in ((TABLES, tables), (CHECKS, checks)):
        halved = {name: array.astype(np.float16) for name, array in arrays.items()}
        np.savez_compressed(path, allow_pickle=False, **halved)


if __name__ == "__main__":
    main()
