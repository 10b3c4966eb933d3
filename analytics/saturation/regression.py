"""From a series to equation 2: what is kept in every model, and what is searched."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Ints, standardise
from analytics.errors import InputError
from analytics.saturation.problem import SaturatedDesign, saturate
from analytics.saturation.shapes import STEP, CoefficientBreak, Shape
from analytics.terms import even_bends

LEAST_SPARE = 8
_COLLINEAR = 1e-7


@dataclass(frozen=True, eq=False)
class Terms:
    """The forced regressors are a constant, then any trend, lags, other series and `bends`.

    Those are evenly spaced changes in the trend's slope, which let it follow a curve.
    """

    shapes: Sequence[Shape | CoefficientBreak]
    ar: int = 0
    trend: bool = False
    regressors: Sequence[Floats] = ()
    bends: int = 0

    @property
    def least_length(self) -> int:
        return 2 * self.ar + 1 + self.trend + len(self.regressors) + self.bends + LEAST_SPARE

    def bend_columns(self, length: int) -> Floats:
        return even_bends(np.arange(1.0, length + 1), self.bends)

    def without_lags(self, length: int) -> Floats:
        """The other forced regressors, standardised, over the whole series."""
        trend = [np.arange(float(length))] * self.trend
        columns = (*trend, *self.regressors, *self.bend_columns(length).T)
        return np.column_stack([np.ones(length), *(standardise(one).values for one in columns)])


@dataclass(frozen=True, eq=False)
class Regression:
    """The sample after the first `terms.ar` periods. The series is `centre + scale * values`.

    `to_units` turns coefficients of the standardised forced regressors into the originals'.
    """

    terms: Terms
    problem: SaturatedDesign
    values: Floats
    centre: float
    scale: float
    to_units: Floats

    def whole_columns(self, candidates: Ints) -> Floats:
        """These indicators over the whole series: 0 in the periods that serve only as lags."""
        return np.pad(self.problem.matrix(candidates), ((self.terms.ar, 0), (0, 0)))


def regression_of(series: Floats, terms: Terms) -> Regression:
    ar, length = terms.ar, len(series)
    values, centre, scale = standardise(series)
    lags = [series[ar - lag : length - lag] for lag in range(1, ar + 1)]
    others = [regressor[ar:] for regressor in terms.regressors]
    trend = [np.arange(ar + 1.0, length + 1)] * terms.trend
    bends = terms.bend_columns(length)[ar:].T if terms.bends else ()
    scaled = [standardise(column) for column in (*trend, *lags, *others, *bends)]
    forced = np.column_stack([np.ones(length - ar), *(column.values for column in scaled)])
    _require_independent(forced, terms)
    to_units = np.diag([scale, *(scale / column.scale for column in scaled)])
    to_units[0, 1:] = [-scale * column.centre / column.scale for column in scaled]

    def placed(shape: Shape | CoefficientBreak) -> Shape:
        if isinstance(shape, Shape):
            return replace(shape, profile=shape.profile[: length - ar])
        weights = lags[shape.index] - centre if shape.of_lag else others[shape.index]
        return Shape(shape.name, STEP, weights=weights)

    problem = saturate([placed(shape) for shape in terms.shapes], forced)
    return Regression(terms, problem, values[ar:], centre, scale, to_units)


def _require_independent(forced: Floats, terms: Terms) -> None:
    if forced.shape[1] == 1:
        return
    left = np.abs(np.linalg.qr(forced).R.diagonal()) / len(forced) ** 0.5
    if left.min() > _COLLINEAR:
        return
    index = int(np.argmax(left <= _COLLINEAR)) - 1 - terms.trend - terms.ar
    if index < 0:
        raise InputError(
            f"Lag {index + terms.ar + 1} of the series is an exact combination of the terms "
            f"before it. Use at most {index + terms.ar} autoregressive terms.",
            "ar",
            change={"ar": index + terms.ar},
        )
    raise InputError(
        f"Regressor {index + 1} is an exact combination of the other terms that every model "
        "keeps. Remove it.",
        f"regressors.{index}",
    )
