"""How much faster does one warm than the other? The ratio of two linear trends."""

from analytics.moved import keep_old_paths
from trendbreak.analyses import Analysis
from trendbreak.analyses.trend_ratio.result import TrendRatioResult
from trendbreak.analyses.trend_ratio.spec import TrendRatioSpec

keep_old_paths(__name__, {"checks": "analytics.trend_ratio.checks"})

ANALYSIS = Analysis(
    name="trend_ratio",
    question="How much faster does one warm than the other?",
    spec=TrendRatioSpec,
    result=TrendRatioResult,
    warm_up=(
        {
            "version": 2,
            "numerator": {"catalog": "noaa-land"},
            "denominator": {"catalog": "noaa-ocean"},
        },
    ),
)
