"""The overview's shapes on control runs, and how often the bend it calls detectable is found."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analytics import terms
from analytics.arrays import Floats
from analytics.long_run_variance import Smoothing
from analytics.noise.choice import Resampling
from analytics.observations import Observations
from analytics.overview.detectable import detectable_bend
from analytics.overview.shapes import Shapes, weigh_shapes
from analytics.trend.estimate import TrendMethod
from scripts.real_noise.stretches import DRAWS, Row, Stretches

_LEVEL = 0.95
_CHANGES = ("bend", "jump", "curve")


def measure(stretches: Stretches) -> Iterator[Row]:
    """The shapes alone are weighed, since the rest of an overview does not bear on them."""
    noise: Any = stretches.noise

    def weighed(rows: Floats, draws: int = DRAWS) -> list[Shapes]:
        method = TrendMethod("bend", 0.1, _LEVEL, Smoothing(), Resampling(draws, noise=noise))
        return [weigh_shapes(Observations.evenly(row), method) for row in rows]

    def called(found: list[Shapes], *shapes: str) -> float:
        return float(np.mean([one.named in shapes for one in found]))

    flat = weighed(stretches.values)  # a slope added to these changes none of the tests for change
    yield Row("Flat or straight, and called a bend, jump or curve", called(flat, *_CHANGES))
    yield Row("Flat, and called a line", called(flat, "line"))
    bent = weighed(stretches.values + stretches.bend(0.2))
    yield Row("A 0.2 bend is called a bend or curve", called(bent, "bend", "curve"))
    jumping = weighed(stretches.values + stretches.jump(0.6))
    yield Row("A 0.6 jump is called a jump", called(jumping, "jump"))
    if noise == "slow":
        sizes = np.array([_detectable(one) for one in flat])
        hinge = terms.bends(np.arange(0.5, stretches.length, dtype=float), [stretches.length / 2])[
            :, 0
        ]
        planted = weighed(stretches.values + sizes[:, None] * hinge, Resampling().draws)
        yield Row("The detectable bend, median °C a decade", 10 * float(np.median(sizes)))
        yield Row("That bend, once planted, is found with 999 draws", called(planted, *_CHANGES))


def _detectable(shapes: Shapes) -> float:
    noise = shapes.noise()
    return (detectable_bend(noise, shapes.residuals, _LEVEL, 0) if noise else None) or 0.0
