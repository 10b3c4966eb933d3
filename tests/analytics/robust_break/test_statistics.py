import numpy as np
import pytest
from numpy.testing import assert_allclose

from analytics.robust_break.models import HYPOTHESES, MODELS, PARAMETERS, estimable_dates
from analytics.robust_break.statistics import fit_dates, over_dates, with_close_fits_redone
from benchmarks.robust_break_literal import (
    high_powers,
    literal_statistics,
    regress,
    regression_per_date,
)


def noisy(length, seed=0):
    first, second = np.random.default_rng(seed).standard_normal((2, length))
    return first + 0.3 * second.cumsum() + 0.05 * np.arange(length) + 2


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("length", [15, 16, 61, 100])
def test_every_date_equals_its_own_regressions(model, length):
    y, dates = noisy(length), estimable_dates(model, length)
    fits = fit_dates(y, model, np.array(dates))
    for null in HYPOTHESES[model]:
        literal = regression_per_date(y, model, dates, null)
        assert_allclose(fits.wald(null)[:, 0], literal[:3], rtol=1e-7, atol=1e-11)
        assert_allclose(fits.j[0], literal[3], rtol=1e-7)


@pytest.mark.parametrize("model", MODELS)
def test_a_long_series_keeps_its_digits_at_the_ends_and_the_middle(model):
    y, dates = noisy(20_000), [2, 3, 200, 10_000, 10_001, 19_800, 19_998]
    fits = fit_dates(y, model, np.array(dates))
    literal = regression_per_date(y, model, dates)
    assert_allclose(fits.wald(model)[:, 0], literal[:3], rtol=1e-5)
    assert_allclose(fits.j[0], literal[3], rtol=1e-7)


def before_and_after(model, length, date):
    """Equations 4a, 5a (joined) and 6a, by the name of each column's coefficient."""
    t = np.arange(1.0, length + 1)
    before, after, hinge = 1.0 * (t <= date), 1.0 * (t > date), np.maximum(t - date, 0)
    return {
        "level": {"level_before": before, "level_after": after, "slope": t},
        "slope": {"level": t**0, "slope_before": np.minimum(t, date), "slope_after": hinge},
        "both": {"level_before": before, "level_after": after}
        | {"slope_before": t * before, "slope_after": hinge},
    }[model]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("date", [2, 17, 30, 31, 58])
def test_parameters_equal_those_of_the_rewritten_models(model, date):
    y = noisy(60)
    named = before_and_after(model, 60, date)
    columns = np.column_stack(list(named.values()))
    value, spread = fit_dates(y, model, np.array([date])).estimates(tuple(named))
    assert_allclose(value[:, 0, 0, 0], regress(columns, y).coefficients)
    assert_allclose(value[:, 1, 0, 0], regress(columns.cumsum(axis=0), y.cumsum()).coefficients)
    for index in range(len(named)):
        literal = literal_statistics(y, columns, [index], high_powers(60))
        assert_allclose((value / spread)[index, :, 0, 0] ** 2, literal[:3], rtol=1e-7)


@pytest.mark.parametrize("model", MODELS)
def test_each_series_can_keep_a_date_of_its_own(model):
    series, dates = np.array([noisy(40, seed) for seed in range(3)]), np.arange(4, 37)
    picks = np.array([0, 30, 11])
    together = fit_dates(series, model, dates).at(picks).estimates(PARAMETERS[model])
    t = fit_dates(series, model, dates).at(picks).t(HYPOTHESES[model][-1])
    for row, pick in enumerate(picks):
        assert_allclose(
            t[:, row], fit_dates(series[row], model, dates[[pick]]).t(HYPOTHESES[model][-1])[:, 0]
        )
        alone = fit_dates(series[row], model, dates[[pick]]).estimates(PARAMETERS[model])
        assert_allclose(np.array(together)[..., row, 0], np.array(alone)[..., 0, 0])


def test_a_nearly_exact_fit_keeps_its_digits():
    y = np.maximum(np.arange(1.0, 81) - 30, 0) + 1e-7 * noisy(80)
    fits = with_close_fits_redone(fit_dates(y, "slope", np.arange(2, 79)))
    literal = regression_per_date(y, "slope", range(2, 79))
    assert_allclose(fits.wald("slope")[:, 0], literal[:3], rtol=1e-5)
    assert_allclose(fits.j[0], literal[3], rtol=1e-5)


def test_the_forms_divide_by_the_sample_length_and_exp_cannot_overflow():
    wald = np.array([1.0, 4.0, 2.0])
    assert over_dates(wald, "mean", 10) == pytest.approx(0.7)
    assert over_dates(wald, "sup", 10) == 4
    assert over_dates(wald, "exp", 10) == pytest.approx(np.log(np.exp(wald / 2).sum() / 10))
    assert over_dates(1e4 * wald, "exp", 10) == pytest.approx(2e4 - np.log(10))
