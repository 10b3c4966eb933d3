"""Each release's specs still give the numbers that the release itself gave."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import trendbreak
from tests.compatibility.figures import figures

CASES = [
    pytest.param(case, id=f"{file.parent.name}-{number}-{case['spec']['analysis']}")
    for file in sorted(Path(__file__).parent.glob("version-*/numbers.jsonl"))
    for number, case in enumerate(map(json.loads, file.read_text("utf-8").splitlines()), 1)
]


def curve_points(result, released):
    """A ratio's curve at the released ratios, since its length hangs on the last bit of two."""
    for path, ratio in released.items():
        if found := re.fullmatch(r"periods\.(\d+)\.p_value_curve\.ratios\.\d+", path):
            curve = result["periods"][int(found[1])]["p_value_curve"]
            nearest = np.abs(np.subtract(curve["ratios"], ratio)).argmin()
            yield path, curve["ratios"][nearest]
            yield path.replace("ratios", "p_values"), curve["p_values"][nearest]


@pytest.mark.parametrize("case", CASES)
def test_a_released_spec_keeps_its_numbers(case):
    result = trendbreak.run(case["spec"]).to_dict()
    now = figures(result) | dict(curve_points(result, case["figures"]))
    released = {
        path: pytest.approx(value, rel=1e-6, abs=1e-10) if isinstance(value, float) else value
        for path, value in case["figures"].items()
        if not ("p_value_curve" in path and path.endswith("length"))
    }
    assert {path: now.get(path) for path in released} == released
