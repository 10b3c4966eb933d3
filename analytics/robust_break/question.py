"""One test, put to many series at once."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.robust_break.calibration import Calibration, Curve
from analytics.robust_break.inference import quantity_of, t_quantity
from analytics.robust_break.models import Alternative, Hypothesis, TestForm
from analytics.robust_break.statistics import Fits, least_value, over_dates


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

    @property
    def _sides(self) -> int:
        """At a known date t is symmetric, so one tail at α is both tails at 2α."""
        return 2 if self.form == "known" and self.alternative != "two_sided" else 1

    def _curves(self, calibration: Calibration) -> list[Curve]:
        quantity = quantity_of(self.null, self.form)
        if self.alternative != "two_sided":
            quantity = t_quantity(self.null, self.form == "known", self.alternative)
        return [calibration.curve(quantity, index) for index in range(3)]

    def rejections(self, evidence: Floats, calibration: Calibration) -> Floats:
        """1 or 0 for each statistic, in a row for each series."""
        tail, curves = self._sides * self.tail, enumerate(self._curves(calibration))
        return np.column_stack(
            [one.rejects(evidence[:, i], evidence[:, 3], tail) for i, one in curves]
        )

    def p_values(self, evidence: Floats, calibration: Calibration) -> Floats:
        """The same for p-values. A shift against the direction asked for gets about ½ or more."""
        curves = enumerate(self._curves(calibration))
        found = [one.p_values(evidence[:, i], evidence[:, 3]) for i, one in curves]
        return np.column_stack(found) / self._sides
