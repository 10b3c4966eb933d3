import numpy as np
import pytest

from analytics.autoregression import filter_innovations
from analytics.blocks import moving_blocks
from analytics.errors import InputError


def test_draws_are_runs_of_consecutive_rows():
    residuals = np.column_stack([np.arange(22.0), -np.arange(22.0)])
    draws = moving_blocks(residuals, 5).simulate(np.random.default_rng(0), 100)
    assert draws.shape == (100, 22, 2)
    assert (np.diff(draws[:, :20, 0].reshape(100, 4, 5)) == 1).all()
    assert (draws[..., 0] == -draws[..., 1]).all()
    assert len(np.unique(draws[..., 0])) == 22


def test_persistent_noise_gets_longer_blocks():
    white = np.random.default_rng(1).standard_normal(500)
    assert moving_blocks(filter_innovations(white, 0.8)).length > 2 * moving_blocks(white).length


def test_a_block_too_long_names_the_longest():
    with pytest.raises(InputError, match="at most 10"):
        moving_blocks(np.arange(30.0), 11)
