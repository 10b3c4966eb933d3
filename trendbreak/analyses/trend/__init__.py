"""When did the trend change? A segmented trend with confidence sets for its dates."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.trend.result import TrendResult
from trendbreak.analyses.trend.spec import TrendSpec

ANALYSIS = Analysis(
    name="trend",
    question="When did the trend change?",
    spec=TrendSpec,
    result=TrendResult,
    warm_up=(
        {"series": {"catalog": "hadcrut5-global"}, "breaks": "auto", "draws": 19},
        {"version": 2, "series": {"catalog": "nile"}, "change": "jump", "draws": 19},
        {
            "version": 2,
            "series": {"catalog": "co2-mauna-loa"},
            "start": "1990",
            "end": "1995",
            "breaks": 2,
            "draws": 19,
        },
    ),
)
