"""Information criteria for the number of breaks."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.autoregression import choose_order, fit_autoregression
from analytics.trend.fit import TrendFit
from analytics.trend.lines import Change


@dataclass(frozen=True)
class Criteria:
    """For each observation, so that a change of units shifts every count's value alike."""

    bic: float
    lwz: float
    bic_autoregressive: float


def parameters_of(fit: TrendFit, change: Change) -> int:
    """A break costs a date, and a slope or a level or both."""
    return 2 + (2 + (change == "both")) * len(fit.dates)


def bic(fit: TrendFit, change: Change) -> float:
    """Yao (1988)."""
    length = len(fit.residuals)
    cost = math.log(length) / length
    return math.log(max(fit.ssr, 1e-300) / length) + parameters_of(fit, change) * cost


def criteria_of(fits: list[TrendFit], change: Change = "bend") -> list[Criteria]:
    """LWZ is that of Liu, Wu and Zidek (1997)."""
    orders = sorted({choose_order(fit.weighted_residuals) for fit in fits})
    criteria = []
    for fit in fits:
        length, parameters = len(fit.residuals), parameters_of(fit, change)
        lwz_cost = 0.299 * math.log(length) ** 2.1 / length
        with_noise = (
            _log_innovation_variance(fit, p, orders[-1])
            + _short_sample_cost(parameters + p, length)
            for p in orders
        )
        criteria.append(
            Criteria(
                bic=bic(fit, change),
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
    innovations = fit_autoregression(fit.weighted_residuals, order).innovations[skipped - order :]
    return math.log(max(float(np.mean(innovations**2)), 1e-16 * fit.ssr))
