"""A few models that stand for the whole family, where each must filter every draw."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import logsumexp, softmax

from analytics import terms
from analytics.arrays import Floats
from analytics.noise import kalman
from analytics.noise.family import Family, NoiseModels
from analytics.noise.slow import restricted_likelihoods, weigh_family
from analytics.observations import Observations

_FAST_PARTS = 6
_SHARES = (0.0, 0.2, 0.7)
_SCALE = 15.0


def few_models(observations: Observations, fits: Sequence[tuple[Floats, Floats]]) -> NoiseModels:
    """The fast parts that best suit these fits, each given as its residuals and its regressors.

    Each comes with no slow part, a weak one and a strong one, which take the prior weight of all
    those near them. They must span the family, or a draw from its far end would suit none of them
    and look like a change. So only a long record has their time scales chosen.
    """
    stacks = []
    for residuals, regressors in fits:
        left = terms.without(regressors, residuals)
        stacks.append(np.column_stack([terms.basis(regressors), left / np.linalg.norm(left)]))

    def likelihoods(bank: kalman.Filters) -> tuple[Floats, Floats]:
        logs = np.column_stack([restricted_likelihoods(bank, columns)[0] for columns in stacks])
        return logs, logs

    models, logs, _ = weigh_family(observations, likelihoods)
    family = Family(observations)
    shares, scales, _ = family.slow_parts.T
    weights = softmax(logs, axis=0).sum(axis=1).reshape(-1, len(shares))
    kinds = np.sign(shares) + (shares > np.mean(_SHARES[1:]))
    usual = np.isin(shares, _SHARES) & ((shares == 0) | (scales == _SCALE) | family.is_long)
    picked, priors = [], []
    for cell in np.argsort(-weights.sum(axis=1), kind="stable")[:_FAST_PARTS]:
        for kind in range(len(_SHARES)):
            own = cell * len(shares) + np.flatnonzero((kinds == kind) & usual)
            picked.append(own[weights.flat[own].argmax()])
            priors.append(logsumexp(models.log_prior.reshape(weights.shape)[cell, kinds == kind]))
    return replace(models[np.array(picked)], log_prior=np.array(priors))
