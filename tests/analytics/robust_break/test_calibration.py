import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from analytics.draws import using_threads
from analytics.experiments import run_row
from analytics.robust_break import grid
from analytics.robust_break.calibration import TAILS, Calibration, calibrate
from analytics.robust_break.designs import DESIGNS
from analytics.robust_break.simulation import Setting, null_draws, quantities, simulate_table
from trendbreak.published import published_figure


@pytest.fixture(scope="module")
def draws():
    return null_draws("slope", True, 100, [50], 4000)[
        0, quantities("slope", True).index("slope_shift")
    ]


@pytest.fixture(scope="module")
def calibration(draws):
    return Calibration(("shift",), calibrate(draws)[None], 4000)


@pytest.mark.parametrize("tail", [0.01, 0.05, 0.2])
def test_b_gives_random_walks_the_size_that_white_noise_has(draws, calibration, tail):
    white, walks = draws
    for index in range(3):
        curve = calibration.curve("shift", index)
        assert curve.rejects(walks[index], walks[3], tail).mean() == pytest.approx(tail, abs=5e-4)
        if index:
            assert curve.rejects(white[index], 0, tail).mean() == pytest.approx(tail, abs=5e-4)


def test_a_p_value_is_the_level_at_which_the_test_starts_to_reject(calibration):
    curve = calibration.curve("shift", 1)
    for tail in (0.0013, 0.03, 0.05, 0.45):
        critical, b = curve.at(tail)
        assert curve.p_value(critical * np.exp(0.2 * b), 0.2) == (pytest.approx(tail), None)
    assert curve.p_value(1e9, 0.2) == (TAILS[0], "at_most")
    assert curve.p_value(0.0, 0.2) == curve.p_value(1e-12, 0.2) == (TAILS[-1], "at_least")


def test_a_table_does_not_depend_on_the_threads():
    tables = []
    for threads in (1, 3):
        with using_threads(threads):
            tables.append(simulate_table(Setting("both", False, 30, 3), 600))
    assert_array_equal(*tables)


def test_known_dates_are_interpolated_between_their_neighbours():
    tables = {"level_known": np.array(grid.KNOWN_DATES, dtype=float)}
    assert_allclose(grid.known_date_table(tables, "level", 200, 60), 300)
    assert_allclose(grid.known_date_table(tables, "level", 1000, 512), 512, atol=0.05)
    assert_allclose(grid.known_date_table(tables, "level", 1000, 990), 990)
    for length, date in ((2000, 10), (100, 2), (20, 10)):
        assert grid.known_date_table(tables, "level", length, date) is None


@pytest.mark.parametrize(
    ("length", "trim", "steps", "first"),
    [
        (176, 0.01, 1000, 10),
        (100, 0.0, 1000, 10),
        (176, 0.07, 1000, 70),
        (2100, 0.0, 2100, 2),
        (25, 0.01, 25, 2),
        (50, 0.45, 50, 22),
    ],
)
def test_a_search_is_simulated_at_its_own_length_where_the_limit_is_unlike_it(
    length, trim, steps, first
):
    assert grid.search_setting("slope", length, trim) == Setting("slope", False, steps, first)


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("vogelsang-table-5", {"model": "level", "reversion": 16}),
        ("vogelsang-table-6", {"observations": 100, "ar": 1.0, "ma": -0.8}),
        ("vogelsang-table-7", {"observations": 100, "ar": 0.9, "ma": 0, "slope_shift": 0.5}),
    ],
)
def test_sizes_and_powers_are_the_papers(name, row):
    design = next(one for one in DESIGNS if one.name == name)
    distances = [
        paper.standard_errors_from(estimate, 1000)
        for measure, estimate in run_row(design, row, 1000, seed=0).items()
        if (paper := published_figure(name, row, measure))
    ]
    assert len(distances) >= 3
    assert max(distances) < 3
