"""Each release's specs still give the numbers that the release itself gave."""

import json
from pathlib import Path

import pytest

import trendbreak
from tests.compatibility.figures import figures

CASES = [
    pytest.param(case, id=f"{file.parent.name}-{number}-{case['spec']['analysis']}")
    for file in sorted(Path(__file__).parent.glob("version-*/numbers.jsonl"))
    for number, case in enumerate(map(json.loads, file.read_text("utf-8").splitlines()), 1)
]


@pytest.mark.parametrize("case", CASES)
def test_a_released_spec_keeps_its_numbers(case):
    now = figures(trendbreak.run(case["spec"]).to_dict())
    released = {
        path: pytest.approx(value, rel=1e-6, abs=1e-10) if isinstance(value, float) else value
        for path, value in case["figures"].items()
    }
    assert {path: now.get(path) for path in released} == released
