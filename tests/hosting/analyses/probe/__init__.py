"""A job that notes that it started, waits for a file to exist, and then acts as it is told."""

from trendbreak.analyses import Analysis
from trendbreak.results import Result
from trendbreak.specs.base import Spec


class ProbeSpec(Spec):
    folder: str
    tag: str
    gate: str | None = None
    act: str = "answer"
    draws: int = 0
    cells: tuple[dict, ...] = ()

    def parts(self):
        return list(self.cells)


ANALYSIS = Analysis(name="probe", question="Does it run?", spec=ProbeSpec, result=Result)
