"""What holds for every analysis of series."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trendbreak
from trendbreak import InputError
from trendbreak.analyses import find_analysis

# Each analysis with quick settings, and where its dates or other unit-free findings are.
ANALYSES = {
    "trend": ({"breaks": 2}, lambda r: [one.confidence_set for one in r.breaks]),
    "common_breaks": ({"breaks": [1, 1]}, lambda r: [*r.dates, *r.restricted_dates]),
    "extra_break": ({"breaks": [0, 1]}, lambda r: [[r.date]]),
    "saturation": ({"shapes": ["step"]}, lambda r: [[one.date for one in r.indicators]]),
    "robust_break": ({}, lambda r: [[r.date]]),
    "mean_variance": (
        {"coefficient_breaks": 1, "variance_breaks": 1},
        lambda r: [r.coefficient_dates, r.variance_dates],
    ),
    "trend_ratio": ({"null_ratio": 1}, lambda r: [[r.periods[0].end]]),
}
ODD_VALUES = [None, True, -1, 0, 1, 2, 7, 0.5, 1e-9, 1e300, "auto", "1960", "", [], [1], {}]
ODD_VALUES += [[0, 0], ["1960"], {"b": 1}, {"lags": 0}, "tukey_hanning"]


def spec_for(analysis, rows, start="1950"):
    first, second = ({"values": list(map(float, row)), "start": start} for row in rows)
    series = {
        "trend_ratio": {"numerator": first, "denominator": second},
        "common_breaks": {"series": [first, second], "draws": 19},
        "extra_break": {"series": [first, second], "draws": 19},
    }.get(analysis, {"series": first, "draws": 19})
    return {"analysis": analysis, **series, **ANALYSES[analysis][0]}


def bent_pair(seed, count=60):
    noise = np.random.default_rng(seed).standard_normal((2, count))
    return noise + 0.2 * np.maximum(np.arange(count) - count // 2, 0)


def answers_or_refuses(spec):
    try:
        result = trendbreak.run(spec)
    except InputError as error:
        return len(str(error)) > 20
    view = result.view()
    return json.dumps([result.to_dict(), [one.to_json() for one in view.charts]], allow_nan=False)


@pytest.mark.parametrize("analysis", ANALYSES)
@settings(max_examples=5)
@given(st.integers(0, 1000), st.sampled_from([1e-7, 3.0, 1e6]), st.sampled_from([-2000, 0, 1600]))
def test_units_offset_and_starting_year_change_nothing(analysis, seed, scale, year):
    rows = bent_pair(seed)
    plain = trendbreak.run(spec_for(analysis, rows))
    moved = trendbreak.run(spec_for(analysis, scale * (rows + 1000), str(year)))
    dates = ANALYSES[analysis][1]
    assert [[str(int(date) - year + 1950) for date in row] for row in dates(moved)] == dates(plain)
    assert moved.finding.conclusion == plain.finding.conclusion
    if plain.finding.is_p_value:
        assert moved.finding.value == pytest.approx(plain.finding.value)


@pytest.mark.parametrize("analysis", ANALYSES)
@settings(max_examples=60)
@given(st.data())
def test_any_setting_gives_a_result_or_an_input_error(analysis, data):
    # Settings that are off the shipped tables are simulated, which is too slow to repeat here.
    slow = {"trim", "level"} if analysis in ("robust_break", "mean_variance") else set()
    names = sorted(set(find_analysis(analysis).spec.model_fields) - slow)
    name, value = data.draw(st.sampled_from(names)), data.draw(st.sampled_from(ODD_VALUES))
    assert answers_or_refuses(spec_for(analysis, bent_pair(0)) | {name: value})


@pytest.mark.parametrize("analysis", ANALYSES)
@settings(max_examples=30)
@given(st.integers(1, 45), st.data())
def test_any_series_gives_a_result_or_an_input_error(analysis, count, data):
    time = np.arange(count)
    shapes = [time, time**2, time % 2, time > count // 2, time == 1, abs(time - count // 2)]
    shapes += [*bent_pair(1, count), bent_pair(2, count)[0].round(), 2.0**time]
    rows = [shapes[data.draw(st.integers(0, len(shapes) - 1))] for _ in range(2)]
    assert answers_or_refuses(spec_for(analysis, rows))
