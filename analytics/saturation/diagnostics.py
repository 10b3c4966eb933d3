"""Checks of a selected model: its residuals, and whether it encompasses the saturated blocks."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, fdtrc

from analytics.arrays import Floats, Ints
from analytics.saturation.model import (
    EXACT_FIT,
    Model,
    add,
    drop,
    members_of,
    model_of,
    t_statistics,
)
from analytics.saturation.multi_path import block_width
from analytics.saturation.paths import block_ratio
from analytics.saturation.problem import SaturatedDesign
from analytics.saturation.significance import (
    Selection,
    capacity,
    normal_critical_value,
    without_warmings,
)

DIAGNOSTIC_LEVEL = 0.01


class Diagnostic(NamedTuple):
    name: str
    statistic: float
    p_value: float


def residual_tests(residuals: Floats, ar: int) -> list[Diagnostic]:
    """Ljung–Box on the residuals and on their squares, and Jarque–Bera. None for an exact fit."""
    length, squares = len(residuals), residuals**2
    variance = squares.sum() / length
    if variance <= EXACT_FIT:
        return []
    skewness = squares @ residuals / length / variance**1.5
    excess_kurtosis = squares @ squares / length / variance**2 - 3
    tests = (
        ("autocorrelation", _ljung_box(residuals, ar + 2), 2),
        ("arch", _ljung_box(squares - variance, 1), 1),
        ("normality", length * (skewness**2 / 6 + excess_kurtosis**2 / 24), 2),
    )
    return [Diagnostic(name, value, float(chdtrc(df, value))) for name, value, df in tests]


def _ljung_box(centred: Floats, lags: int) -> float:
    length, total = len(centred), centred @ centred
    if total <= EXACT_FIT**2:
        return 0.0
    terms = (
        (centred[lag:] @ centred[:-lag] / total) ** 2 / (length - lag) for lag in range(1, lags + 1)
    )
    return float(length * (length + 2) * sum(terms))


def failures(model: Model, ar: int) -> set[str]:
    tests = residual_tests(model.residuals, ar)
    return {test.name for test in tests if test.p_value < DIAGNOSTIC_LEVEL}


def reduce_congruently(
    problem: SaturatedDesign, values: Floats, selection: Selection, alpha: float, ar: int
) -> tuple[Ints, Collection[str]]:
    """Members that pass every test that the general model passes, and the tests that it fails.

    If the selected model fails more, the general one is reduced again, and a deletion that makes
    a test fail is undone. What remains may then not all be significant.
    """
    space = problem.space
    failing = failures(model_of(space, values, selection.members), ar)
    if not failing:
        return selection.members, ()
    wider = np.concatenate([selection.members, np.setdiff1d(selection.general, selection.members)])
    model = model_of(space, values, without_warmings(problem, values, wider[: capacity(problem)]))
    from_the_start = failures(model, ar)
    if failing <= from_the_start:
        return selection.members, failing
    needed, critical = set(), normal_critical_value(alpha)
    while True:
        strengths = zip(np.abs(t_statistics(space, model)), members_of(model), strict=True)
        removable = [
            (t, one)
            for t, one in strengths
            if one not in needed and (t < critical or one not in selection.members)
        ]
        if not removable:
            return without_warmings(problem, values, members_of(model)), from_the_start
        weakest = min(removable)[1]
        drop(space, model, weakest)
        if failures(model, ar) - from_the_start:
            add(space, model, weakest)
            needed.add(weakest)


def encompassing_p_values(problem: SaturatedDesign, model: Model) -> Floats:
    """For each block of a partition, the F test of the model against it with that block added."""
    length, width = problem.length, block_width(problem)
    tests = [
        block_ratio(problem.space, model, offset + np.arange(first, min(first + width, length)))
        for offset in range(0, length * len(problem.shapes), length)
        for first in range(0, length, width)
    ]
    added, ratio = np.array([test for test in tests if test[0]]).reshape(-1, 2).T
    spare = problem.degrees_of_freedom - model.tally[0] - added
    return fdtrc(added, spare, np.maximum(1 / ratio - 1, 0) * spare / added)
