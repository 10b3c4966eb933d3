"""The Lasso over the same indicators, for comparison (the paper's Section 2.1.2)."""

import warnings
from typing import Literal

import numpy as np

from analytics.arrays import Floats
from analytics.saturation.model import EXACT_FIT
from analytics.saturation.problem import SaturatedDesign
from analytics.saturation.significance import (
    Selection,
    capacity,
    normal_critical_value,
    require_dense_fits,
    require_room,
    without_warmings,
)

Penalty = Literal["cross_validated", "fixed"]

LONGEST = 3000
FOLDS = 5
_PENALTIES = np.geomspace(1, 1e-3, 90)
_NORMAL_MEDIAN_DEVIATION = 0.6744897501960817


class Lasso:
    """Forced regressors are projected out, which leaves them unpenalised; columns have length 1."""

    def __init__(self, problem: SaturatedDesign, alpha: float, penalty: Penalty) -> None:
        require_dense_fits(problem, LONGEST, "the Lasso")
        self.problem, self.alpha, self.penalty = problem, alpha, penalty
        self.candidates = problem.candidates
        columns = problem.without_forced(problem.matrix(self.candidates))
        self.columns = columns / np.linalg.norm(columns, axis=0)

    def select(self, values: Floats) -> Selection:
        left = self.problem.without_forced(values)
        chosen = self.candidates[:0]
        if self.candidates.size and left @ left > EXACT_FIT * len(left):
            penalty = self._fixed(left) if self.penalty == "fixed" else self._cross_validated(left)
            steps = 4 * capacity(self.problem)
            sizes = _path(self.columns, left, penalty, steps)[1][:, -1]
            chosen = self.candidates[np.abs(sizes) > 1e-10]
        require_room(self.problem, len(chosen), self.alpha)
        return Selection(without_warmings(self.problem, values, chosen), chosen)

    def _fixed(self, values: Floats) -> float:
        """With no break, a column's product with the noise passes cσ with probability α."""
        sigma = np.median(np.abs(values - np.median(values))) / _NORMAL_MEDIAN_DEVIATION
        return normal_critical_value(self.alpha) * max(float(sigma), 1e-6) / len(values)

    def _cross_validated(self, values: Floats) -> float:
        """Folds interleave, since a stretch left out would take whole events with it."""
        penalties = _PENALTIES * np.abs(self.columns.T @ values).max() / len(values)
        errors = np.zeros(len(penalties))
        for fold in range(FOLDS):
            held = np.arange(len(values)) % FOLDS == fold
            steps = max(capacity(self.problem) // 2, 2)
            knots, sizes = _path(self.columns[~held], values[~held], penalties[-1], steps)
            misses = values[held, None] - self.columns[held] @ sizes
            between = [np.interp(penalties, knots[::-1], row[::-1]) for row in misses]
            errors += np.square(between).sum(axis=0)
            errors[penalties < knots[-1] * (1 - 1e-6)] = np.inf
        return float(penalties[np.argmin(errors)])


def _path(columns: Floats, values: Floats, penalty: float, steps: int) -> tuple[Floats, Floats]:
    """The penalties at which the set changes, down to this one, and the sizes at each."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.linear_model import lars_path

    with warnings.catch_warnings():  # it reports each column that repeats others, and skips it
        warnings.simplefilter("ignore", ConvergenceWarning)
        knots, _, sizes = lars_path(
            columns, values, method="lasso", alpha_min=penalty, max_iter=steps
        )
    return knots, sizes
