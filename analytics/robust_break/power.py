"""How often each test rejects, in simulated series of any kind or in ones like the data."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import bias_corrected_autoregression, projecting_out
from analytics.draws import map_draws, simulated_p_value
from analytics.robust_break.calibration import Calibration
from analytics.robust_break.geometry import regressors
from analytics.robust_break.inference import Search, quantity_of, t_quantity
from analytics.robust_break.models import Alternative, Hypothesis, TestForm
from analytics.robust_break.statistics import Fits, fit_dates, least_value, over_dates

SHIFT_MULTIPLES = (0.0, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0)


class PowerCurves(NamedTuple):
    """`rates` are those of T⁻¹W, PS and PSW, in a row for each of `SHIFT_MULTIPLES`.

    A small `j_p_value` says that the data's J is larger than the simulated noise can account for.
    """

    rates: Floats
    j_p_value: float


@dataclass(frozen=True)
class Question:
    """One test, in all but the choice among T⁻¹W, PS and PSW."""

    null: Hypothesis
    form: TestForm
    alternative: Alternative = "two_sided"
    tail: float = 0.05

    def evidence(self, fits: Fits) -> Floats:
        """T⁻¹W, PS and PSW as the tables hold them, then J: a row for each series."""
        if self.alternative == "two_sided":
            wald = fits.wald(self.null)
        else:
            sign = 1 if self.alternative == "increase" else -1
            wald = np.maximum(sign * fits.t(self.null), 0) ** 2
        values = over_dates(wald, "sup" if self.form == "known" else self.form, fits.length)
        excess = values - least_value(self.form, len(fits.dates), fits.length)
        return np.concatenate([excess, fits.j.min(axis=1)[None]]).T

    def rejections(self, evidence: Floats, calibration: Calibration) -> Floats:
        """1 or 0 for each statistic, in a row for each series."""
        quantity, tail = quantity_of(self.null, self.form), self.tail
        if self.alternative != "two_sided":
            quantity = t_quantity(self.null, self.form == "known", self.alternative)
            tail *= 2 if self.form == "known" else 1
        curves = (calibration.curve(quantity, index) for index in range(3))
        return np.column_stack(
            [one.rejects(evidence[:, i], evidence[:, 3], tail) for i, one in enumerate(curves)]
        )


def persistence(j: float) -> Literal["weak", "moderate", "strong"]:
    """What J says of the noise. Most random walks give more than 1, and white noise 8 / T."""
    return "weak" if j < 0.25 else "moderate" if j < 1 else "strong"


def power_for_noise_like(
    search: Search, question: Question, calibration: Calibration, draws: int, seed: int
) -> PowerCurves:
    """The noise is a bias-corrected autoregression of the residuals; the tested shift varies."""
    model, dates = search.fits.model, search.fits.dates
    columns = regressors(model, search.fits.length, search.date)
    level, slope = search.at_date.shifts[0, :, 0, 0]
    step, hinge = regressors("both", search.fits.length, search.date)[:, 2:].T
    whole = level * step + slope * hinge
    tested = {"level": level * step, "slope": slope * hinge, "both": whole}[question.null]
    noise = bias_corrected_autoregression(
        search.residuals, seed=seed, detrend=projecting_out(columns)
    )

    def work(generator: np.random.Generator, count: int) -> Floats:
        untested = noise.simulate(generator, count) + whole - tested
        worlds = (fit_dates(untested + share * tested, model, dates) for share in SHIFT_MULTIPLES)
        return np.stack([question.evidence(fits) for fits in worlds], axis=1)

    evidence = map_draws(work, draws, seed, "Simulating power").swapaxes(0, 1)
    rates = np.array([question.rejections(world, calibration).mean(axis=0) for world in evidence])
    return PowerCurves(rates, simulated_p_value(search.j, evidence[SHIFT_MULTIPLES.index(1), :, 3]))
