"""Did they change together? Tests of restrictions on the break dates of several series."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.common_breaks.result import CommonBreaksResult
from trendbreak.analyses.common_breaks.spec import CommonBreaksSpec

ANALYSIS = Analysis(
    name="common_breaks",
    question="Did they change together?",
    spec=CommonBreaksSpec,
    result=CommonBreaksResult,
    warm_up=(
        {
            "series": [{"catalog": "hadcrut5-global"}, {"catalog": "forcing-ghg"}],
            "start": "1960",
            "breaks": [2, 2],
            "version": 2,
            "draws": 9,
        },
    ),
)
