"""The three searches against brute force, peers and the paper's tables."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.experiments import run_row
from analytics.saturation.designs import DESIGNS
from analytics.saturation.diagnostics import encompassing_p_values, failures, residual_tests
from analytics.saturation.lasso import Lasso
from analytics.saturation.model import NO_MEMBERS, model_of
from analytics.saturation.multi_path import MultiPath
from analytics.saturation.paths import terminal_models
from analytics.saturation.problem import saturate
from analytics.saturation.search import Search, Strategy
from analytics.saturation.shapes import built_in
from analytics.saturation.split_half import SplitHalf
from trendbreak.published import published_figure

SHAPES = ("impulse", "step", "trend", "volcanic_a", "volcanic_b")
DESIGN = {design.name: design for design in DESIGNS}


def problem_of(*names, length=100):
    return saturate([built_in(name) for name in names], np.ones((length, 1)))


def least_squares(problem, values, members):
    """The sum of squares, and the members' t statistics."""
    regressors = np.column_stack([problem.forced, problem.matrix(np.array(members, dtype=int))])
    inverse = np.linalg.pinv(regressors)
    ssr = np.sum((values - regressors @ inverse @ values) ** 2)
    errors = np.sqrt(ssr / (len(values) - len(inverse)) * (inverse**2).sum(axis=1))
    return ssr, (inverse @ values / errors)[1:]


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.sampled_from(SHAPES))
def test_no_single_addition_deletion_or_swap_improves_the_selection(seed, name):
    generator = np.random.default_rng(seed)
    problem = problem_of(name, length=40)
    planted = problem.matrix(generator.choice(np.arange(3, 37), 2, replace=False))
    values = planted @ [5, -4] + generator.standard_normal(40)
    search = MultiPath(problem, 0.01)
    found = set(search.select(values).members.tolist())

    def score(members):
        return least_squares(problem, values, sorted(members))[0] * search.charges[len(members)]

    others = [{one} for one in problem.candidates if one not in found]
    rivals = [
        (found - out) | into
        for out in [set(), *({one} for one in found)]
        for into in [set(), *others]
    ]
    assert score(found) <= min(map(score, rivals)) * (1 + 1e-8)


def test_the_paths_of_a_block_reach_its_best_subset():
    problem, block = problem_of("volcanic_a", length=40), np.arange(10, 18)
    charges = MultiPath(problem, 0.01).charges
    subsets = [list(one) for size in range(5) for one in combinations(block, size)]
    for seed in range(8):
        values = problem.matrix(block[[2, 5]]) @ [4, -4]
        values += np.random.default_rng(seed).standard_normal(40)
        model = model_of(problem.space, values, NO_MEMBERS)
        mask = terminal_models(problem.space, model, block, charges, 2.33)[1]
        best = min(
            subsets, key=lambda one: least_squares(problem, values, one)[0] * charges[len(one)]
        )
        assert [one for index, one in enumerate(block) if mask >> index & 1] == best


