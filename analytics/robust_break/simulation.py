"""The null distributions, simulated from white noise and from random walks (Section 2.3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from analytics.arrays import Floats
from analytics.draws import map_draws
from analytics.robust_break.calibration import Calibration, calibrate
from analytics.robust_break.models import FORMS, HYPOTHESES, PARAMETERS, Model
from analytics.robust_break.statistics import Fits, fit_dates, least_value, over_dates

SEED = 1999
STEPS = 1000
REPLICATIONS = 20_000
_VALUES_IN_CHUNK = 25_000


@dataclass(frozen=True)
class Setting:
    """A sample of `steps`, with a known `date`, or else the first candidate of a search."""

    model: Model
    known: bool
    steps: int
    date: int


@cache
def quantities(model: Model, known: bool) -> tuple[str, ...]:
    """What a table calibrates. A parameter's name stands for its squared t statistic.

    "signed" is the square of the largest t over the dates, or 0 if none is positive.
    """
    if known:
        return PARAMETERS[model] + ("known both",) * (model == "both")
    tests = [f"{form} {null}" for null in HYPOTHESES[model] for form in FORMS]
    signed = [f"signed {null}" for null in HYPOTHESES[model] if null != "both"]
    return (*PARAMETERS[model], *tests, *signed)


def null_draws(
    model: Model, known: bool, steps: int, dates: Sequence[int], replications: int
) -> Floats:
    """Draws over (date or trimming, quantity, I(0) or I(1), statistic or J, replication).

    All dates share their series, so that a table is smooth from one date to the next.
    """

    def work(generator: np.random.Generator, count: int) -> Floats:
        noise = generator.standard_normal((count, steps))
        series = np.concatenate([noise, noise.cumsum(axis=1)])
        if known:
            found = _at_known_dates(fit_dates(series, model, np.array(dates)))
        else:
            searches = (fit_dates(series, model, np.arange(h, steps - h + 1)) for h in dates)
            found = np.stack([_after_search(fits) for fits in searches], axis=-1)
        by_noise = found.reshape(len(found), 4, 2, count, len(dates))
        return by_noise.transpose(3, 4, 0, 2, 1).astype(np.float32)

    chunk = min(max(_VALUES_IN_CHUNK // steps, 5), 250)
    draws = map_draws(work, replications, SEED, "Simulating critical values", chunk)
    return np.moveaxis(draws, 0, -1)


def simulate_table(setting: Setting, replications: int = REPLICATIONS) -> Floats:
    (draws,) = null_draws(setting.model, setting.known, setting.steps, [setting.date], replications)
    return np.array([calibrate(quantity) for quantity in draws])


def calibration_of(setting: Setting, table: Floats, replications: int) -> Calibration:
    return Calibration(quantities(setting.model, setting.known), table, replications)


def quantities_in(fits: Fits, known: bool) -> Floats:
    """Over (quantity, statistic or J, series), for fits at one known date or after a search."""
    return _at_known_dates(fits)[..., 0] if known else _after_search(fits)


def _with_j(statistics: Floats, j: Floats) -> Floats:
    return np.concatenate([statistics, j[None]])


def _parameters(fits: Fits) -> list[Floats]:
    value, spread = fits.estimates(PARAMETERS[fits.model])
    j = fits.j
    return [_with_j(squared_t, j) for squared_t in (value / spread) ** 2]


def _at_known_dates(fits: Fits) -> Floats:
    joint = [_with_j(fits.wald("both"), fits.j)] if fits.model == "both" else []
    return np.array([*_parameters(fits), *joint])


def _after_search(fits: Fits) -> Floats:
    j = fits.j.min(axis=1)
    walds = {null: fits.wald(null) for null in HYPOTHESES[fits.model]}
    estimated = fits.at(walds[fits.model][0].argmax(axis=1))
    tests = [
        over_dates(wald, form, fits.length) - least_value(form, len(fits.dates), fits.length)
        for wald in walds.values()
        for form in FORMS
    ]
    signed = [np.maximum(fits.t(null).max(axis=-1), 0) ** 2 for null in walds if null != "both"]
    parameters = [one[..., 0] for one in _parameters(estimated)]
    return np.array([*parameters, *(_with_j(test, j) for test in (*tests, *signed))])
