import json

import numpy as np
import pytest

import trendbreak
from trendbreak import InputError

TIME = np.arange(1.0, 61)


def run(change, **settings):
    """A rising series whose slope changes after 1940, beside one that bends after 1920."""
    noise = np.random.default_rng(1).normal(size=(2, 60))
    rows = noise + np.array(
        [2 * TIME + change * np.maximum(TIME - 40, 0), np.maximum(TIME - 20, 0)]
    )
    series = [{"values": row.tolist(), "start": "1901"} for row in rows]
    spec = {"analysis": "extra_break", "series": series, "breaks": [0, 1], "draws": 99}
    return trendbreak.run(spec | settings)


@pytest.mark.parametrize(
    ("change", "direction", "word"),
    [(-1.5, "decrease", "slowdown"), (1.5, "increase", "speed-up"), (-4, "decrease", "downward")],
)
@pytest.mark.parametrize("equation", [0, None])
def test_a_break_is_found_with_its_direction(change, direction, word, equation):
    result = run(change, equation=equation)
    assert (result.equation, result.date, result.p_bootstrap) == (0, "1940", 0.01)
    assert result.direction == direction
    assert result.slope_change == pytest.approx(10 * change, abs=1)
    assert "there is evidence" in result.verdict
    assert word in result.verdict


def test_without_a_break_there_is_no_evidence_of_one():
    result = run(0)
    assert "no evidence" in result.verdict
    assert result.statistic == max(run(0, equation=one, draws=0).statistic for one in (0, 1))
    assert [chart.key for chart in result.view().charts] == ["fits", "statistic", "bootstrap"]
    json.dumps(result.to_dict(), allow_nan=False)


def test_the_verdict_tells_nearly_equal_slopes_apart():
    values = 0.3 * TIME + 0.001 * np.maximum(TIME - 30, 0)
    values += np.random.default_rng(0).normal(0, 1e-4, 60)
    series = [{"values": values.tolist(), "start": "1901"}]
    assert "from 3.00 to 3.01" in run(0, series=series, breaks=[0], draws=0).verdict


def test_without_draws_there_is_no_p_value():
    result = run(1.5, draws=0)
    assert (result.p_bootstrap, result.finding.conclusion) == (None, "not tested")


@pytest.mark.parametrize(
    ("settings", "message", "field"),
    [
        ({"equation": 2}, "from 0 to 1", "equation"),
        ({"equation": 1, "trim": 0.4}, "no room", "trim"),
        ({"series": [], "breaks": []}, "empty", "series"),
    ],
)
def test_bad_input_names_its_cause(settings, message, field):
    with pytest.raises(InputError, match=message) as raised:
        run(0, **settings)
    assert raised.value.field == field
