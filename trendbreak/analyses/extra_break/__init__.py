"""Was there a hiatus, or a speed-up? The test for one more break in a system."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.extra_break.result import ExtraBreakResult
from trendbreak.analyses.extra_break.spec import ExtraBreakSpec

ANALYSIS = Analysis(
    name="extra_break",
    question="Is there one more break?",
    spec=ExtraBreakSpec,
    result=ExtraBreakResult,
    warm_up=(
        {
            "series": [{"catalog": "hadcrut5-global"}, {"catalog": "forcing-ghg"}],
            "start": "1960",
            "breaks": [0, 1],
            "version": 2,
            "draws": 9,
        },
    ),
)
