"""How often each test rejects, in simulated series of any kind or in ones like the data."""

from typing import Literal, NamedTuple

import numpy as np

from analytics.arrays import Floats
from analytics.draws import map_draws, simulated_p_value
from analytics.noise.choice import FittedNoise, Resampling
from analytics.observations import Observations
from analytics.robust_break.calibration import Calibration
from analytics.robust_break.fitted_noise import noise_of
from analytics.robust_break.geometry import regressors
from analytics.robust_break.inference import Search
from analytics.robust_break.question import Question as Question
from analytics.robust_break.statistics import fit_dates
from analytics.robust_break.union import UnionTest

SHIFT_MULTIPLES = (0.0, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0)


class PowerCurves(NamedTuple):
    """`rates` are those of T⁻¹W, PS, PSW and any union, a row for each of `SHIFT_MULTIPLES`.

    A small `j_p_value` says that the data's J is larger than the simulated noise can account for.
    """

    rates: Floats
    j_p_value: float


def persistence(j: float) -> Literal["weak", "moderate", "strong"]:
    """What J says of the noise. Most random walks give more than 1, and white noise 8 / T."""
    return "weak" if j < 0.25 else "moderate" if j < 1 else "strong"


def power_for_noise_like(
    search: Search,
    question: Question,
    calibration: Calibration,
    draws: int,
    seed: int,
    noise: FittedNoise | None = None,
    union: UnionTest | None = None,
) -> PowerCurves:
    """The tested shift varies. The noise is by default an autoregression of the residuals."""
    model, dates = search.fits.model, search.fits.dates
    level, slope = search.at_date.shifts[0, :, 0, 0]
    step, hinge = regressors("both", search.fits.length, search.date)[:, 2:].T
    whole = level * step + slope * hinge
    tested = {"level": level * step, "slope": slope * hinge, "both": whole}[question.null]
    if noise is None:
        noise = noise_of(search, Observations.evenly(search.residuals), Resampling(seed=seed))

    def work(generator: np.random.Generator, count: int) -> Floats:
        untested = noise.simulate(generator, count) + whole - tested
        worlds = (fit_dates(untested + share * tested, model, dates) for share in SHIFT_MULTIPLES)
        return np.stack([question.evidence(fits) for fits in worlds], axis=1)

    evidence = map_draws(work, draws, seed, "Simulating power").swapaxes(0, 1)
    rates = np.array([question.rejections(world, calibration).mean(axis=0) for world in evidence])
    if union:
        rates = np.column_stack([rates, [union.rejections(world).mean() for world in evidence]])
    return PowerCurves(rates, simulated_p_value(search.j, evidence[SHIFT_MULTIPLES.index(1), :, 3]))
