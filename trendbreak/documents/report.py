"""A result as one self-contained HTML file."""

import jinja2
from plotly.offline import get_plotlyjs

from trendbreak.analyses import find_analysis
from trendbreak.documents.script import python_lines
from trendbreak.presentation.chart_layout import PLOTLY_CONFIG
from trendbreak.presentation.methods import methods_text
from trendbreak.presentation.view import formula_parts, headline_of
from trendbreak.results import Result

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("trendbreak.documents"), autoescape=True
)


def html_report(result: Result) -> str:
    view = result.view()
    return _TEMPLATES.get_template("report.html").render(
        question=find_analysis(result.spec["analysis"]).question,
        result=result,
        view=view,
        headline=headline_of(result),
        methods=methods_text(result, view),
        formula_parts=formula_parts,
        python=python_lines(result.spec),
        plotly_js=get_plotlyjs(),
        config=PLOTLY_CONFIG | {"responsive": True},
    )
