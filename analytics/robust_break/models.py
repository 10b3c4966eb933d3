"""The paper's three models, and the names of what is tested and estimated in each."""

from typing import Literal

from analytics.trimming import shortest_regime

Model = Literal["level", "slope", "both"]
Statistic = Literal["w", "ps", "psw"]
TestName = Literal["w", "ps", "psw", "union"]
"""The union rejects when T⁻¹W does, or else PS or PSW, each at a stricter level."""
Form = Literal["mean", "exp", "sup"]
TestForm = Literal["known", "mean", "exp", "sup"]
Alternative = Literal["two_sided", "increase", "decrease"]
Hypothesis = Literal["level", "slope", "both"]
"""What does not shift under the null. A model's own name is its whole null."""

MODELS: tuple[Model, ...] = ("level", "slope", "both")
STATISTICS: tuple[Statistic, ...] = ("w", "ps", "psw")
FORMS: tuple[Form, ...] = ("mean", "exp", "sup")
ALTERNATIVES: tuple[Alternative, ...] = ("two_sided", "increase", "decrease")
HYPOTHESES: dict[Model, tuple[Hypothesis, ...]] = {
    "level": ("level",),
    "slope": ("slope",),
    "both": ("both", "level", "slope"),
}

DEGREE = 9
"""The m of J(m)."""

LEAST_OBSERVATIONS = 15
"""J(9) fits up to 12 coefficients, and needs some residuals left over."""

PARAMETERS: dict[Model, tuple[str, ...]] = {
    "level": ("level_before", "level_after", "level_shift", "slope"),
    "slope": ("level", "slope_before", "slope_after", "slope_shift"),
    "both": (
        *("level_before", "level_after", "level_shift"),
        *("slope_before", "slope_after", "slope_shift"),
    ),
}
"""The coefficients of equations 4 to 6, and the shifts δ and γ."""


def stationary_statistic(null: Hypothesis) -> Statistic:
    """The test for calm noise. By the paper's power curves, PS leads if the slope may shift."""
    return "psw" if null == "level" else "ps"


def shortest_side(model: Model, observations: int, trim: float) -> int:
    """The first candidate date. A slope of its own needs two observations."""
    return shortest_regime(observations, trim, 1 if model == "level" else 2)


def estimable_dates(model: Model, observations: int) -> range:
    """Known dates at which the model's regressors are independent."""
    return range(1 if model == "level" else 2, observations - (model == "both"))