@pytest.mark.parametrize(("first", "width", "size"), [(199, 3, 6), (150, 60, 1.2)])
def test_steps_that_matter_only_together_are_found(first, width, size):
    values = np.random.default_rng(0).standard_normal(400)
    values[first : first + width] += size
    found = MultiPath(problem_of("step", length=400), 0.0001).select(values).members
    assert found == pytest.approx([first, first + width], abs=width // 10)


def test_several_shapes_each_find_their_own_event():
    problem, planted = problem_of("impulse", "step", "volcanic_b"), np.array([20, 150, 275])
    values = problem.matrix(planted) @ [3, 2, -3] + np.random.default_rng(0).normal(0, 0.2, 100)
    assert MultiPath(problem, 0.0001).select(values).members.tolist() == planted.tolist()


@pytest.mark.parametrize("seed", range(4))
def test_split_half_is_one_cut_in_each_half_and_in_their_union(seed):
    problem = problem_of("volcanic_a")
    values = (
        np.random.default_rng(seed).standard_normal(100) - 4 * problem.matrix(np.array([74]))[:, 0]
    )

    def cut(members):
        return members[np.abs(least_squares(problem, values, members)[1]) > 1.959964]

    halves = [cut(np.arange(50)), cut(np.arange(50, 100))]
    found = [one.retained.tolist() for one in SplitHalf(problem, 0.05).cuts(values)]
    assert found == [one.tolist() for one in (*halves, cut(np.concatenate(halves)))]


def test_the_fixed_lasso_agrees_with_coordinate_descent():
    from sklearn.linear_model import Lasso as CoordinateDescent

    problem = problem_of("volcanic_a")
    values = problem.matrix(np.array([20, 60])) @ [-4, -5] + np.random.default_rng(0).normal(
        size=100
    )
    lasso = Lasso(problem, 0.05, "fixed")
    penalty = 1.959964 * np.median(np.abs(values - np.median(values))) / 0.67449 / 100
    peer = CoordinateDescent(penalty, tol=1e-12).fit(lasso.columns, values)
    assert lasso.select(values).members.tolist() == np.flatnonzero(peer.coef_).tolist()
    assert {20, 60} <= set(Lasso(problem, 0.05, "cross_validated").select(values).members)


def test_residual_tests_agree_with_statsmodels():
    from statsmodels.stats.diagnostic import acorr_ljungbox
    from statsmodels.stats.stattools import jarque_bera

    residuals = np.random.default_rng(0).standard_t(5, 200)
    residuals -= residuals.mean()
    expected = [
        acorr_ljungbox(residuals, [3], model_df=1).lb_pvalue.item(),
        acorr_ljungbox(residuals**2, [1]).lb_pvalue.item(),
        jarque_bera(residuals)[1],
    ]
    assert [test.p_value for test in residual_tests(residuals, 1)] == pytest.approx(expected)


def test_encompassing_is_the_f_test_of_each_block():
    from scipy.stats import f

    problem, values = problem_of("volcanic_a"), np.random.default_rng(0).standard_normal(100)
    model = model_of(problem.space, values, np.array([70]))
    small, large = (least_squares(problem, values, [70, *range(n)])[0] for n in (0, 20))
    expected = f.sf((small / large - 1) * 78 / 20, 20, 78)
    assert encompassing_p_values(problem, model)[0] == pytest.approx(expected)


def test_diagnostics_keep_an_indicator_whose_deletion_would_spoil_normality():
    problem, values = problem_of("impulse"), np.random.default_rng(0).standard_normal(100)
    values[40] = 6
    plain, checked = (
        Search(problem, Strategy(alpha=1e-10, diagnostics=on))(values).members
        for on in (False, True)
    )
    assert failures(model_of(problem.space, values, plain), 0) == {"normality"}
    assert checked.tolist() == [40]


@pytest.mark.parametrize(("name", "row"), [("pretis-table-2", 0), ("pretis-table-3", 1)])
def test_the_papers_tables_are_reproduced(name, row):
    design = DESIGN[name]
    for measure, estimate in run_row(design, design.rows[row], 500, seed=0).items():
        paper = published_figure(name, design.rows[row], measure)
        if measure == "multi-path gauge":
            assert estimate.value <= paper.value
        else:
            assert paper.standard_errors_from(estimate, 500) < 3, measure


def test_ten_eruptions_do_not_hide_each_other():
    design = DESIGN["saturation-ten-eruptions"]
    measured = run_row(design, design.rows[0], 400, seed=0)
    assert measured["potency"].value >= 0.8
    assert measured["gauge"].value <= 0.015


@pytest.mark.parametrize("shape", SHAPES)
def test_the_gauge_does_not_run_away_at_a_loose_level(shape):
    row = {"shape": shape, "alpha": 0.05, "observations": 100}
    assert run_row(DESIGN["saturation-gauge"], row, 400, seed=0)["gauge"].value <= 1.5 * 0.05


@pytest.mark.parametrize("design", DESIGNS, ids=lambda design: design.name)
def test_every_design_gives_finite_measures(design):
    measured = run_row(design, design.rows[-1], 2, seed=0)
    assert np.isfinite([estimate.value for estimate in measured.values()]).all()
