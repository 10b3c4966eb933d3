"""A result as one self-contained HTML file, and as the Python that reproduces it."""

import pprint
from typing import Any

import jinja2
from plotly.offline import get_plotlyjs

from trendbreak.analyses import find_analysis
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


def python_lines(spec: dict[str, Any]) -> str:
    literal = pprint.pformat(spec, width=92, sort_dicts=False, compact=True)
    lines = ["import trendbreak", ""]
    if "'upload':" in literal:
        lines.append("# On another machine, replace each 'upload' by 'file' and the file's path.")
    lines += [
        "spec = " + literal.replace("\n", "\n" + " " * len("spec = ")),
        "result = trendbreak.run(spec)",
        "print(result.headline)",
        "print(result.verdict)",
        "figure = result.figure()",
    ]
    return "\n".join(lines) + "\n"
