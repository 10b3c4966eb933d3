"""What stands below an answer. A page fetches it once the main figure is drawn."""

from dash import html
from dash.development.base_component import Component
from flask import Response
from plotly.io.json import to_json_plotly

from pages.parts.cards import chart_card, table_card
from pages.parts.exports import export_link, routes, stored_result
from pages.parts.markup import data
from pages.parts.site import address
from trendbreak.documents.script import python_lines
from trendbreak.presentation.methods import methods_text
from trendbreak.presentation.view import Account, View, formula_parts
from trendbreak.results import Result
from trendbreak.web import cache


def details_address(job: str) -> str:
    return address(f"/export/{job}/details.json")


@routes.get("/<job>/details.json")
def details_json(job: str) -> Response:
    key = f"details/{job}"
    if (drawn := cache.get(key)) is None:
        result = stored_result(job)
        drawn = to_json_plotly(details(result, result.view(), job))
        cache.set(key, drawn)
    return Response(drawn, mimetype="application/json")


def details(result: Result, view: View, job: str | None) -> list[Component | None]:
    tables = [table_card(table, job) for table in view.tables]
    others = [chart_card(chart, job) for chart in view.charts[1:]]
    charts = [html.Div(others, className="chart-grid")]
    return [
        *(charts + tables if view.charts_first else tables + charts),
        _account(view.account),
        _downloads(result, view, job) if job else None,
    ]


def _account(account: Account) -> Component:
    formulas = [
        html.P(
            [getattr(html, tag.title())(text) for tag, text in formula_parts(formula)],
            className="formula",
        )
        for formula in account.formulas
    ]
    paragraphs = [html.P(paragraph) for paragraph in account.paragraphs]
    cited = [html.P(line, className="caption") for line in account.citation.splitlines()]
    return html.Section([html.H2("Method"), *formulas, *paragraphs, *cited], className="card")


def _downloads(result: Result, view: View, job: str) -> Component:
    files = {"HTML report": "report.html", "JSON result": "result.json", "Python": "analysis.py"}
    links = [export_link(label, job, name, "quiet-button") for label, name in files.items()]
    code = html.Pre(python_lines(result.spec), tabIndex=0)
    return html.Section(
        [
            html.H2("Take it with you"),
            html.Div(links, className="button-row"),
            _methods(result, view),
            html.Details([html.Summary("The Python that reproduces it"), code], className="fold"),
        ],
        className="card",
    )


def _methods(result: Result, view: View) -> Component | None:
    if (text := methods_text(result, view)) is None:
        return None
    references = [html.P(reference, className="caption") for reference in text.references]
    return html.Details(
        [
            html.Summary("A paragraph for your methods section"),
            html.Blockquote([html.P(text.paragraph), *references]),
            html.Button("Copy the text", className="quiet-button", **data(copy=str(text))),
        ],
        className="fold",
    )
