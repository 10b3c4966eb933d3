"""The cells' kernels against literal least squares, `SlowNoise`, and plain simulation."""

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import false_discovery_control

from analytics import terms
from analytics.maps.cells import analyse_cells, bend_dates
from analytics.maps.outcomes import STATISTICS, CellRules, CellStatus, densest_span, discoveries
from analytics.noise.slow import fit_slow_noise
from analytics.observations import Observations


def analysed(values, **rules):
    table = analyse_cells(np.reshape(values, (len(values), -1)), CellRules(0, **rules))
    return dict(zip(STATISTICS, table, strict=True))


def series(seed, years=70, bend=0.0, gaps=False):
    generator = np.random.default_rng(seed)
    values = lfilter([1], [1, -0.3], generator.standard_normal(years))
    values += 280 + bend * np.maximum(np.arange(years) - 40, 0)
    if gaps:
        values[generator.random(years) < 0.15] = values[:3] = values[35:45] = np.nan
    return values


def noise_of(values):
    times = np.flatnonzero(~np.isnan(values))
    line = terms.line(times * 1.0)
    observations = Observations(times * 1.0, values[times], 1.0, times)
    return times, line, fit_slow_noise(observations, terms.without(line, values[times]), line)


def best_shares(paths, times):
    line, dates = terms.line(times * 1.0), bend_dates(times, 0.1)
    bends = terms.without(line, np.maximum(times[:, None] - dates, 0.0))
    residuals = terms.without(line, paths.T)
    gains = (residuals.T @ (bends / np.linalg.norm(bends, axis=0))) ** 2
    return gains.max(axis=1) / (residuals**2).sum(axis=0)


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_estimates_are_those_of_literal_least_squares(seed, gaps):
    values = series(seed, bend=0.05 * seed, gaps=gaps)
    times = np.flatnonzero(~np.isnan(values))
    fits = {}
    for date in bend_dates(times, 0.1):
        design = np.column_stack([np.ones(len(times)), times, np.maximum(times - date, 0)])
        coefficients = np.linalg.lstsq(design, values[times])[0]
        fits[date] = coefficients, values[times] - design @ coefficients
    date = min(fits, key=lambda date: (fits[date][1] ** 2).sum())
    (_, before, change), left = fits[date]
    cell = analysed(values)
    assert cell["date"] == date
    assert cell["slope"] == pytest.approx(10 * np.polyfit(times, values[times], 1)[0], rel=1e-9)
    assert cell["slope_before"] == pytest.approx(10 * before, rel=1e-8)
    assert cell["slope_after"] == pytest.approx(10 * (before + change), rel=1e-8)
    assert cell["persistence"] == pytest.approx(left[1:] @ left[:-1] / (left @ left))


def test_a_bend_may_fall_within_a_long_gap_but_not_a_short_one():
    times = np.setdiff1d(np.arange(48), [10, 11, *range(20, 26)])
    assert set(range(3, 44)) - set(bend_dates(times, 0.1)) == {10, 11}


@pytest.mark.parametrize(
    ("years", "gaps", "within"), [(70, False, 1e-3), (70, True, 1e-3), (400, False, 0.05)]
)
def test_the_slopes_interval_and_p_value_are_those_of_slow_noise(years, gaps, within):
    values = series(1, years, gaps=gaps)
    times, _, noise = noise_of(values)
    estimator = 10 * (times - times.mean())[:, None] / ((times - times.mean()) ** 2).sum()
    variances, cell = noise.variances(estimator), analysed(values)
    assert cell["margin"] == pytest.approx(noise.margins(variances, 0.95), rel=within)
    assert cell["p_slope"] == pytest.approx(noise.p_values(cell["slope"], variances), rel=within)


@pytest.mark.parametrize(("bend", "gaps"), [(0, False), (0.1, True), (0.2, False), (0.35, True)])
def test_the_bends_p_value_is_that_of_plain_simulation(bend, gaps):
    values = series(2, bend=bend, gaps=gaps)
    times, _, noise = noise_of(values)
    shares = best_shares(noise.simulate(np.random.default_rng(0), 100_000), times)
    plain = (shares >= best_shares(values[None, times], times)).mean()
    assert plain > 2e-4
    own = np.mean([analysed(values, seed=seed)["p_break"] for seed in range(5)])
    assert own == pytest.approx(plain, rel=0.06 + 3 / np.sqrt(plain * len(shares)))


def test_p_values_far_beyond_plain_simulation_keep_their_order_and_hardly_hang_on_the_seed():
    values = np.column_stack([series(2, 150, bend) for bend in (0.1, 0.3, 0.6)])
    logs = np.log10([analysed(values, seed=seed)["p_break"] for seed in range(4)])
    assert (np.diff(logs) < 0).all()
    assert logs[:, -1].max() < -5
    assert np.ptp(logs, axis=0).max() < 0.5


def test_cells_that_cannot_be_analysed_say_why_and_have_no_numbers():
    values = np.column_stack([series(0), np.full(70, np.nan), np.full(70, 0.1), series(1)])
    values[9:, 3] = values[5, 2] = np.nan
    cells = analysed(values)
    kinds = [CellStatus.ANALYSED, CellStatus.EMPTY, CellStatus.CONSTANT, CellStatus.TOO_SHORT]
    assert cells["status"].tolist() == kinds
    for name in ("slope", "margin", "p_slope", "p_break", "date", "slope_after"):
        assert np.isnan(cells[name]).tolist() == [False, True, True, True]


def test_an_exact_line_has_a_sure_slope_and_no_bend():
    cell = analysed(3 + 0.1 * np.arange(40))
    assert (cell["slope"], cell["margin"], cell["p_break"]) == (pytest.approx(1), 0, 1)


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_units_change_no_p_value(scale):
    values = series(3, bend=0.1)
    assert analysed(scale * values)["p_break"] == pytest.approx(analysed(values)["p_break"], 1e-3)


def test_a_cell_is_the_same_in_any_company():
    values = np.column_stack([series(seed, bend=0.05, gaps=seed % 9 == 0) for seed in range(40)])
    together = analyse_cells(values, CellRules(0))
    alone = np.hstack([analyse_cells(values[:, [cell]], CellRules(0)) for cell in range(40)])
    assert np.array_equal(together, alone)


@pytest.mark.parametrize("seed", range(5))
def test_finds_are_those_of_scipys_false_discovery_control(seed):
    p_values = np.random.default_rng(seed).random(300) ** (1 + seed)
    assert np.array_equal(discoveries(p_values, 0.1), false_discovery_control(p_values) <= 0.1)


def test_the_densest_span_weighs_by_area():
    dates = np.array([1900, 1950, 1952, 1990, 1991])
    assert densest_span(dates, np.array([1, 4, 4, 1, 1.0]), 2 / 3) == (1950, 1952)
    assert densest_span(dates, np.array([1, 1, 1, 1, 9.0]), 2 / 3) == (1991, 1991)
