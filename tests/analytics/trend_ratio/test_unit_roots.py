import json

import numpy as np
import pandas as pd
import pytest

from analytics.trend_ratio.unit_roots import break_statistics, df_gls, df_gls_with_break


def literal_statistic(values, columns, noncentrality, lags):
    root = 1 + noncentrality / len(values)
    both = np.column_stack([columns, values])
    quasi = np.vstack([both[:1], both[1:] - root * both[:-1]])
    level = values - columns @ np.linalg.lstsq(quasi[:, :-1], quasi[:, -1])[0]
    change = np.diff(level)
    x = np.array([[level[t], *change[t - lags : t]] for t in range(lags, len(change))])
    coefficients, (ssr,), *_ = np.linalg.lstsq(x, change[lags:])
    return coefficients[0] / np.sqrt(ssr / (len(x) - lags - 1) * np.linalg.inv(x.T @ x)[0, 0])


def test_df_gls_equals_urca(oracle):
    for case in json.loads((oracle / "urca_dfgls.json").read_text())["cases"]:
        values = pd.read_csv(next(oracle.rglob(case["input"])))["y"].to_numpy(float)
        for expected in case["results"]:
            found = df_gls(values, expected["lags"])
            assert found.statistic == pytest.approx(expected["statistic"], abs=1e-8)


@pytest.mark.parametrize("lags", [0, 1, 4])
def test_both_tests_equal_literal_regressions(lags):
    values, t = np.random.default_rng(lags).standard_normal(60).cumsum(), np.arange(1.0, 61)
    line = np.vander(t, 2)
    assert df_gls(values, lags).statistic == pytest.approx(
        literal_statistic(values, line, -13.5, lags)
    )
    dates = np.arange(lags + 2, 59 - lags)
    literal = [
        literal_statistic(values, np.c_[line, t > k, np.maximum(t - k, 0)], -22.5, lags)
        for k in dates
    ]
    assert break_statistics(values, dates, lags) == pytest.approx(literal)


def test_a_broken_trend_hides_stationarity_from_the_plain_test_only():
    t = np.arange(1, 1001)
    values = 0.2 * np.maximum(t - 600, 0) + np.random.default_rng(0).standard_normal(1000)
    plain, broken = df_gls(values, 4), df_gls_with_break(values, 4)
    assert plain.statistic > plain.critical_values[0]
    assert broken.statistic < broken.critical_values[1]
    assert abs(broken.break_after - 600) < 15
