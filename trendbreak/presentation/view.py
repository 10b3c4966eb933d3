"""All that a presenter makes of a result. A page and a report show the same view."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from trendbreak.presentation.chart import Chart
from trendbreak.presentation.table import Table
from trendbreak.result_data import ResultData


@dataclass(frozen=True)
class Account:
    """A short account of a method. Formulas are Unicode, with `_{sub}` and `^{super}` scripts.

    `citation` has a line for each reference.
    """

    paragraphs: Sequence[str]
    formulas: Sequence[str]
    citation: str


@dataclass(frozen=True)
class View:
    """The first chart is the main figure. The others follow the tables, unless `charts_first`.

    `methods` says what was done, in a sentence or two for a paper's methods section. The data, the
    noise, the level and the settings are added around it: see `presentation.methods`.
    """

    charts: Sequence[Chart]
    tables: Sequence[Table]
    account: Account
    charts_first: bool = False
    methods: str = ""


def view_of(
    result: ResultData,
    charts: Sequence[Chart | None],
    tables: Sequence[Table | None],
    account: Account,
    methods: str = "",
) -> View:
    """Leave out the parts that are None, and credit the data under each chart."""
    drawn = [chart for chart in charts if chart is not None]
    credits = (series.source.split("; ") for series in result.provenance.series if series.source)
    sources = dict.fromkeys(source for credit in credits for source in credit)
    for chart in drawn:
        chart.source = chart.source or (f"Source: {'; '.join(sources)}" if sources else "")
    return View(drawn, [table for table in tables if table is not None], account, methods=methods)


def headline_of(result: ResultData) -> str:
    """The first sentence of the verdict stands in where a result has no headline."""
    return result.headline or re.split(r"(?<=[.?])\s+(?=[A-Z“])", result.verdict)[0]


def formula_parts(formula: str) -> list[tuple[str, str]]:
    """A formula as (HTML tag, text) pairs, where the tag is span, sub or sup."""
    tags = {"_{": "sub", "^{": "sup"}
    pieces = filter(None, re.split(r"([_^]\{[^}]*\})", formula))
    return [(tags[p[:2]], p[2:-1]) if p[:2] in tags else ("span", p) for p in pieces]
