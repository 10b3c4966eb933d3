from analytics.common_breaks.designs import DESIGNS
from analytics.experiments import run_row
from trendbreak.published import published_figure

TABLES, EXTRA_BREAK, SEARCH = DESIGNS


def test_a_row_of_tables_1_to_3_agrees_with_the_paper():
    row = {"slope_change": 0.5, "ar": 0.3, "correlation": 0}
    distances = [
        published_figure(TABLES.name, row, measure).standard_errors_from(estimate, 150)
        for measure, estimate in run_row(TABLES, row, 150, seed=0).items()
    ]
    assert len(distances) == 24
    assert sum(distance < 3 for distance in distances) >= 22


def test_the_bootstrap_wald_tests_keep_their_power_in_red_noise():
    """The paper has 0.78 and 0.95. Overstating the noise's persistence gives about 0.5 for GLS."""
    rates = run_row(TABLES, {"slope_change": 1.5, "ar": 0.7, "correlation": -0.5}, 100, seed=0)
    assert rates["GLS-Wald, bootstrap, hypothesis 2"].value > 0.7


def test_the_extra_break_test_seldom_rejects_a_true_null_in_red_noise():
    row = {"observations": 52, "ar": 0.7, "correlation": 0.5}
    for size in run_row(EXTRA_BREAK, row, 150, seed=0).values():
        assert 0 < size.value < 0.05 + 3 * (0.05 * 0.95 / 150) ** 0.5


def test_the_search_design_compares_both_optima():
    rates = run_row(SEARCH, SEARCH.rows[5], 10, seed=0)
    assert [rate.value for rate in rates.values()] == [1, 1]
