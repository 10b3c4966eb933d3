"""Trimming: the least number of observations in a regime."""

import math

from analytics.errors import InputError


def shortest_regime(observations: int, trim: float, least: int = 1) -> int:
    """h = floor(εT), and never below the `least` that a regime needs to be estimated."""
    # The nudge keeps 0.29 × 100 from flooring to 28.
    return max(math.floor(trim * observations + 1e-9), least)


def most_breaks(observations: int, shortest: int) -> int:
    return max(observations // shortest - 1, 0)


def require_room(
    breaks: int, observations: int, trim: float, least: int = 1, field: str = "breaks"
) -> int:
    """Return h, or refuse a number of breaks whose regimes do not fit in the sample."""
    shortest = shortest_regime(observations, trim, least)
    if (breaks + 1) * shortest > observations:
        asked = "1 break needs" if breaks == 1 else f"{breaks} breaks need"
        other_way = "lower the trimming" if shortest > least else "use a longer sample"
        most = most_breaks(observations, shortest)
        raise InputError(
            f"{asked} {(breaks + 1) * shortest} observations at {100 * trim:g}% trimming, and "
            f"this series has {observations}. Ask for at most {most}, or {other_way}.",
            field,
            change={field: most} if most > 0 else None,
        )
    return shortest
