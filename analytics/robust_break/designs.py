"""Monte Carlo designs: Tables 5 to 7 and the power curves of Vogelsang (1999), and our checks.

Critical values are simulated here as the shipped tables are, once for each setting.
"""

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import filter_innovations
from analytics.experiments import Design, Estimate, Row, mean_of
from analytics.progress import reporting_to
from analytics.robust_break.calibration import Calibration
from analytics.robust_break.geometry import regressors
from analytics.robust_break.models import FORMS, MODELS, Model, shortest_side
from analytics.robust_break.question import Question
from analytics.robust_break.simulation import (
    REPLICATIONS,
    STEPS,
    Setting,
    calibration_of,
    simulate_table,
)
from analytics.robust_break.statistics import Fits, fit_dates, over_dates

NAMES = ("T⁻¹W", "PS", "PSW")
TRIM = 0.01
LIMIT = 500
"""The length that stands for the limit in local-asymptotic designs."""

_SLOPES = ("slope_before", "slope_after")


@cache
def _calibration(model: Model, known: bool) -> Calibration:
    """For a date in the middle, or a search with the paper's trimming."""
    setting = Setting(model, known, STEPS, STEPS // 2 if known else round(TRIM * STEPS))
    with reporting_to(None):
        return calibration_of(setting, simulate_table(setting), REPLICATIONS)


@cache
def _middle_shifts(length: int) -> Floats:
    return regressors("both", length, length // 2)[:, 2:].T.copy()


def _fit(series: Floats, model: Model, known: bool) -> Fits:
    length = series.shape[-1]
    first = length // 2 if known else shortest_side(model, length, TRIM)
    return fit_dates(series, model, np.arange(first, first + 1 if known else length - first + 1))


def _rates(question: Question, model: Model, evidence: Floats) -> dict[str, Estimate]:
    rejections = question.rejections(evidence, _calibration(model, question.form == "known"))
    return {name: mean_of(column) for name, column in zip(NAMES, rejections.T, strict=True)}


def _nearly_integrated(row: Row, generator: np.random.Generator) -> Floats:
    """A slope shift of c / √T in noise whose root is 1 − ᾱ / T."""
    noise = filter_innovations(generator.standard_normal(LIMIT), 1 - row["reversion"] / LIMIT)
    series = noise + row.get("shift", 0) * LIMIT**-0.5 * _middle_shifts(LIMIT)[1]
    model = row.get("model", "slope")
    return Question(model, "known").evidence(_fit(series, model, known=True))[0]


def _known_date_rates(row: Row, outcomes: Floats) -> dict[str, Estimate]:
    model = row.get("model", "slope")
    return _rates(Question(model, "known"), model, outcomes)


def _arma_series(row: Row, generator: np.random.Generator) -> Floats:
    """Section 4: ARMA(1, 1) noise that starts from zero, and a slope shift in the middle."""
    length = int(row["observations"])
    shocks = generator.standard_normal(length)
    shocks[1:] += row.get("ma", 0) * shocks[:-1]
    shift = row.get("slope_shift", 0) * _middle_shifts(length)[1]
    return filter_innovations(shocks, row["ar"]) + shift


def _sup_and_mean(row: Row, generator: np.random.Generator) -> Floats:
    fits = _fit(_arma_series(row, generator), "slope", known=False)
    wald, j = fits.wald("slope")[:, 0], fits.j.min()
    return np.array([*over_dates(wald, "sup", 0), j, *over_dates(wald, "mean", fits.length), j])


def _sup_and_mean_rates(_: Row, outcomes: Floats) -> dict[str, Estimate]:
    sup = _rates(Question("slope", "sup"), "slope", outcomes[:, :4])
    mean = _rates(Question("slope", "mean"), "slope", outcomes[:, 4:])
    forms = {"Sup": sup, "Mean": mean}
    return {f"{form} {name}": forms[form][name] for name in NAMES for form in forms}


def _white_noise(row: Row, generator: np.random.Generator) -> Floats:
    """The tests under a local shift; then the plain Wald statistic without it and with it."""
    noise = generator.standard_normal(LIMIT)
    step, hinge = _middle_shifts(LIMIT)
    unit = step * LIMIT**-0.5 if row["shifted"] == "level" else hinge * LIMIT**-1.5
    model, form = row["model"], row["form"]
    fits = _fit(np.array([noise, noise + row["shift"] * unit]), model, form == "known")
    plain = over_dates(LIMIT * fits.wald(model)[0], "sup" if form == "known" else form, LIMIT)
    return np.concatenate([Question(model, form).evidence(fits)[1], plain])


def _white_noise_rates(row: Row, outcomes: Floats) -> dict[str, Estimate]:
    rates = _rates(Question(row["model"], row["form"]), row["model"], outcomes[:, :4])
    del rates["T⁻¹W"]
    plain = outcomes[:, 5] > np.quantile(outcomes[:, 4], 0.95)
    return rates | {"Plain Wald": mean_of(plain.astype(float))}


def _slope_errors(row: Row, generator: np.random.Generator) -> Floats:
    """For each slope: its three squared t statistics against the truth, then J."""
    fits = _fit(_arma_series(row, generator), "slope", row["date"] == "known")
    chosen = fits.at(fits.wald("slope")[0].argmax(axis=1))
    value, spread = (part[..., 0, 0] for part in chosen.estimates(_SLOPES))
    squared = ((value - np.array([[0], [row["slope_shift"]]])) / spread) ** 2
    return np.column_stack([squared, np.repeat(chosen.j, 2)]).ravel()


def _coverage(row: Row, outcomes: Floats) -> dict[str, Estimate]:
    calibration = _calibration("slope", row["date"] == "known")
    coverage = {}
    for parameter, draws in zip(_SLOPES, np.split(outcomes, 2, axis=1), strict=True):
        for index, name in enumerate(NAMES):
            misses = calibration.curve(parameter, index).rejects(draws[:, index], draws[:, 3], 0.05)
            coverage[f"{name}, {parameter.replace('_', ' ')}"] = mean_of(1 - misses)
    return coverage


def _rows(**settings: Sequence[Any]) -> list[Row]:
    return [dict(zip(settings, values, strict=True)) for values in product(*settings.values())]


_ARMA_RANGES = {"observations": (40, 2000), "ar": (-0.9, 1.0), "ma": (-1.0, 1.0)}
_LEVEL_SHIFTS, _SLOPE_SHIFTS = (0, 5, 10, 15, 25), (0, 20, 40, 60, 90)

DESIGNS = (
    Design(
        "vogelsang-table-5",
        "Vogelsang, Table 5: size near a unit root",
        "How often a 5% test rejects at a known middle date when nothing shifts. The "
        "noise's root is 1 − reversion / T, so a reversion of 0 is a random walk.",
        _rows(model=MODELS, reversion=range(0, 21, 2)),
        {"model": MODELS, "reversion": (0.0, 100.0)},
        _nearly_integrated,
        _known_date_rates,
        replications=2000,
    ),
    Design(
        "vogelsang-table-6",
        "Vogelsang, Table 6: size in ARMA noise",
        "How often a 5% test finds a slope shift at an unknown date when there is none. "
        "PS and PSW reject too often where a unit root nearly cancels a moving-average root.",
        _rows(observations=(100, 250), ar=(0.8, 0.9, 0.95, 1.0), ma=(-1, -0.8, -0.4, 0, 0.4, 0.8)),
        _ARMA_RANGES,
        _sup_and_mean,
        _sup_and_mean_rates,
        replications=2000,
    ),
    Design(
        "vogelsang-table-7",
        "Vogelsang, Table 7: power in ARMA noise",
        "How often a 5% test finds a slope shift in the middle of the sample, without "
        "being told its date. PS finds small shifts best, and T⁻¹W large ones.",
        _rows(
            observations=(100,),
            ar=(0.9, 0.95, 1.0),
            ma=(-0.4, 0, 0.4),
            slope_shift=(0, 0.1, 0.3, 0.5),
        ),
        _ARMA_RANGES | {"slope_shift": (0.0, 2.0)},
        _sup_and_mean,
        _sup_and_mean_rates,
        replications=2000,
    ),
    Design(
        "vogelsang-power-stationary",
        "Power curves of the robust tests in white noise",
        "Figures 1 to 6, 8 and 9. Power against a level shift of c / √T or a slope shift of "
        "c / T^1.5 in the middle, where c is the shift. The plain Wald test, with its critical "
        "value simulated, is the benchmark that knows the noise to be white.",
        [
            *_rows(model=["level"], form=["known"], shifted=["level"], shift=_LEVEL_SHIFTS),
            *_rows(model=["slope"], form=["known"], shifted=["slope"], shift=_SLOPE_SHIFTS),
            *_rows(model=["both"], form=["known", *FORMS], shifted=["level"], shift=_LEVEL_SHIFTS),
            *_rows(model=["both"], form=["known", *FORMS], shifted=["slope"], shift=_SLOPE_SHIFTS),
        ],
        {
            "model": MODELS,
            "form": ("known", *FORMS),
            "shifted": ("level", "slope"),
            "shift": (0.0, 200.0),
        },
        _white_noise,
        _white_noise_rates,
    ),
    Design(
        "vogelsang-power-persistent",
        "Power curves of the robust tests near a unit root",
        "Figure 7. Power against a slope shift of c / √T at a known middle date, where c is the "
        "shift and the noise's root is 1 − reversion / T.",
        _rows(reversion=(0, 5, 10), shift=(0, 2, 4, 6, 8, 12)),
        {"reversion": (0.0, 100.0), "shift": (0.0, 50.0)},
        _nearly_integrated,
        _known_date_rates,
    ),
    Design(
        "robust-coverage",
        "Coverage of the robust intervals for slopes",
        "How often a 95% interval holds the true slope before and after a shift in the middle, "
        "at the known date and at an estimated one (Section 5).",
        _rows(
            observations=(100,),
            date=("known", "estimated"),
            ar=(0, 0.7, 1.0),
            slope_shift=(0, 0.1, 0.5),
        ),
        {
            "observations": (40, 2000),
            "date": ("known", "estimated"),
            "ar": (-0.9, 1.0),
            "slope_shift": (0.0, 2.0),
        },
        _slope_errors,
        _coverage,
    ),
)
