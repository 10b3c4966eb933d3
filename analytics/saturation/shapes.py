"""The break functions of the paper's Table 1."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from analytics.arrays import Floats

PASSING, STEP, HINGE = 0, 1, 2
DECAYS = {"volcanic_a": 0.5, "volcanic_b": 3.0}
"""The aerosols' lifetime in the paper's functions (a) and (b), in years."""


@dataclass(frozen=True, eq=False)
class Shape:
    """A passing shape follows its `profile` and ends; steps and hinges last.

    A step multiplies `weights`, one for each observation, where it is a break in a coefficient.
    """

    name: str
    kind: int = PASSING
    profile: Floats = field(default_factory=lambda: np.ones(1))
    weights: Floats | None = None
    cooling_only: bool = False

    @property
    def passing(self) -> bool:
        return self.kind == PASSING

    @cached_property
    def overlaps(self) -> Floats:
        """The factor of equation 24 for an indicator that is 0, 1, …, L periods off."""
        unit = np.append(self.profile / np.abs(self.profile).max(), 0)
        return np.correlate(unit, unit, "full")[len(unit) - 1 :] / (unit @ unit)

    def path(self, periods: int) -> Floats:
        """d(1), …, d(periods)."""
        if self.kind == HINGE:
            return np.arange(1.0, periods + 1)
        if self.kind == STEP:
            return np.ones(periods)
        return np.concatenate([self.profile, np.zeros(periods)])[:periods]

    def column(self, position: int, length: int) -> Floats:
        """One column of the paper's matrix D."""
        column = np.concatenate([np.zeros(position), self.path(length - position)])
        return column if self.weights is None else column * self.weights


@dataclass(frozen=True)
class CoefficientBreak:
    """A step in the coefficient of the regressor `index`, or of the lag `index + 1`.

    A lag is measured from the series' mean, so that its break does not depend on the baseline.
    """

    name: str
    index: int
    of_lag: bool


def volcanic_function(decay: float, response_time: float = 1.0, length: int = 3) -> Floats:
    """Equation 31 at t = 1..length, scaled to sum to 1."""
    elapsed = np.arange(1.0, length + 1)
    slow, fast = sorted((1 / decay, 1 / response_time))
    # Written round the slower rate, it cannot overflow, and tends to t where the two rates meet.
    rise = -np.expm1((slow - fast) * elapsed) if fast > slow else elapsed
    response = np.exp(-slow * (elapsed - 1)) * rise
    return response / response.sum()


def built_in(name: str, cooling_only: bool = False) -> Shape:
    if name in DECAYS:
        profile = volcanic_function(DECAYS[name])
        return Shape(name, profile=profile, cooling_only=cooling_only)
    return Shape(name, {"impulse": PASSING, "step": STEP, "trend": HINGE}[name])
