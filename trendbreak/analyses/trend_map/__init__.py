"""Where, and when, did the trend change? Every cell of a gridded field, under slow noise."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.trend_map.result import TrendMapResult
from trendbreak.analyses.trend_map.spec import TrendMapSpec

ANALYSIS = Analysis(
    name="trend_map",
    question="Where, and when, did the trend change?",
    spec=TrendMapSpec,
    result=TrendMapResult,
    warm_up=({"field": {"catalog": "a1b-north-america"}, "region": {"lat": [40, 42]}},),
)
