"""The whitened statistic and the exact margins, against dense matrices."""

import numpy as np
import pytest
from scipy.special import logsumexp

from analytics.noise.few_models import few_models
from analytics.noise.slow import fit_slow_noise
from analytics.trend.jump_test import JumpStatistic
from analytics.trend.margins import Quantities
from analytics.trend.rivals import best_fit
from tests.analytics.trend.test_layouts import layout_of

SHORTEST = 5


def covariance(models, index, observations):
    lags = np.abs(observations.clock[:, None] - observations.clock)
    ratios = 0 if observations.errors is None else observations.error_ratios
    own = (models.white[index] + models.stated[index] * ratios) * np.eye(len(lags))
    fast = models.fast_variance[index] * models.fast[index] ** lags
    return fast + models.slow_variance[index] * models.slow[index] ** lags + own


def literal_statistic(values, models, layout, dates):
    length, logs = len(values), []
    free = [
        date
        for date in range(1, length + 1)
        if min(abs(date - end) for end in (0, *dates, length)) >= SHORTEST
    ]
    for index in range(len(models)):
        whiten = np.linalg.inv(np.linalg.cholesky(covariance(models, index, layout.observations)))

        def ssr(at, whiten=whiten):
            return np.linalg.lstsq(whiten @ layout.regressors(at), whiten @ values)[1][0]

        null = whiten @ layout.regressors(dates)
        constant = np.log(np.diag(whiten)).sum() - 0.5 * np.linalg.slogdet(null.T @ null)[1]
        sums = np.array([ssr(dates), min(ssr((*dates, date)) for date in free)])
        logs.append(
            models.log_prior[index] + constant - (length - null.shape[1]) / 2 * np.log(sums)
        )
    without, with_one = logsumexp(logs, axis=0)
    return 2 * (with_one - without)


@pytest.mark.parametrize(
    ("times", "change", "breaks", "weighted"),
    [
        ("even", "jump", 0, False),
        ("gaps", "jump", 1, True),
        ("irregular", "both", 0, True),
        ("block", "both", 1, False),
    ],
)
def test_the_statistic_equals_generalised_least_squares(times, change, breaks, weighted):
    layout = layout_of(times, 40, change, SHORTEST, 4, weighted)
    own = layout.observations
    fits = [best_fit(layout, count, SHORTEST) for count in (breaks, breaks + 1)]
    models = few_models(own, [(fit.residuals, layout.regressors(fit.dates)) for fit in fits])
    rows = np.vstack([own.values, np.random.default_rng(0).standard_normal(40)])
    expected = [literal_statistic(row, models, layout, fits[0].dates) for row in rows]
    found = JumpStatistic.against(*fits, SHORTEST, layout)(rows)
    np.testing.assert_allclose(found, expected, rtol=1e-7)


@pytest.mark.parametrize("change", ["bend", "jump", "both"])
def test_variances_in_slow_noise_are_those_of_the_sandwich(change):
    layout, dates = layout_of("gaps", 48, change, SHORTEST, 2, True, True), (20,)
    own, root = layout.observations, np.sqrt(layout.weights)
    fit = layout.fit(own.values, dates)
    noise = fit_slow_noise(own, fit.residuals, layout.regressors(dates))
    design = np.hstack([layout.regressors(dates), own.season])
    first_slope = (np.linalg.pinv(design * root[:, None]) * root)[1]
    expected = [
        first_slope @ covariance(noise.models, index, own) @ first_slope * scale
        for index, scale in enumerate(noise.sums / noise.freedom)
    ]
    found = noise.variances(*Quantities(layout, dates).estimators)[:, 0]
    np.testing.assert_allclose(found, expected, rtol=1e-7)
