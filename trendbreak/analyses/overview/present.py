"""The view of an `overview` result."""

from dataclasses import replace

from trendbreak.analyses.overview import charts, tables
from trendbreak.analyses.overview.result import OverviewResult
from trendbreak.presentation.citations import KIM_OKA_ESTRADA_PERRON
from trendbreak.presentation.noise import SLOW_NOISE_ACCOUNT, paths_chart
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[],
    paragraphs=[
        "Five shapes are fitted by least squares: flat, one line, lines that bend, one slope whose "
        "level jumps, and a smooth curve with as many parameters as the bends. The tests for bends "
        "and for jumps run on the same simulated series, and the smaller p-value is judged against "
        "their smaller ones. That allows for having tried both.",
        "If a straight line survives, the answer is a line, or flat where the slope's interval "
        "holds 0. If not, the changing shape with the least BIC is named. The curve stands in for "
        "the bends where it fits about as well, since a date then means little.",
        SLOW_NOISE_ACCOUNT,
    ],
    citation=KIM_OKA_ESTRADA_PERRON,
)


def present(result: OverviewResult) -> View:
    view = view_of(
        result,
        [charts.shape(result), charts.triangle(result), paths_chart(result, result.slow_noise)],
        [
            tables.rates(result),
            tables.shapes(result),
            tables.classical(result),
            tables.other_pages(result),
        ],
        ACCOUNT,
        "We compared a constant, a line, joined lines (Kim et al. 2017), jumps and a natural "
        "spline. A joint bootstrap test for bends and jumps had to reject a line before BIC chose "
        "among the others.",
    )
    return replace(view, charts_first=True)
