import json
from math import cos, pi, sin

import numpy as np
import pytest

from analytics.long_run_variance import (
    Smoothing,
    andrews_bandwidth,
    autocorrelations,
    long_run_variance,
)


def quadratic_spectral(x):
    z = 6 * pi * x / 5
    return 25 / (12 * pi**2 * x**2) * (sin(z) / z - cos(z))


KERNELS = {
    "bartlett": lambda x: max(1 - x, 0),
    "parzen": lambda x: 1 - 6 * x**2 + 6 * x**3 if x <= 0.5 else 2 * max(1 - x, 0) ** 3,
    "quadratic_spectral": quadratic_spectral,
    "daniell": lambda x: sin(pi * x) / (pi * x),
    "tukey_hanning": lambda x: (1 + cos(pi * x)) / 2 if x <= 1 else 0,
}
RESIDUALS = np.random.default_rng(0).standard_normal((33, 2)).cumsum(axis=0)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("bandwidth", [0.7, 4, 10.5, 33, 500])
def test_the_estimate_is_the_literal_double_sum(kernel, bandwidth):
    expected = sum(
        (KERNELS[kernel](abs(s - t) / bandwidth) if s != t else 1) * np.outer(u, v)
        for s, u in enumerate(RESIDUALS)
        for t, v in enumerate(RESIDUALS)
    )
    np.testing.assert_allclose(long_run_variance(RESIDUALS, kernel, bandwidth), expected / 33)
    assert long_run_variance(RESIDUALS[:, 0], kernel, bandwidth) == pytest.approx(
        expected[0, 0] / 33
    )


def test_estimates_and_bandwidths_equal_those_of_sandwich(oracle):
    compared = 0
    for case in json.loads((oracle / "sandwich_hac.json").read_text())["cases"]:
        y = np.genfromtxt(oracle / case["input"], delimiter=",", names=True)["y"]
        design = np.column_stack([np.ones(len(y)), np.arange(1, len(y) + 1)])
        residuals = y - design @ np.linalg.lstsq(design, y)[0]
        scores, bread = design * residuals[:, None], np.linalg.inv(design.T @ design)
        andrews = {
            "andrews_residual_only_1_0": residuals,
            "andrews_default_weights_0_1": scores[:, 1],
            "andrews_weights_1_1": scores,
        }
        for peer in (one for one in case["results"] if "vcov" in one):
            kernel = peer["kernel"].lower().replace(" ", "_").replace("-", "_")
            bandwidth = peer["bandwidth"]
            if peer["rule"] in andrews:
                assert andrews_bandwidth(andrews[peer["rule"]], kernel) == pytest.approx(bandwidth)
            assert long_run_variance(residuals, kernel, bandwidth) == pytest.approx(
                peer["residual_long_run_variance"]
            )
            meat = len(y) * long_run_variance(scores, kernel, bandwidth)
            np.testing.assert_allclose(bread @ meat @ bread, peer["vcov"], rtol=1e-6)
            compared += 1
    assert compared > 50


def test_each_rule_gives_its_bandwidth():
    u = RESIDUALS[:, 0]
    rho = np.polyfit(u[:-1], u[1:], 1)[0]
    andrews = 1.1447 * (4 * rho**2 / (1 - rho**2) ** 2 * 33) ** (1 / 3)
    assert Smoothing("bartlett").bandwidth(1e-30 * u) == pytest.approx(andrews)
    assert Smoothing(lags=4).bandwidth(u) == 4
    assert Smoothing(b=0.5).bandwidth(u) == 16.5
    assert Smoothing().bandwidth(np.arange(33.0)) == 33


@pytest.mark.parametrize("kernel", KERNELS)
def test_no_lags_give_the_variance_and_no_noise_gives_zero(kernel):
    u = RESIDUALS[:, 0]
    assert Smoothing(kernel, lags=0).long_run_variance(u) == pytest.approx(np.mean(u**2))
    assert Smoothing(kernel).long_run_variance(np.zeros(20)) == 0


def test_autocorrelations_are_normalised_lagged_products():
    u = RESIDUALS[:, 0] - RESIDUALS[:, 0].mean()
    expected = np.correlate(u, u, "full")[33:36] / (u @ u)
    np.testing.assert_allclose(autocorrelations(u + 7, 3), expected)
    assert not autocorrelations(np.ones(9), 3).any()
