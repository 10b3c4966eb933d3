"""Monte Carlo designs that only the lessons need."""

import numpy as np

from analytics.experiments import Design, Row, means
from analytics.mean_variance.problems import JointProblem
from analytics.mean_variance.regression import Counts
from analytics.mean_variance.worlds import examiner, rejections
from analytics.playground.windows import LONGEST_WINDOW, SHORTEST_WINDOW, trailing_slopes
from analytics.playground.worlds import World
from analytics.trend.noise import Resampling
from analytics.trend.selection import select_breaks

_YEARS, _WARMING = 45, 0.18
_SWINGING_YEARS = 100


def _false_pauses(row: Row, generator: np.random.Generator) -> list[float]:
    world = World(_YEARS, _YEARS, slope=_WARMING, persistence=row["ar"])
    values = world.signal() + world.noise(generator)[0]
    windows = trailing_slopes(values)
    slower = windows.slopes + windows.margins < _WARMING
    resampling = Resampling(99, int(generator.integers(2**32)))
    tested = select_breaks(values, 1, SHORTEST_WINDOW, 0.95, resampling)
    return [slower[int(row["window"]) - SHORTEST_WINDOW], bool(slower.any()), tested.breaks]


def _swings_taken_for_breaks(row: Row, generator: np.random.Generator) -> list[float]:
    world = World(_SWINGING_YEARS, _SWINGING_YEARS, persistence=0.3, slow_share=row["slow_share"])
    values, seed = world.noise(generator)[0], int(generator.integers(2**32))
    noises = Resampling(99, seed), Resampling(99, seed, noise="slow")
    return [select_breaks(values, 1, _SWINGING_YEARS // 10, 0.95, one).breaks for one in noises]


def _false_mean_breaks(row: Row, generator: np.random.Generator) -> list[float]:
    values = World(100, 75, variance_shift=row["variance_shift"]).noise(generator)[0]
    problems = (JointProblem("sup", "coefficients", Counts(1, n)) for n in (0, 1))
    return rejections(examiner(values), *problems)


DESIGNS = (
    Design(
        "picked-start-year",
        "How often does a chosen start year fake a pause?",
        f"{_YEARS} years of steady warming in AR(1) noise. A pause is claimed when the textbook "
        "95% interval of the latest years' slope lies below the true slope: for one window, or "
        f"for any of {SHORTEST_WINDOW} to {LONGEST_WINDOW} years.",
        [{"ar": ar, "window": 15} for ar in (0, 0.3, 0.6)],
        {"ar": (-0.9, 0.95), "window": (SHORTEST_WINDOW, LONGEST_WINDOW)},
        _false_pauses,
        means("start fixed in advance", "start picked afterwards", "bootstrap test for a break"),
        replications=400,
    ),
    Design(
        "swings-for-breaks",
        "How often do slow swings pass for a break?",
        f"{_SWINGING_YEARS} years without a change. Part of the noise is swings that fade over 15 "
        "years, and the rest is AR(1) at 0.3. Two 5% tests look for a bend: one takes the noise to "
        "have a short memory, as the papers do.",
        [{"slow_share": share} for share in (0, 0.2, 0.4, 0.6)],
        {"slow_share": (0, 0.95)},
        _swings_taken_for_breaks,
        means("short memory", "slow swings allowed for"),
        replications=400,
    ),
    Design(
        "variance-for-mean",
        "How often does a shift in variance pass for one in the mean?",
        "100 values of white noise with a constant mean, whose last quarter is noisier. Two 5% "
        "tests look for a break in the mean: one takes the variance as constant.",
        [{"variance_shift": shift} for shift in (1, 4, 9, 16)],
        {"variance_shift": (0.04, 25)},
        _false_mean_breaks,
        means("constant variance", "breaking variance"),
        replications=400,
    ),
)
