"""Did the mean change, the variability, or both? Breaks in coefficients and variance, jointly."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.mean_variance.result import MeanVarianceResult
from trendbreak.analyses.mean_variance.spec import MeanVarianceSpec

ANALYSIS = Analysis(
    name="mean_variance",
    question="Did the mean change, the variability, or both?",
    spec=MeanVarianceSpec,
    result=MeanVarianceResult,
    warm_up=(
        {"series": {"catalog": "us-real-interest"}, "ar": 1, "p_values": "bootstrap", "draws": 5},
        {"version": 2, "series": {"catalog": "nile"}, "coefficient_breaks": 2, "draws": 5},
    ),
)
