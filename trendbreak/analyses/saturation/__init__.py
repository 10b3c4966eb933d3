"""Which eruptions show in this record? Designed break-indicator saturation."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.saturation.result import SaturationResult
from trendbreak.analyses.saturation.spec import SaturationSpec

ANALYSIS = Analysis(
    name="saturation",
    question="Which eruptions show in this record?",
    spec=SaturationSpec,
    result=SaturationResult,
    warm_up=({"series": {"catalog": "simulated-millennium"}, "start": "1700", "version": 2},),
)
