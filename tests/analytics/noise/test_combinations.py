import numpy as np
import pytest
from scipy.signal import lfilter

from analytics import terms
from analytics.noise.combinations import fit_combined_noise
from analytics.noise.slow import fit_slow_noise
from analytics.observations import Observations


@pytest.mark.parametrize(("spacing", "count"), [(1.0, 80), (1 / 12, 400)])
def test_a_combination_gets_the_noise_that_it_would_get_alone(spacing, count):
    generator = np.random.default_rng(0)
    white, shocks = generator.standard_normal((2, count))
    pair = np.column_stack([white, lfilter([1], [1, -0.7], shocks)])
    observations = Observations.evenly(pair, spacing).keeping(np.delete(np.arange(count), [9, 40]))
    pair, line = observations.values, terms.line(observations.clock)
    slope = np.linalg.pinv(line)[1][:, None]
    contrasts = np.array([[1.0, -0.6], [0.2, 3.0]])
    combined = fit_combined_noise(observations, pair, line, contrasts[:1])
    estimates = (slope.T @ pair @ contrasts.T)[0]
    found = combined.p_values(contrasts, estimates, combined.unit_variances(slope)[:, 0])
    # A monthly grid is refined for the guide alone.
    for index in range(2 if spacing == 1 else 1):
        alone = fit_slow_noise(observations, pair @ contrasts[index], line)
        expected = alone.p_values(estimates[index], alone.variances(slope))
        assert found[index] == pytest.approx(expected[0], rel=1e-4)
        assert combined.of(contrasts[index]).slow_share == pytest.approx(alone.slow_share, rel=1e-4)
