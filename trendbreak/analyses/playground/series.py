"""The playground's series, and the analysis that is asked about them."""

from typing import Any, NamedTuple

import numpy as np

from analytics.arrays import Floats
from analytics.playground.worlds import Change, World
from trendbreak.analyses import find_analysis
from trendbreak.analyses.playground.spec import PlaygroundSpec

LAST_YEAR = 2020
TRUE_RATIO = 2

_CHANGES: dict[str, Change] = {"saturation": "eruption", "mean_variance": "level"}


class Drawn(NamedTuple):
    world: World
    signals: list[Floats]
    series: list[dict[str, Any]]


def draw(spec: PlaygroundSpec) -> Drawn:
    is_ratio = spec.method == "trend_ratio"
    world = World(
        spec.observations,
        round(spec.break_at * spec.observations),
        _CHANGES.get(spec.method, "slope"),
        0 if is_ratio else spec.break_size,
        spec.slope,
        spec.persistence,
        spec.correlation,
        spec.variance_shift,
        spec.slow_share,
        spec.slow_years,
    )
    scales = [TRUE_RATIO, 1] if is_ratio else [1, 1] if spec.method == "common_breaks" else [1]
    signals = [scale * world.signal() for scale in scales]
    names = ["Simulated series"] if len(scales) == 1 else ["Simulated A", "Simulated B"]
    start = str(LAST_YEAR - spec.observations + 1)
    noises = world.noise(np.random.default_rng(spec.seed))
    # Three decimals keep a link to the series short.
    series = [
        {"values": (signal + noise).round(3).tolist(), "start": start, "name": name}
        for signal, noise, name in zip(signals, noises, names, strict=False)
    ]
    return Drawn(world, signals, series)


def question(spec: PlaygroundSpec, series: list[dict[str, Any]]) -> dict[str, Any]:
    """The spec of the chosen method, as someone who does not know the truth would set it."""
    first, drawing = series[0], {"draws": spec.draws, "seed": spec.seed}
    settings: dict[str, dict[str, Any]] = {
        "trend": {"series": first, "max_breaks": 2, **drawing},
        "common_breaks": {"series": series, "breaks": [1, 1], **drawing},
        "saturation": {"series": first, "trend": spec.slope != 0, **drawing},
        "trend_ratio": {"numerator": first, "denominator": series[-1], "null_ratio": TRUE_RATIO},
        "robust_break": {"series": first, **drawing},
        "mean_variance": {"series": first, "trend": spec.slope != 0, **drawing},
    }
    has_noise = "noise" in find_analysis(spec.method).spec.model_fields
    noise = {"noise": spec.noise} if has_noise else {}
    return {"analysis": spec.method, "version": spec.version, **settings[spec.method], **noise}
