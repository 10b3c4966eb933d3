"""Does the answer survive? One analysis, run again across a grid of choices."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.sweep.result import SweepResult
from trendbreak.analyses.sweep.spec import SweepSpec

ANALYSIS = Analysis(
    name="sweep", question="Does the answer survive?", spec=SweepSpec, result=SweepResult
)
