"""A module that was run with `python -m` still runs by that path after a move."""

import runpy
import sys

from trendbreak import analyses


def test_the_warm_up_runs_by_its_released_command(monkeypatch):
    asked = []
    monkeypatch.setattr(analyses, "analysis_names", lambda: asked.append("names") or [])
    monkeypatch.delitem(sys.modules, "trendbreak.jobs.warm_up", raising=False)
    runpy.run_module("trendbreak.jobs.warm_up", run_name="__main__")
    assert asked == ["names"]
