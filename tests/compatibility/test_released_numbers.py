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
    kept = {path: now.get(path) for path in case["figures"]}
    assert kept == pytest.approx(case["figures"], rel=1e-6, abs=1e-10)
