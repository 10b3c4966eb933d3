"""What has this series done? One shape, with its rate and dates, and the classical tests."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.overview.result import OverviewResult
from trendbreak.analyses.overview.spec import OverviewSpec

ANALYSIS = Analysis(
    name="overview",
    question="What has this series done?",
    spec=OverviewSpec,
    result=OverviewResult,
    warm_up=({"series": {"catalog": "hadcrut5-global"}, "draws": 99},),
)
