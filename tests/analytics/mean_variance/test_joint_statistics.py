"""The statistics, their limits and the bootstrap's draws, against literal versions."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.special import kolmogorov

from analytics.experiments import run_row
from analytics.long_run_variance import Smoothing
from analytics.mean_variance import uncertainty, worlds
from analytics.mean_variance.bootstrap import NullWorld
from analytics.mean_variance.designs import DESIGNS, limit_quantiles
from analytics.mean_variance.fit import fit_at
from analytics.mean_variance.limits import (
    REPLICATIONS,
    SEED,
    STEPS,
    Limit,
    kolmogorov_tail,
    suprema,
)
from analytics.mean_variance.problems import Problem
from analytics.mean_variance.regression import Counts, Partition, Term, regression_of
from analytics.mean_variance.search import Models
from analytics.mean_variance.statistics import Statistics, cusum_of_squares
from trendbreak.analyses.mean_variance.limit_tables import limit_draws
from trendbreak.published import published_figure

WHITE = Smoothing(lags=0)


def test_suprema_are_those_of_theorem_1():
    shocks = np.random.default_rng(0).standard_normal((2, 24))
    walk = np.cumsum(shocks, axis=1)

    def functional(dates):
        pairs = pairwise((*dates, 24))
        return sum(
            np.sum((a * walk[:, b - 1] - b * walk[:, a - 1]) ** 2) / (a * b * (b - a))
            for a, b in pairs
        )

    def greatest(breaks):
        every = combinations(range(24), breaks)
        return max(functional(one) for one in every if np.diff((0, *one, 24)).min() >= 4)

    assert suprema(shocks, 4, 3) == pytest.approx([greatest(breaks) for breaks in (1, 2, 3)])


def test_shipped_draws_are_those_that_the_simulation_gives():
    limit = Limit.of(2, 0.15)
    generator = np.random.default_rng(np.random.SeedSequence((SEED, 2)).spawn(1)[0])
    first = [suprema(generator.standard_normal((2, STEPS)), *limit[1:]) for _ in range(20)]
    assert limit_draws(limit).shape == (REPLICATIONS, 5)
    assert limit_draws(limit)[:20] == pytest.approx(np.array(first), abs=0.00501)


def test_shipped_draws_give_table_1():
    distances = []
    for row in DESIGNS[0].rows:
        z, v = (limit_draws(Limit.of(size, row["trim"]))[:, :2] for size in (row["changing"], 1))
        for measure, estimate in limit_quantiles(row, np.hstack([z, np.roll(v, 1, 0)])).items():
            if paper := published_figure("perron-table-1", row, measure):
                distances.append(paper.standard_errors_from(estimate, REPLICATIONS))
    assert len(distances) == 300
    assert np.mean(np.array(distances) < 3) > 0.97


def test_the_cusum_of_squares_uses_recursive_residuals():
    y, x = np.random.default_rng(1).standard_normal((2, 40))
    design, squares = np.column_stack([np.ones(40), x]), []
    for t in range(2, 40):
        inverse = np.linalg.inv(design[:t].T @ design[:t])
        error = y[t] - design[t] @ inverse @ design[:t].T @ y[:t]
        squares.append(error**2 / (1 + design[t] @ inverse @ design[t]))
    bridge = np.cumsum(squares - np.mean(squares))
    literal = np.abs(bridge).max() / np.sqrt(38 * np.var(squares))
    assert cusum_of_squares(regression_of(y, 0, [Term("x", x)]), WHITE) == pytest.approx(literal)
    for value in (0.1, 0.25, 0.8, 1.358, 3):
        assert kolmogorov_tail(value) == pytest.approx(kolmogorov(value))


def test_without_lags_the_wald_test_of_a_partial_change_is_the_score_test():
    y, x = np.random.default_rng(2).standard_normal((2, 60))
    models = Models(regression_of(y + x, 0, [Term("x", x, changes=False)]), 9)
    null, alternative = (np.sum(models.fit(Counts(m, 0)).residuals ** 2) for m in (0, 2))
    literal = (null - alternative) / (null / 59) * (60 - 4) / 60 / 2
    problem = Problem("sup", "coefficients", Counts(2, 0), robust=True)
    assert Statistics(models, 0.15, WHITE).of(problem) == pytest.approx(literal)


def test_the_joint_test_is_equation_10():
    y = np.random.default_rng(3).standard_t(5, 80)
    models = Models(regression_of(y), 12)
    null, joint = models.fit(Counts(0, 0)), models.fit(Counts(1, 2))
    variance_only = fit_at(models.regression, Partition((), joint.partition.variance))
    psi = np.var((y - y.mean()) ** 2 / y.var(), ddof=1)
    whole, part = (2 * (fit.log_likelihood - null.log_likelihood) for fit in (joint, variance_only))
    statistic = Statistics(models, 0.15, WHITE).of(Problem("sup", "both", Counts(1, 2)))
    assert statistic == pytest.approx((whole - (psi - 2) / psi * part) / 3)


@pytest.mark.parametrize("constant_changes", [True, False])
def test_coefficients_and_their_errors_are_whites_in_the_data_s_units(constant_changes):
    noise, x = np.random.default_rng(4).standard_normal((2, 50))
    y, x, late = 100 + 7 * noise, 20 + 3 * x, np.arange(50) >= 20
    constants = [~late, late] if constant_changes else [np.ones(50)]
    design = np.column_stack([x * ~late, x * late, *constants])
    estimator = np.linalg.pinv(design)
    errors = np.sqrt(estimator**2 @ (y - design @ estimator @ y) ** 2)
    regression = regression_of(y, 0, [Term("x", x)], constant_changes=constant_changes)
    last = uncertainty.coefficients(fit_at(regression, Partition((20,))), WHITE)[1]
    order = [-1, 1] if constant_changes else [1, -1]
    assert last.values == pytest.approx((estimator @ y)[order])
    assert last.standard_errors == pytest.approx(errors[order])


@pytest.mark.parametrize("constant_changes", [True, False])
def test_a_bootstrap_draw_follows_the_fitted_autoregression(constant_changes):
    y = 5 + worlds.red_noise({"observations": 80, "ar": 0.6}, np.random.default_rng(5))
    regression = regression_of(y, 2, constant_changes=constant_changes)
    fit = fit_at(regression, Partition((40,), (20,)))
    draw = NullWorld(fit, [0]).draw(np.random.default_rng(0))
    own_units = draw.columns * draw.scales + draw.centres
    lag_2 = [term.lag for term in draw.terms].index(2)
    assert own_units[:, lag_2] == pytest.approx(np.concatenate([y[:2], own_units[:-2, -1]]))
    errors = (draw.y - draw.design((40,)) @ fit.coefficients) / fit.deviations
    pool = fit.standardised_residuals - fit.standardised_residuals.mean()
    assert np.abs(errors[:, None] - pool).min(axis=1).max() < 1e-9


@pytest.fixture
def _shipped_limits(monkeypatch):
    monkeypatch.setattr(worlds, "_remembered_limit", limit_draws)


@pytest.mark.usefixtures("_shipped_limits")
@pytest.mark.parametrize("design", DESIGNS, ids=lambda design: design.name)
def test_every_design_runs_and_the_paper_s_have_their_figures(design):
    measures = run_row(design, design.rows[0], 4, seed=0)
    assert all(np.isfinite(estimate.value) for estimate in measures.values())
    for row in design.rows if design.name.startswith("perron") else []:
        assert any(published_figure(design.name, row, measure) for measure in measures)


@pytest.mark.usefixtures("_shipped_limits")
def test_red_noise_fools_the_plain_test_and_not_the_selection():
    design = next(one for one in DESIGNS if one.name == "mean-variance-red-noise")
    rates = run_row(design, {"observations": 100, "ar": 0.5}, 200, seed=0)
    assert rates["auto, mean"].value <= 0.1
    assert rates["plain LR"].value > 0.35
