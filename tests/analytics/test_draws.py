import threading

import numpy as np
import pytest

from analytics.draws import (
    map_draws,
    monte_carlo_error,
    simulated_critical_value,
    simulated_p_value,
    using_threads,
)
from analytics.progress import reporting_to


def uniforms(generator, count):
    return generator.random((count, 2))


def test_draws_depend_on_the_seed_and_not_on_the_threads():
    with using_threads(1):
        alone = map_draws(uniforms, 333, 5)
    with using_threads(4):
        np.testing.assert_array_equal(map_draws(uniforms, 333, 5), alone)
    assert alone.shape == (333, 2)
    everything = [alone, map_draws(uniforms, 333, 6), map_draws(uniforms, 333, (5, 1))]
    assert len(np.unique(everything)) == 3 * alone.size


@pytest.mark.parametrize("threads", [1, 2])
def test_draws_within_draws_stay_on_their_thread_and_report_nothing(threads):
    def same_thread(_, count):
        outer = threading.get_ident()
        return map_draws(lambda _, size: np.full(size, threading.get_ident() == outer), count, 0)

    reports = []
    with using_threads(threads), reporting_to(lambda *report: reports.append(report)):
        assert map_draws(same_thread, 100, 0, "Outer").all()
    assert reports == [(0, "Outer"), (0.5, "Outer"), (1, "Outer")]


def test_a_listener_that_raises_stops_the_draws():
    chunks = []

    def work(generator, count):
        chunks.append(count)
        return uniforms(generator, count)

    def cancel(fraction, _):
        if fraction > 0:
            raise InterruptedError

    with using_threads(1), reporting_to(cancel), pytest.raises(InterruptedError):
        map_draws(work, 1000, 0)
    assert len(chunks) == 1


def test_a_p_value_counts_ties_within_rounding_and_is_never_zero():
    draws = np.array([0.0, 0.0, 0.3, 0.7])
    assert simulated_p_value(1e-14, draws) == 1
    assert simulated_p_value(0.1 + 0.2, draws) == 3 / 5
    assert simulated_p_value(9.0, draws) == 1 / 5
    assert monte_carlo_error(0.1, 900) == pytest.approx(0.01)


@pytest.mark.parametrize("count", [19, 99, 100, 999])
@pytest.mark.parametrize("level", [0.8, 0.9, 0.95])
def test_the_critical_value_is_where_the_p_value_crosses_the_level(count, level):
    draws = np.random.default_rng(0).random(count)
    critical = simulated_critical_value(draws, level)
    alpha = round(1 - level, 9)
    assert simulated_p_value(critical, draws) > alpha >= simulated_p_value(critical + 1e-8, draws)
