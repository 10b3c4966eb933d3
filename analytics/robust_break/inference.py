"""Tests and confidence intervals for one series (Sections 2 and 5)."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, standardise
from analytics.errors import InputError
from analytics.robust_break.calibration import Calibration, Curve, PValue
from analytics.robust_break.geometry import regressors
from analytics.robust_break.models import (
    PARAMETERS,
    STATISTICS,
    Alternative,
    Hypothesis,
    Model,
    Statistic,
    TestForm,
    shortest_side,
)
from analytics.robust_break.statistics import (
    Fits,
    fit_dates,
    least_value,
    over_dates,
    with_close_fits_redone,
)

_SMALLER_TRIMS = (0.1, 0.05, 0.01)
_NOISE_FREE = 1e-13
_WIDEST_SCALING = 50.0  # past exp(50) an interval says nothing, and soon overflows


class Outcome(NamedTuple):
    """`statistic` is `unscaled` with exp(−bJ) applied. A t form keeps its sign."""

    unscaled: float
    b: float
    statistic: float
    critical_value: float
    rejects: bool
    p: PValue


class Interval(NamedTuple):
    parameter: str
    statistic: Statistic
    estimate: float
    margin: float | None


@dataclass(frozen=True, eq=False)
class Search:
    """A standardised series fitted at each candidate date, or at its one known date."""

    fits: Fits
    known: bool
    centre: float
    scale: float

    @cached_property
    def best(self) -> int:
        """The index of the date that maximises T⁻¹W, which is the least-squares date."""
        return int(self.fits.wald(self.fits.model)[0, 0].argmax())

    @property
    def date(self) -> int:
        return int(self.fits.dates[self.best])

    @cached_property
    def j(self) -> float:
        """The J of the tests: its infimum over the dates."""
        return float(self.fits.j.min())

    @cached_property
    def at_date(self) -> Fits:
        return self.fits.at(np.array([self.best]))

    @cached_property
    def residuals(self) -> Floats:
        """Of the standardised series."""
        basis = np.linalg.qr(regressors(self.fits.model, self.fits.length, self.date))[0]
        return self.fits.series[0] - basis @ (basis.T @ self.fits.series[0])

    @property
    def fitted(self) -> Floats:
        return self.centre + self.scale * (self.fits.series[0] - self.residuals)


def search_dates(values: Floats, model: Model, dates: range, known: bool) -> Search:
    standard, centre, scale = standardise(values)
    fits = with_close_fits_redone(fit_dates(standard, model, np.arange(dates.start, dates.stop)))
    if scale * math.sqrt(fits.rss[2].min() / len(values)) < _NOISE_FREE * np.abs(values).max():
        raise InputError(
            "The series has no noise: a shifted line or a smooth polynomial passes through every "
            "value, so there is nothing to judge a shift against. Use the series as it was "
            "measured, before any fitting.",
            "series",
        )
    return Search(fits, known, centre, scale)


def freeing_trim(search: Search) -> float | None:
    """A smaller trimming at which the best date no longer lies at the edge of the search."""
    model, length = search.fits.model, search.fits.length
    for trim in _SMALLER_TRIMS:
        first = shortest_side(model, length, trim)
        if first < search.fits.dates[0]:
            dates = np.arange(first, length - first + 1)
            best = fit_dates(search.fits.series, model, dates).wald(model)[0, 0].argmax()
            if 0 < best < len(dates) - 1:
                return trim
    return None


def quantity_of(null: Hypothesis, form: TestForm) -> str:
    """The name of a Wald test's table."""
    return f"{null}_shift" if form == "known" and null != "both" else f"{form} {null}"


def wald_tests(
    search: Search, calibration: Calibration, null: Hypothesis, form: TestForm, tail: float
) -> list[Outcome]:
    """T⁻¹W, PS and PSW at the significance level `tail`."""
    fits = search.fits
    wald = fits.wald(null)[:, 0]
    values = wald[:, 0] if form == "known" else over_dates(wald, form, fits.length)
    least = least_value(form, len(fits.dates), fits.length)
    outcomes = []
    for index, unscaled in enumerate(values.tolist()):
        curve = calibration.curve(quantity_of(null, form), index)
        critical, b = curve.at(tail)
        scaled = (unscaled - least) * math.exp(-b * search.j)
        p = curve.p_value(unscaled - least, search.j)
        statistic = scaled + least if b else unscaled
        outcomes.append(Outcome(unscaled, b, statistic, critical + least, scaled > critical, p))
    return outcomes


