"""The search and the likelihood, against a regression for every partition."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from analytics.mean_variance.exact_search import branch_and_bound
from analytics.mean_variance.fit import fit_at
from analytics.mean_variance.regression import Counts, Partition, Term, regression_of
from analytics.mean_variance.search import Models, partition_count


def partitions(counts, length, shortest):
    def spaced(dates):
        return all(b - a >= shortest for a, b in pairwise((0, *sorted(set(dates)), length)))

    each_kind = [list(filter(spaced, combinations(range(1, length), k))) for k in counts]
    return [Partition(c, v) for c in each_kind[0] for v in each_kind[1] if spaced(c + v)]


def literal_log_likelihood(y, z, x, partition):
    t = np.arange(len(y))
    regime, spell = (np.searchsorted(dates, t, side="right") for dates in partition)
    design = np.hstack([z * (regime == j)[:, None] for j in range(regime[-1] + 1)] + [x])
    sigma = np.ones(len(y))
    for _ in range(200):
        residuals = y - design @ np.linalg.lstsq(design / sigma[:, None], y / sigma)[0]
        before, sigma = sigma, np.sqrt(np.bincount(spell, residuals**2) / np.bincount(spell))[spell]
        if np.abs(sigma - before).max() < 1e-5:
            break
    return -np.log(sigma).sum() - len(y) * (np.log(2 * np.pi) + 1) / 2


@pytest.mark.parametrize("counts", [(0, 1), (0, 2), (1, 1), (2, 0), (2, 1), (1, 2), (2, 2)])
@pytest.mark.parametrize("changes", [(True,), (True, True), (True, False), (False, True)])
def test_the_likelihood_is_that_of_an_exhaustive_search(counts, changes):
    generator = np.random.default_rng([*counts, *changes])
    length, shortest = 30, 7 if sum(counts) > 2 else 9
    regressor = 3 + generator.standard_normal(length)
    y = 5 + generator.standard_normal(length) * np.repeat([1, 2], 15) + np.repeat([0, 1, 0], 10)
    columns = np.column_stack([np.ones(length), regressor])[:, : len(changes)]
    z, x = columns[:, list(changes)], columns[:, [not one for one in changes]]
    every = partitions(counts, length, shortest)
    likelihoods = [literal_log_likelihood(y, z, x, one) for one in every]

    others = [Term("x", regressor, one) for one in changes[1:]]
    models = Models(regression_of(y, 0, others, constant_changes=changes[0]), shortest)
    assert models.found(Counts(*counts)) == (every[np.argmax(likelihoods)], True)
    assert models.fit(Counts(*counts)).log_likelihood == pytest.approx(max(likelihoods), abs=1e-6)
    assert partition_count(Counts(*counts), length, shortest) == len(every)


@pytest.mark.parametrize("seed", range(6))
def test_the_bounds_lose_nothing_and_local_search_comes_close(seed):
    generator = np.random.default_rng(seed)
    y = generator.standard_normal(48) * np.repeat([1, 3, 1], 16) + seed * np.repeat([0, 1], 24)
    regression, counts = regression_of(y, ar=seed % 2), Counts(2, 2 - seed % 3 // 2)
    least = min(
        fit_at(regression, one).criterion for one in partitions(counts, len(regression), 11)
    )
    assert Models(regression, 11).fit(counts).criterion == pytest.approx(least, abs=1e-6)
    proved, local = (Models(regression, 4, budget).fit(counts) for budget in (1e10, 0))
    assert proved.criterion - 1e-6 <= local.criterion < proved.criterion + 2


def test_the_higher_of_two_peaks_is_found():
    """Least squares starts near the longer regime's mean, and the quiet one's fits better."""
    generator = np.random.default_rng(0)
    long, quiet = generator.standard_normal(60), 8 + 0.01 * generator.standard_normal(40)

    def criterion(mean):
        return sum(len(part) * np.log(np.mean((part - mean) ** 2)) for part in (long, quiet))

    peaks = [minimize_scalar(criterion, bounds=span).fun for span in ((-1, 1), (7.9, 8.1))]
    regression = regression_of(np.concatenate([long, quiet]))
    found = fit_at(regression, Partition((), (60,))).criterion + 200 * np.log(regression.scales[-1])
    assert peaks[1] < peaks[0] - 10
    assert found == pytest.approx(peaks[1], abs=1e-3)


def test_a_search_that_runs_out_of_budget_says_so_and_can_be_resumed():
    regression = regression_of(np.random.default_rng(1).standard_normal(150))
    assert not branch_and_bound(regression.moments, 1, 2, 2, 15, np.inf, 100.0)[1]
    models = Models(regression, 22, budget=0)
    assert not models.found(Counts(2, 2)).exhaustive
    models.raise_budget(1e10)
    assert models.found(Counts(2, 2)).exhaustive


def test_many_breaks_in_a_long_series_are_found_without_proof():
    t = np.arange(4000)
    noise = np.random.default_rng(2).standard_normal(4000) * np.where(t // 1000 % 2, 3, 1)
    found = Models(regression_of(noise + 4 * (t // 800 % 2)), 100).found(Counts(4, 3))
    assert not found.exhaustive
    assert found.partition.coefficient == pytest.approx((800, 1600, 2400, 3200), abs=8)
    assert found.partition.variance == pytest.approx((1000, 2000, 3000), abs=15)
