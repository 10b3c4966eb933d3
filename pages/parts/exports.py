"""Downloads of a finished job. Their names come from the analysis, never from users' text."""

import json
from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response, abort

from pages.parts.site import address
from trendbreak.analyses.trend_map.result import TrendMapResult
from trendbreak.documents.report import html_report
from trendbreak.documents.script import python_lines
from trendbreak.jobs import jobs
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.table import Table
from trendbreak.results import Result

routes = Blueprint("export", __name__)


def export_link(label: str, job: str, name: str, style: str | None = None) -> Component:
    return html.A(label, href=address(f"/export/{job}/{name}"), download="", className=style)


@routes.get("/<job>/result.json")
def result_json(job: str) -> Response:
    result = stored_result(job)
    return _file(result, "result.json", json.dumps(result.to_dict(), indent=2), "application/json")


@routes.get("/<job>/report.html")
def report(job: str) -> Response:
    result = stored_result(job)
    return _file(result, "report.html", html_report(result), "text/html")


@routes.get("/<job>/analysis.py")
def python(job: str) -> Response:
    result = stored_result(job)
    return _file(result, "analysis.py", python_lines(result.spec), "text/x-python")


@routes.get("/<job>/maps.nc")
def netcdf(job: str) -> Response:
    if not isinstance(result := stored_result(job), TrendMapResult):
        abort(404, "This result holds no maps.")
    return _file(result, "maps.nc", result.to_netcdf(), "application/x-netcdf")


@routes.get("/<job>/table/<key>.csv")
def table_csv(job: str, key: str) -> Response:
    result = stored_result(job)
    return _csv(result, result.view().tables, key, "table")


@routes.get("/<job>/figure/<key>.csv")
def figure_csv(job: str, key: str) -> Response:
    result = stored_result(job)
    return _csv(result, result.view().charts, key, "figure")


def stored_result(job: str) -> Result:
    stored = jobs().result(job)
    if stored is None or "spec" not in stored:
        abort(404, "This result is no longer stored. Reload its page to compute it again.")
    return Result.from_dict(stored)


def _csv(result: Result, parts: Iterable[Table | Chart], key: str, kind: str) -> Response:
    part = next((part for part in parts if part.key == key), None)
    if part is None:
        abort(404, f"This result has no such {kind}.")
    # The byte-order mark makes Excel read °C and the like correctly.
    return _file(result, f"{key}-{kind}.csv", "\ufeff" + part.to_csv(), "text/csv")


def _file(result: Result, name: str, content: str | bytes, mimetype: str) -> Response:
    response = Response(content, mimetype=mimetype)
    filename = f"trendbreak-{result.spec['analysis']}-{name}"
    response.headers.set("Content-Disposition", "attachment", filename=filename)
    return response
