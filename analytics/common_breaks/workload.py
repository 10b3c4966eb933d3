"""How much arithmetic a bootstrap draw takes, known before any is made."""

from analytics.common_breaks.restrictions import free_space
from analytics.common_breaks.search import IN_DRAWS, candidate_cost, search_cost
from analytics.common_breaks.system import System

OPERATIONS_A_SECOND = 7e8
"""Roughly, on one core. A constant, so that every machine refuses the same specs."""

_COST_OF_A_VALUE = 300  # drawing it, fitting it, and its part in the long-run variances


def draw_seconds(system: System, scanned: int) -> float:
    """`scanned` is the number of equations that are tried with one more break at every date."""
    values = system.length * (len(system.breaks) + system.total_breaks)
    scan = scanned * system.length * candidate_cost(system)
    searching = search_cost(system, free_space(system), IN_DRAWS)
    return (searching + scan + _COST_OF_A_VALUE * values) / OPERATIONS_A_SECOND
