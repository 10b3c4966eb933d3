"""The linear-in-slopes test of a ratio, and the confidence set that inverts it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import Floats

Shape = Literal["interval", "two_rays", "half_line", "whole_line"]


@dataclass(frozen=True)
class SlopePair:
    """The numerator's and the denominator's slope, with their long-run covariance matrix."""

    slopes: Floats
    covariance: Floats

    def statistics(self, ratios: ArrayLike) -> Floats:
        """t of the hypothesis β₁ − θβ₂ = 0 for each ratio θ (eq. 18)."""
        angles = np.arctan(ratios)  # dividing through by √(1 + θ²) keeps any θ finite
        contrasts = np.stack([np.cos(angles), -np.sin(angles)], axis=-1)
        variances = np.sum(contrasts @ self.covariance * contrasts, axis=-1)
        return contrasts @ self.slopes / np.sqrt(np.maximum(variances, 1e-200))


@dataclass(frozen=True)
class RatioSet:
    """`bounds` are the finite ends, ascending. A half-line runs to `side` of its end."""

    shape: Shape
    bounds: tuple[float, ...] = ()
    side: Literal["below", "above"] | None = None

    @property
    def stretches(self) -> list[tuple[float, float]]:
        ends = [-math.inf, *self.bounds, math.inf]
        pieces = list(pairwise(ends))
        starts_outside = self.shape == "interval" or self.side == "above"
        return pieces[starts_outside::2]

    def holds(self, ratio: float) -> bool:
        return any(low <= ratio <= high for low, high in self.stretches)


def ratio_confidence_set(pair: SlopePair, critical_value: float) -> RatioSet:
    """Ratios that the linear-in-slopes test does not reject (eq. 21).

    They solve aθ² − 2bθ + c ≤ 0. The discriminant is expanded, since its largest terms cancel.
    """
    spread = critical_value**2 * pair.covariance
    (c, b), (_, a) = (np.outer(pair.slopes, pair.slopes) - spread).tolist()
    across = np.array([pair.slopes[1], -pair.slopes[0]])
    discriminant = across @ spread @ across - (spread[0, 0] * spread[1, 1] - spread[0, 1] ** 2)
    if abs(a) <= 1e-12 * spread[1, 1]:
        if b == 0:
            return RatioSet("whole_line")
        return RatioSet("half_line", (c / (2 * b),), "above" if b > 0 else "below")
    if a < 0 and discriminant <= 0:
        return RatioSet("whole_line")
    far = b + math.copysign(math.sqrt(max(discriminant, 0)), b)
    roots = sorted((far / a, c / far)) if far else [0.0, 0.0]
    return RatioSet("interval" if a > 0 else "two_rays", tuple(roots))


def ratios_to_draw(pair: SlopePair, found: RatioSet, marked: Iterable[float | None]) -> Floats:
    """Where a p-value curve shows the set's ends and the `marked` ratios."""
    errors = np.sqrt(np.abs(np.diag(pair.covariance)))
    landmarks = list(found.bounds)
    if len(landmarks) < 2 or landmarks[0] == landmarks[1]:
        reach = 3 * errors[0] / errors[1] if errors.min() > 1e-9 * errors.max() else 1.0
        landmarks += [-reach, reach]
    landmarks += [ratio for ratio in marked if ratio is not None]
    low, high = min(landmarks), max(landmarks)
    margin = (0.25 if found.shape == "interval" else 0.5) * (high - low)
    grids = [np.array(landmarks), np.linspace(low - margin, high + margin, 61)]
    # The curve turns sharply within the set, which may be a small part of the range.
    for first, last in pairwise(sorted(landmarks)):
        grids.append(np.linspace(first, last, 17))
    return np.unique(np.concatenate(grids))


def distinct(ratios: Floats) -> Floats:
    """Sorted ratios without the twins that rounding makes where two grids share a point.

    Whether it makes one hangs on the last bit, and so on the machine.
    """
    return ratios[np.append(True, np.diff(ratios) > 1e-14 * np.abs(ratios).max())]
