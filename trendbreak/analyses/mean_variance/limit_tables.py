"""Draws from the tests' limit distributions: shipped for the usual settings, else simulated."""

from functools import lru_cache

import numpy as np

from analytics.arrays import Floats
from analytics.mean_variance.limits import DECIMALS, Limit, simulate_limit
from trendbreak.locations import DATA
from trendbreak.simulated_tables import simulated_table

SHIPPED = DATA / "tables" / "mean_variance_limits.npz"
"""Whole hundredths, a row for each number of breaks. `scripts.mean_variance_tables` writes it."""


def table_name(limit: Limit) -> str:
    return f"changing{limit.changing}_shortest{limit.shortest}_breaks{limit.breaks}"


@lru_cache(maxsize=32)
def limit_draws(limit: Limit) -> Floats:
    """Equal to `simulate_limit(limit)`, wherever it comes from."""
    with np.load(SHIPPED) as shipped:
        if table_name(limit) in shipped:
            return shipped[table_name(limit)].T / 10**DECIMALS
    return simulated_table("mean_variance", limit._asdict(), lambda: simulate_limit(limit))
