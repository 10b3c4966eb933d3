"""When did the trend change? A joined segmented trend with confidence sets for its dates."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.trend.result import TrendResult
from trendbreak.analyses.trend.spec import TrendSpec

ANALYSIS = Analysis(
    name="trend",
    question="When did the trend change?",
    spec=TrendSpec,
    result=TrendResult,
    warm_up=({"series": {"catalog": "hadcrut5-global"}, "breaks": "auto", "draws": 19},),
)
