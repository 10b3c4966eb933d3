"""What the searches share: how strict they are, how much they may keep, and what they return."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from scipy.special import stdtrit

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.saturation.model import members_of, model_of, t_statistics
from analytics.saturation.problem import SaturatedDesign

MOST_INDICATORS = 1200

_NORMAL = NormalDist()


@dataclass(frozen=True)
class Selection:
    """`general` is a wider set that the search reduced; `settled` says that it ran to its end.

    `effort` is the share of its limit of work that it used.
    """

    members: Ints
    general: Ints
    settled: bool = True
    effort: float = 0.0


class ModelFullError(InputError):
    """The search kept so many indicators that the noise can no longer be measured."""


def normal_critical_value(alpha: float) -> float:
    return -_NORMAL.inv_cdf(alpha / 2)


def capacity(problem: SaturatedDesign) -> int:
    return min(problem.degrees_of_freedom // 2, MOST_INDICATORS)


def require_room(problem: SaturatedDesign, count: int, alpha: float) -> None:
    if count > capacity(problem):
        raise ModelFullError(
            f"At α = {alpha:g} the model fills up: the search wants more than "
            f"{capacity(problem):,} indicators for {problem.length:,} observations, and they would "
            "describe the noise. Choose a smaller α. If the series is smooth or trending, add "
            "autoregressive terms or a trend.",
            "alpha",
        )


def require_dense_fits(problem: SaturatedDesign, longest: int, search: str) -> None:
    """For searches that write the indicators out. `longest` is their limit with one shape."""
    most = int(longest / len(problem.shapes) ** 0.5)
    if problem.length > most:
        raise InputError(
            f"With these shapes {search} takes at most {most:,} observations, and there are "
            f"{problem.length:,}. Use the multi-path search or a shorter sample.",
            "search",
        )


def without_warmings(problem: SaturatedDesign, values: Floats, members: Ints) -> Ints:
    """The paper's rule for signs: drop volcanic indicators that are positive, and fit again."""
    while True:
        model = model_of(problem.space, values, members)
        members = members_of(model)
        warm = (t_statistics(problem.space, model) > 0) & (problem.space.cooling[members] == 1)
        if not warm.any():
            return np.sort(members)
        members = members[~warm]


def critical_values(problem: SaturatedDesign, alpha: float, counts: Floats) -> Floats:
    """The |t| that keeps an indicator in a model with each of these `counts` of them.

    An indicator kept by chance cuts a tail off the residuals, and the smaller σ admits the next.
    So Student's value is raised by what σ loses if the others, up to the number that chance
    gives, are such tails.
    """
    z = normal_critical_value(alpha)
    tails = 0.5 if all(shape.cooling_only for shape in problem.shapes) else 1.0
    cut = np.minimum((counts - 1) / problem.length, tails * alpha)
    excess_square = 2 * z * _NORMAL.pdf(z) / alpha
    shrunk_variance = 1 - cut * excess_square / (1 - cut)
    return -stdtrit(problem.degrees_of_freedom - counts, alpha / 2) / np.sqrt(shrunk_variance)


def charges(critical: Floats, spare: Floats) -> Floats:
    """The factor on the SSR of a model with 0, 1, … indicators; see `moves`."""
    return np.exp(np.minimum(np.concatenate([[0], np.log1p(critical**2 / spare).cumsum()]), 600))
