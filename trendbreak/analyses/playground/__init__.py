"""A series whose truth is known, and what a method makes of it."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.playground.result import PlaygroundResult
from trendbreak.analyses.playground.spec import PlaygroundSpec

ANALYSIS = Analysis(
    name="playground",
    question="Does the method find the truth?",
    spec=PlaygroundSpec,
    result=PlaygroundResult,
)
