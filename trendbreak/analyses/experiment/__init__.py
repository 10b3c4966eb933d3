"""A paper's Monte Carlo experiment, run again with the code that the pages use."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.experiment.result import ExperimentResult
from trendbreak.analyses.experiment.spec import ExperimentSpec

ANALYSIS = Analysis(
    name="experiment",
    question="Do the papers' tables hold?",
    spec=ExperimentSpec,
    result=ExperimentResult,
)
