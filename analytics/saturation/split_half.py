"""The paper's split-half search: one cut in each saturated half, and one in their union."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.saturation.model import EXACT_FIT, members_of, model_of, t_statistics
from analytics.saturation.problem import SaturatedDesign
from analytics.saturation.significance import (
    Selection,
    normal_critical_value,
    require_dense_fits,
    require_room,
    without_warmings,
)

LONGEST = 4000


@dataclass(frozen=True)
class Cut:
    """One row of the paper's Figure 1."""

    included: Ints
    retained: Ints


class SplitHalf:
    """Each shape has its own two halves. The critical value is the normal one, as in the paper."""

    def __init__(self, problem: SaturatedDesign, alpha: float) -> None:
        require_dense_fits(problem, LONGEST, "the split-half search")
        self.problem, self.alpha = problem, alpha
        self.critical = normal_critical_value(alpha)
        shapes, positions = np.divmod(problem.candidates, problem.length)
        halves = 2 * shapes + (positions >= problem.length // 2)
        self.halves = [
            _Half(problem, problem.candidates[halves == one]) for one in np.unique(halves)
        ]

    def cuts(self, values: Floats) -> list[Cut]:
        """The halves in order, and then their union."""
        space, left = self.problem.space, self.problem.without_forced(values)
        cuts = [
            Cut(half.candidates, half.candidates[np.abs(half.t(left)) > self.critical])
            for half in self.halves
        ]
        union = np.concatenate([np.empty(0, dtype=np.int64), *(cut.retained for cut in cuts)])
        require_room(self.problem, len(union), self.alpha)
        model = model_of(space, values, union)
        kept = members_of(model)[np.abs(t_statistics(space, model)) > self.critical]
        return [*cuts, Cut(union, without_warmings(self.problem, values, kept))]

    def select(self, values: Floats) -> Selection:
        union = self.cuts(values)[-1]
        return Selection(union.retained, union.included)


class _Half:
    """A saturated half, factorised once for any number of series."""

    def __init__(self, problem: SaturatedDesign, candidates: Ints) -> None:
        from scipy.linalg import qr, solve_triangular

        columns = problem.without_forced(problem.matrix(candidates))
        self.basis, triangle = qr(columns, mode="economic")
        if not _independent(problem, candidates, triangle).all():
            # Pivoting keeps a set that spans the half, where some columns repeat others.
            self.basis, triangle, order = qr(columns, mode="economic", pivoting=True)
            independent = _independent(problem, candidates[order], triangle)
            rank = int(np.cumprod(independent).sum())
            candidates = candidates[order[:rank]]
            self.basis, triangle = self.basis[:, :rank], triangle[:rank, :rank]
        self.candidates = candidates
        self.spare = problem.degrees_of_freedom - len(candidates)
        if self.spare < 2:
            raise InputError(
                "A saturated half leaves too few observations to measure the noise. Use the "
                "multi-path search, or fewer autoregressive terms and regressors.",
                "search",
            )
        inverse = solve_triangular(triangle, np.eye(len(triangle)))
        self.contrasts = inverse / np.linalg.norm(inverse, axis=1, keepdims=True)

    def t(self, values: Floats) -> Floats:
        """Equation 17, for values from which the forced regressors are removed."""
        coordinates = self.basis.T @ values
        residuals = values - self.basis @ coordinates
        variance = max(residuals @ residuals / self.spare, EXACT_FIT)
        return self.contrasts @ coordinates / variance**0.5


def _independent(problem: SaturatedDesign, candidates: Ints, triangle: Floats) -> np.ndarray:
    return triangle.diagonal() ** 2 > problem.space.floors[candidates]
