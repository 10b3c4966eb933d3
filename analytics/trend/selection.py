"""How many breaks: sequential bootstrap tests, and information criteria beside them."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import choose_order, fit_autoregression
from analytics.draws import can_reject, map_draws, rejects, simulated_p_value
from analytics.progress import report, stage
from analytics.trend.fit import TrendFit, fit_at
from analytics.trend.noise import Resampling, World, null_world
from analytics.trend.refits import quick_residuals
from analytics.trend.search import best_dates
from analytics.trimming import most_breaks


@dataclass(frozen=True)
class Criteria:
    """For each observation, so that a change of units shifts every count's value alike."""

    bic: float
    lwz: float
    bic_autoregressive: float


@dataclass(frozen=True)
class MoreBreaksTest:
    statistic: float
    p_value: float


@dataclass(frozen=True, eq=False)
class Selection:
    """Lists run over 0, 1, … breaks. `tests` end at the first count that is not rejected."""

    breaks: int
    fits: list[TrendFit]
    exhaustive: list[bool]
    criteria: list[Criteria | None]
    tests: list[MoreBreaksTest]


def most_to_try(length: int, shortest: int, wanted: int) -> int:
    """As many as are wanted and fit, while leaving residuals to judge them by."""
    return max(min(wanted, most_breaks(length, shortest), (length - 4) // 3), 0)


def select_breaks(
    values: Floats, most: int, shortest: int, level: float, resampling: Resampling
) -> Selection:
    """The fewest breaks that are not rejected against more.

    A series that some count fits exactly gets that count. With too few draws to reject anything,
    the count is the one with the least BIC under autoregressive noise.
    """
    fits, exhaustive = [], []
    for breaks in range(most + 1):
        report(0.2 * breaks / (most + 1), "Searching for dates")
        found = best_dates(values, breaks, shortest)
        fits.append(fit_at(values, found.dates))
        exhaustive.append(found.exhaustive)
        if fits[-1].noise_free:
            return Selection(breaks, fits, exhaustive, [*_criteria(fits[:-1]), None], [])
    criteria = _criteria(fits)
    likeliest = min(range(most + 1), key=lambda breaks: criteria[breaks].bic_autoregressive)
    if not can_reject(resampling.draws, level):
        return Selection(likeliest, fits, exhaustive, [*criteria], [])
    tests = []
    for breaks, fit in enumerate(fits[:-1]):
        rival = fits[max(likeliest, breaks + 1)]
        with stage(0.2 + 0.8 * breaks / most, 0.2 + 0.8 * (breaks + 1) / most):
            tests.append(more_breaks_test(values, fit, rival, most, shortest, resampling))
        if not rejects(tests[-1].p_value, level):
            return Selection(breaks, fits, exhaustive, [*criteria], tests)
    return Selection(most, fits, exhaustive, [*criteria], tests)


def more_breaks_test(
    values: Floats,
    null: TrendFit,
    rival: TrendFit,
    most: int,
    shortest: int,
    resampling: Resampling,
) -> MoreBreaksTest:
    """Test the null's l breaks against every count up to `most`, not against l + 1 alone.

    A pause or a bump takes two breaks, and one of them alone may explain nothing.
    """
    world = null_world(values, null, rival, shortest, resampling)
    breaks = len(null.dates)

    def statistics(generator: np.random.Generator, count: int) -> Floats:
        return _gain_per_break(world.draw(generator, count), world, most, shortest)

    label = f"Testing {breaks} against more breaks"
    stream = resampling.seed, 1 + breaks
    draws = map_draws(statistics, resampling.draws, stream, label, world.chunk)
    observed = float(_gain_per_break(world.values[None], world, most, shortest)[0])
    return MoreBreaksTest(observed, simulated_p_value(observed, draws))


def _gain_per_break(rows: Floats, world: World, most: int, shortest: int) -> Floats:
    """The largest (SSR_l − SSR_m) / ((m − l) ψ_m) over m, and never below 0."""
    null = len(world.fit.dates)
    null_ssr = (quick_residuals(rows, null, shortest) ** 2).sum(axis=1)
    largest = np.zeros(len(rows))
    for breaks in range(null + 1, most + 1):
        residuals = quick_residuals(rows, breaks, shortest)
        gain = (null_ssr - (residuals**2).sum(axis=1)) / (breaks - null)
        largest = np.maximum(largest, gain / world.long_run_variances(residuals))
    return largest


def _criteria(fits: list[TrendFit]) -> list[Criteria]:
    """BIC (Yao 1988) and LWZ (Liu, Wu and Zidek 1997). A break costs a date and a slope."""
    orders = sorted({choose_order(fit.residuals) for fit in fits})
    criteria = []
    for fit in fits:
        length, parameters = len(fit.residuals), 2 + 2 * len(fit.dates)
        cost = math.log(length) / length
        lwz_cost = 0.299 * math.log(length) ** 2.1 / length
        with_noise = (
            _log_innovation_variance(fit, p, orders[-1])
            + _short_sample_cost(parameters + p, length)
            for p in orders
        )
        criteria.append(
            Criteria(
                bic=math.log(fit.ssr / length) + parameters * cost,
                lwz=math.log(fit.ssr / (length - parameters)) + parameters * lwz_cost,
                bic_autoregressive=min(with_noise),
            )
        )
    return criteria


def _short_sample_cost(parameters: int, length: int) -> float:
    """BIC's penalty, raised as parameters use up the sample: there, breaks can mimic red noise."""
    return parameters * math.log(length) / max(length - 2 * parameters, 1)


def _log_innovation_variance(fit: TrendFit, order: int, skipped: int) -> float:
    """Over the periods after the first `skipped`, so that orders are compared on one sample."""
    innovations = fit_autoregression(fit.residuals, order).innovations[skipped - order :]
    return math.log(max(float(np.mean(innovations**2)), 1e-16 * fit.ssr))
