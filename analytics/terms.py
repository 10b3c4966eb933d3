"""The terms that trends are built from, each as columns with a row for every time."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Floats, Ints

_MOST_HARMONICS = 3
_VALUES_FOR_A_HARMONIC = 12
_RANK_TOLERANCE = 1e-10

Knots = Sequence[float] | Floats | Ints


def line(times: Floats) -> Floats:
    """1 and t."""
    return np.column_stack([np.ones(len(times)), times])


def bends(times: Floats, at: Knots) -> Floats:
    """max(t − k, 0) for each k: the slope changes after k, and the trend stays joined."""
    return np.maximum(times[:, None] - np.asarray(at, dtype=float), 0)


def jumps(times: Floats, at: Knots) -> Floats:
    """1(t > k) for each k: the level shifts after k."""
    return (times[:, None] > np.asarray(at, dtype=float)).astype(float)


def even_bends(times: Floats, count: int) -> Floats:
    """Bends that split the observations into `count` + 1 equal parts."""
    return bends(times, np.quantile(times, np.arange(1, count + 1) / (count + 1)))


def curve(times: Floats, count: int) -> Floats:
    """`count` columns that, with a line, make a natural cubic spline on evenly filled intervals.

    With knots k and d_j = [(t − k_j)₊³ − (t − k_last)₊³] / (k_last − k_j), they are the d_j less
    the last of them, which keeps the spline's curvature at 0 at both ends.
    """
    scaled = (times - times[0]) / (times[-1] - times[0])
    knots = np.quantile(scaled, np.linspace(0, 1, count + 2))
    cubes = bends(scaled, knots[:-1]) ** 3 / (knots[-1] - knots[:-1])
    return cubes[:, :-1] - cubes[:, -1:]


def season(years: Floats, spacing: float | None, at: Floats | None = None) -> Floats:
    """A cycle that repeats each year and has mean 0, fit for observations at these `years`.

    A calendar series, whose periods are `spacing` years apart, gets a mean for each period of
    the year that it has. Any other gets a few harmonics. `at` are other years to evaluate it at.
    """
    at = years if at is None else at
    periods = 1 / spacing if spacing else 0.0
    if 0 < periods <= 1:
        return np.empty((len(at), 0))
    if periods and periods <= 24 and abs(periods - round(periods)) < 1e-6:
        held, wanted = (np.rint((one - years[0]) * periods) % round(periods) for one in (years, at))
        members = (wanted[:, None] == np.unique(held)).astype(float)
        return members[:, 1:] - members[:, :1]
    harmonics = min(max(len(years) // _VALUES_FOR_A_HARMONIC, 1), _MOST_HARMONICS)
    angles = 2 * np.pi * np.outer(at % 1, np.arange(1, harmonics + 1))
    return np.hstack([np.cos(angles), np.sin(angles)])


def basis(columns: Floats) -> Floats:
    """Orthonormal columns with the same span. A column that others explain adds nothing."""
    if not columns.shape[1]:
        return columns
    norms = np.linalg.norm(columns, axis=0)
    left, sizes, _ = np.linalg.svd(columns / np.where(norms > 0, norms, 1), full_matrices=False)
    return left[:, sizes > _RANK_TOLERANCE * sizes[0]]


def without(columns: Floats, values: Floats) -> Floats:
    """The least-squares residuals of `values`, a vector or a matrix with a row for every time."""
    span = basis(columns)
    return values - span @ (span.T @ values)
