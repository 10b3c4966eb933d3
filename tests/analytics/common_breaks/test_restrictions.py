import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.common_breaks.restrictions import Restriction, hypothesis
from analytics.common_breaks.search import THOROUGH, combinations, search
from analytics.common_breaks.system import Samples, System
from analytics.errors import InputError
from tests.analytics.common_breaks import literal

SYSTEM = System(24, (2, 1, 1), 4)
EVERY = np.array([sum(dates, ()) for dates in literal.all_dates(24, SYSTEM.breaks, 4)])
WEIGHTS = st.tuples(*[st.integers(-3, 3)] * 4).filter(any)


@given(
    st.lists(st.tuples(WEIGHTS, st.integers(-2, 2)), min_size=1, max_size=3), st.integers(0, 999)
)
def test_any_restrictions_give_the_best_dates_that_meet_them_or_an_error(rows, seed):
    near = np.random.default_rng(seed).choice(EVERY)
    matrix = np.array([weights for weights, _ in rows])
    values = matrix @ near + [offset for _, offset in rows]
    restrictions = [
        Restriction(weights, int(value)) for (weights, _), value in zip(rows, values, strict=True)
    ]
    allowed = EVERY[(values == EVERY @ matrix.T).all(axis=1)]
    if not len(allowed):
        with pytest.raises(InputError, match=r"contradict|cannot be met"):
            hypothesis(SYSTEM, restrictions)
        return
    null = hypothesis(SYSTEM, restrictions)
    sample = Samples(literal.random_system(seed, 24, SYSTEM.breaks)[None])
    best = allowed[sample.log_determinants(SYSTEM, allowed[None]).argmin()]
    assert null.rank == np.linalg.matrix_rank(matrix)
    assert null.space.anchor.tolist() in allowed.tolist()
    assert combinations(SYSTEM, null.space) >= len(allowed)
    assert search(sample, SYSTEM, null.space, [], THOROUGH).dates[0].tolist() == best.tolist()
