"""From the shapes of a spec to break functions, each with a name of its own."""

from typing import Any

import numpy as np

from analytics.saturation.shapes import DECAYS, CoefficientBreak, Shape, built_in, volcanic_function
from trendbreak.analyses.saturation.spec import DesignedShape, ShapeSpec

TITLES = {
    "volcanic_a": "Volcanic (a)",
    "volcanic_b": "Volcanic (b)",
    "impulse": "Impulse",
    "step": "Step",
    "trend": "Broken trend",
}


def break_function(shape: ShapeSpec, cooling_only: bool = False) -> Shape | CoefficientBreak:
    if isinstance(shape, str):
        return built_in(shape, cooling_only)
    if shape.decay is not None:
        profile = volcanic_function(shape.decay, shape.response_time or 1.0, shape.length or 3)
        return Shape(shape.name or "designed", profile=profile, cooling_only=cooling_only)
    if shape.values is not None:
        return Shape(shape.name or "typed", profile=np.trim_zeros(np.array(shape.values), "b"))
    if shape.lag is not None:
        return CoefficientBreak(shape.name or f"lag_{shape.lag}", shape.lag - 1, of_lag=True)
    name = shape.name or f"regressor_{shape.regressor}"
    return CoefficientBreak(name, shape.regressor or 0, of_lag=False)


def title_of(shape: ShapeSpec) -> str:
    if not isinstance(shape, DesignedShape):
        return TITLES[shape]
    if shape.name:
        return shape.name
    if shape.decay is not None:
        return f"Volcanic, decay {shape.decay:g}"
    if shape.values is not None:
        return "Typed shape"
    if shape.lag is not None:
        return f"Break in lag {shape.lag}"
    return f"Break in regressor {(shape.regressor or 0) + 1}"


def is_volcanic(shape: ShapeSpec) -> bool:
    return shape.startswith("volcanic") if isinstance(shape, str) else shape.decay is not None


def in_years(shape: Any, frequency: int) -> Any:
    """A spec's function (a) or (b), designed anew so that it lasts 3 years of finer periods."""
    if frequency == 1 or not (isinstance(shape, str) and shape in DECAYS):
        return shape
    periods = int(frequency)
    times = {"decay": DECAYS[shape] * periods, "response_time": periods, "length": 3 * periods}
    return times | {"name": f"{TITLES[shape]}, 3 years"}
