"""T⁻¹W, PS, PSW, their t versions and J(9), for many series and dates at once (Section 2.2).

Everything here has b = 0. Arrays run over (statistic, series, date), as far as these apply.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.robust_break.geometry import Geometry, geometry_of, regressors
from analytics.robust_break.kernels import fit_shifts
from analytics.robust_break.models import Form, Hypothesis, Model

_Y_Z_Y = [0, 1, 0]  # the regression whose estimates T⁻¹W, PS and PSW use
_ROUNDING = 1e-15
_CANCELLED = 1e-6
_MOST_REFITS = 20


class Estimates(NamedTuple):
    """A parameter as each statistic estimates it. `value / spread` is the t version."""

    value: Floats
    spread: Floats


@dataclass(frozen=True, eq=False)
class Fits:
    """The y, z and J regressions, along the first axis, of each series at each date."""

    model: Model
    series: Floats
    dates: Ints
    shifts: Floats
    explained: Floats
    rss: Floats

    @property
    def length(self) -> int:
        return self.series.shape[1]

    @property
    def geometry(self) -> Geometry:
        return geometry_of(self.model, self.length)

    @property
    def j(self) -> Floats:
        return np.maximum(self.rss[0] / self.rss[2] - 1, _ROUNDING)

    @property
    def denominators(self) -> Floats:
        """T s_y², T s_z² and 100 s_z² / T."""
        return np.array([self.rss[0], self.rss[1], self.rss[1] * (100 / self.length**2)])

    def wald(self, hypothesis: Hypothesis) -> Floats:
        if hypothesis != self.model:
            return self.t(hypothesis) ** 2
        return self.explained[_Y_Z_Y] / self.denominators

    def t(self, hypothesis: Hypothesis) -> Floats:
        """For one shift, of the level or of the slope."""
        shift = int(hypothesis == "slope")
        variance = self.geometry.inverse_grams[:, 2 * shift, np.atleast_2d(self.dates)][_Y_Z_Y]
        return self.shifts[_Y_Z_Y, shift] / np.sqrt(variance * self.denominators)

    def at(self, picks: Ints) -> "Fits":
        """Keep one date of each series: `picks` index the dates."""
        rows, columns = np.arange(len(picks))[:, None], picks[:, None]
        return replace(
            self,
            dates=self.dates[columns],
            shifts=self.shifts[..., rows, columns],
            explained=self.explained[:, rows, columns],
            rss=self.rss[:, rows, columns],
        )

    def estimates(self, parameters: tuple[str, ...]) -> Estimates:
        """Coefficients of equations 4 to 6, by partitioned regression, along a new first axis."""
        geometry, dates = self.geometry, np.atleast_2d(self.dates)
        weights = np.array([_weights(name, self.model, dates) for name in parameters])
        on_line, on_shifts = weights[:, :2], weights[:, 2:]
        values, variances = [], []
        for regression in (0, 1):
            line = (geometry.line_weights[regression] @ self.series.T)[..., None]
            loadings = geometry.line_loadings[regression][..., dates]
            net = on_shifts - (on_line[:, :, None] * loadings).sum(axis=1)
            values.append((on_line * line + net * self.shifts[regression]).sum(axis=1))
            step, mixed, hinge = geometry.inverse_grams[regression][:, dates]
            variances.append(
                np.einsum(
                    "pi...,ij,pj...->p...", on_line, geometry.line_covariance[regression], on_line
                )
                + step * net[:, 0] ** 2
                + 2 * mixed * net[:, 0] * net[:, 1]
                + hinge * net[:, 1] ** 2
            )
        value, variance = (np.stack(pair, axis=1)[:, _Y_Z_Y] for pair in (values, variances))
        return Estimates(value, np.sqrt(variance * self.denominators))


def _weights(parameter: str, model: Model, dates: Ints) -> Floats:
    """The parameter as a combination of (μ, β, δ, γ)."""
    weights = np.zeros((4, *dates.shape))
    terms = {
        "level": [0],
        "level_before": [0],
        "level_after": [0, 2],
        "level_shift": [2],
        "slope": [1],
        "slope_before": [1],
        "slope_after": [1, 3],
        "slope_shift": [3],
    }
    weights[terms[parameter]] = 1
    if parameter == "level_after" and model == "both":  # equation 6a restarts the clock
        weights[1] = dates
    return weights


def fit_dates(series: Floats, model: Model, dates: Ints) -> Fits:
    """Fit the model to a series, or to each row of many, at every one of `dates`."""
    rows = np.ascontiguousarray(np.atleast_2d(series), dtype=float)
    geometry = geometry_of(model, rows.shape[1])
    shifts, explained, totals = fit_shifts(
        rows, geometry.polynomials, geometry.summed_line, geometry.inverse_grams, dates
    )
    rss = np.maximum(totals - explained, _ROUNDING * totals + 1e-100)
    return Fits(model, rows, dates, shifts, explained, rss)


def with_close_fits_redone(fits: Fits) -> Fits:
    """Where one series fits almost exactly, a sum of squares got by subtraction has few digits."""
    left = (fits.rss / (fits.rss + fits.explained)).min(axis=0)[0]
    close = np.flatnonzero(left < _CANCELLED)
    rss, y = fits.rss.copy(), fits.series[0]
    for index in close[np.argsort(left[close])][:_MOST_REFITS]:
        x = regressors(fits.model, fits.length, fits.dates[index])
        with_polynomial = np.column_stack([x, fits.geometry.polynomials[2:].T])
        cases = ((x, y), (x.cumsum(axis=0), y.cumsum()), (with_polynomial, y))
        for regression, (columns, target) in enumerate(cases):
            basis = np.linalg.qr(columns)[0]
            residuals = target - basis @ (basis.T @ target)
            rss[regression, 0, index] = max(residuals @ residuals, 1e-100)
    return replace(fits, rss=rss)


def over_dates(wald: Floats, form: Form, length: int) -> Floats:
    """Mean, Exp or Sup along the last axis. The sums are divided by T, as in the paper."""
    if form == "mean":
        return wald.sum(axis=-1) / length
    largest = wald.max(axis=-1)
    if form == "sup":
        return largest
    return largest / 2 + np.log(np.exp((wald - largest[..., None]) / 2).sum(axis=-1) / length)


def least_value(form: str, dates: int, length: int) -> float:
    """What a form gives when every date's statistic is 0: log(dates / T) for Exp.

    Only the excess over it is scaled by exp(−bJ). Scaling a negative Exp would raise it.
    """
    return float(np.log(dates / length)) if form == "exp" else 0.0
