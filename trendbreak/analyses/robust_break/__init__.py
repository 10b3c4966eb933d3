"""Is the shift real, however persistent the noise? Vogelsang's (1999) tests and intervals."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.robust_break.result import RobustBreakResult
from trendbreak.analyses.robust_break.spec import RobustBreakSpec

ANALYSIS = Analysis(
    name="robust_break",
    question="Is the shift real, however persistent the noise?",
    spec=RobustBreakSpec,
    result=RobustBreakResult,
    warm_up=({"version": 2, "series": {"catalog": "hadcrut5-global"}, "power": True, "draws": 19},),
)
