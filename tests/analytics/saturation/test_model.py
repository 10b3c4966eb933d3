"""The updated regression against least squares on columns that are written out."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.saturation.model import add, drop, fill_block_products, members_of, model_of
from analytics.saturation.problem import saturate
from analytics.saturation.shapes import STEP, Shape, built_in, volcanic_function

LENGTH = 40


def every_kind(generator):
    shapes = [built_in(name) for name in ("impulse", "step", "trend", "volcanic_b")]
    shapes.append(Shape("coefficient", STEP, weights=generator.standard_normal(LENGTH)))
    forced = np.column_stack([np.ones(LENGTH), generator.standard_normal(LENGTH)])
    return saturate(shapes, forced)


def written_out(problem):
    return np.column_stack(
        [
            shape.column(position, problem.length) / scale
            for shape, scale in zip(problem.shapes, problem.scales, strict=True)
            for position in range(problem.length)
        ]
    )


@given(st.integers(0, 10**6))
def test_any_sequence_of_moves_gives_least_squares(seed):
    generator = np.random.default_rng(seed)
    problem, values = every_kind(generator), generator.standard_normal(LENGTH)
    model = model_of(problem.space, values, generator.choice(problem.candidates, 6), room=12)
    for candidate in generator.choice(problem.candidates, 5):
        add(problem.space, model, candidate)
        drop(problem.space, model, generator.choice(members_of(model)))
    columns = written_out(problem)
    regressors = np.column_stack([problem.forced, columns[:, members_of(model)]])
    inverse = np.linalg.pinv(regressors)
    left = columns - regressors @ inverse @ columns
    size = regressors.shape[1]
    assert model.sizes[2:size] == pytest.approx((inverse @ values)[2:], abs=1e-7)
    assert model.inverse[2:size, 2:size] == pytest.approx((inverse @ inverse.T)[2:, 2:], abs=1e-6)
    np.testing.assert_allclose(model.left, (left**2).sum(axis=0), atol=1e-6)
    np.testing.assert_allclose(model.pull, left.T @ values, atol=1e-6)
    for shape in range(len(problem.shapes)):
        block, products = shape * LENGTH + np.arange(3, LENGTH, 4), np.empty((10, 10))
        fill_block_products(problem.space, model, block, products)
        np.testing.assert_allclose(products, left[:, block].T @ left[:, block], atol=1e-5)


def test_an_indicator_that_the_model_spans_is_refused():
    problem = saturate([built_in("step"), built_in("impulse")], np.ones((LENGTH, 1)))
    model = model_of(problem.space, np.sin(np.arange(LENGTH)), np.array([10, 11]), room=3)
    assert not add(problem.space, model, LENGTH + 10)
    assert add(problem.space, model, LENGTH + 12)


def test_volcanic_functions_follow_equation_31():
    assert built_in("volcanic_a").profile == pytest.approx([0.5859, 0.2949, 0.1192], abs=5e-5)
    assert built_in("volcanic_b").profile == pytest.approx([0.3337, 0.3619, 0.3044], abs=5e-5)
    assert volcanic_function(2, 2, 6) == pytest.approx(volcanic_function(2 + 1e-7, 2, 6))
    assert volcanic_function(0.01, 0.01, 120)[0] == pytest.approx(1)


def test_variance_factors_are_the_papers():
    problem = saturate([built_in("volcanic_a")], np.ones((100, 1)))
    half = problem.matrix(np.arange(50)) * problem.scales[0]
    assert np.linalg.inv(half.T @ half)[24, 24] == pytest.approx(3.7, abs=0.05)
    assert 1 / (problem.space.squares[24] * problem.scales[0] ** 2) == pytest.approx(2.3, abs=0.01)
