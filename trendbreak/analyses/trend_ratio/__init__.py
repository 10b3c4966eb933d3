"""How much faster does one warm than the other? The ratio of two linear trends."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.trend_ratio.result import TrendRatioResult
from trendbreak.analyses.trend_ratio.spec import TrendRatioSpec

ANALYSIS = Analysis(
    name="trend_ratio",
    question="How much faster does one warm than the other?",
    spec=TrendRatioSpec,
    result=TrendRatioResult,
    warm_up=({"numerator": {"catalog": "noaa-land"}, "denominator": {"catalog": "noaa-ocean"}},),
)
