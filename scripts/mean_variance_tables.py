"""Simulate the limit distributions that ship with the `mean_variance` analysis."""

import numpy as np

from analytics.mean_variance.limits import DECIMALS, Limit, simulate_limit
from trendbreak.analyses.mean_variance.limit_tables import SHIPPED, table_name

TRIMS = (0.05, 0.1, 0.15, 0.2, 0.25)
CHANGING = range(1, 6)


def main() -> None:
    limits = [Limit.of(changing, trim) for trim in TRIMS for changing in CHANGING]
    tables = {
        table_name(limit): np.rint(simulate_limit(limit) * 10**DECIMALS).astype(np.uint16).T.copy()
        for limit in limits
    }
    np.savez_compressed(SHIPPED, allow_pickle=False, **tables)


if __name__ == "__main__":
    main()