def t_tests(
    search: Search,
    calibration: Calibration,
    null: Hypothesis,
    alternative: Alternative,
    tail: float,
) -> list[Outcome]:
    """The t versions. After a search, each is the most extreme t in the direction asked for."""
    outcomes = []
    for index, path in enumerate(search.fits.t(null)[:, 0]):
        toward = {"increase": path, "decrease": -path, "two_sided": np.abs(path)}[alternative]
        t = float(path[toward.argmax()])
        sign = -1 if alternative == "decrease" else 1
        # At a known date t is symmetric, so one tail at α is both tails at 2α.
        sides = 2 if search.known and alternative != "two_sided" else 1
        curve = calibration.curve(t_quantity(null, search.known, alternative), index)
        critical, b = curve.at(sides * tail)
        statistic = t * math.exp(-b * search.j / 2)
        as_asked = toward.max() > 0
        rejects = bool(as_asked and statistic**2 > critical)
        p = _t_p_value(curve, t, search.j, sides, as_asked)
        outcomes.append(Outcome(t, b / 2, statistic, sign * critical**0.5, rejects, p))
    return outcomes


def t_quantity(null: Hypothesis, known: bool, alternative: Alternative) -> str:
    if known:
        return quantity_of(null, "known")
    return quantity_of(null, "sup") if alternative == "two_sided" else f"signed {null}"


def _t_p_value(curve: Curve, t: float, j: float, sides: int, as_asked: bool) -> PValue:
    p = curve.p_value(t * t, j)
    if as_asked:
        return PValue(p.value / sides, p.bound)
    if sides == 1 or p.bound == "at_least":
        return PValue(0.5, "at_least")
    return PValue(1 - p.value / 2, "at_least" if p.bound else None)


def along_dates(
    search: Search,
    calibration: Calibration,
    null: Hypothesis,
    alternative: Alternative,
    tail: float,
) -> list[tuple[Floats, float]]:
    """Each statistic at every date, scaled as its Sup test scales it, with that test's line."""
    if alternative == "two_sided":
        paths, outcomes = search.fits.wald(null), wald_tests(search, calibration, null, "sup", tail)
    else:
        paths, outcomes = search.fits.t(null), t_tests(search, calibration, null, alternative, tail)
    return [
        (path * math.exp(-outcome.b * search.j), outcome.critical_value)
        for path, outcome in zip(paths[:, 0], outcomes, strict=True)
    ]


def confidence_intervals(search: Search, calibration: Calibration, level: float) -> list[Interval]:
    """Inverted t tests, in the series' units, with slopes per period. J is that of the date."""
    names = PARAMETERS[search.fits.model]
    values, spreads = (search.scale * part[..., 0, 0] for part in search.at_date.estimates(names))
    j = search.at_date.j.item()
    intervals = []
    for row, name in enumerate(names):
        offset = search.centre if name.startswith("level") and name != "level_shift" else 0.0
        for index, statistic in enumerate(STATISTICS):
            critical, b = calibration.curve(name, index).at(1 - level)
            scaling, margin = b * j / 2, None
            if scaling < _WIDEST_SCALING:
                margin = float(spreads[row, index]) * critical**0.5 * math.exp(scaling)
            intervals.append(Interval(name, statistic, float(values[row, index]) + offset, margin))
    return intervals


def ordinary_wald(
    search: Search, null: Hypothesis, alternative: Alternative = "two_sided"
) -> tuple[float, float]:
    """W and its χ² p-value, which take the noise as independent and the date as given."""
    fits = search.at_date
    wald = fits.length * fits.wald(null)[0].item()
    if null == "both":
        return wald, math.exp(-wald / 2)
    p = math.erfc(math.sqrt(wald / 2))
    if alternative == "two_sided":
        return wald, p
    as_asked = (fits.t(null)[0].item() > 0) == (alternative == "increase")
    return wald, p / 2 if as_asked else 1 - p / 2
