"""What was released under `trendbreak.jobs`, apart from the scheduler that the engine replaced."""

import runpy
import sys
from importlib import import_module

import pytest

from trendbreak import analyses

NAMES = {
    "outcomes": ["Outcome", "outcome_of", "outcomes_of", "parts_label"],
    "processes": ["is_alive", "exit_with", "give_way", "start_logging"],
    "queue": ["INTERRUPTED", "NO_WORKERS", "Weight"],
    "supervisor": ["DIED", "past_memory_limit", "past_time_limit"],
    "warm_up": ["in_background", "load_first_analysis", "main", "run_quietly", "specs"],
}


@pytest.mark.parametrize("module", NAMES)
def test_names_are_where_they_were(module):
    assert set(NAMES[module]) <= set(dir(import_module(f"trendbreak.jobs.{module}")))


def test_the_warm_up_runs_by_its_released_command(monkeypatch):
    asked = []
    monkeypatch.setattr(analyses, "analysis_names", lambda: asked.append("names") or [])
    monkeypatch.delitem(sys.modules, "trendbreak.jobs.warm_up", raising=False)
    runpy.run_module("trendbreak.jobs.warm_up", run_name="__main__")
    assert asked == ["names"]
