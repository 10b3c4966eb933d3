"""A result in a console and in a notebook: the answer, and no more than a screen."""

import textwrap
from collections.abc import Callable
from html import escape

from trendbreak.presentation import words
from trendbreak.presentation.table import Table
from trendbreak.presentation.view import View, headline_of
from trendbreak.result_data import ResultData

_MOST_CAUTIONS = 3
_MOST_ROWS = 15
_WIDTH = 88


def summary_text(result: ResultData) -> str:
    cautions = _cautions(result)[:_MOST_CAUTIONS]
    lines = [
        textwrap.shorten(headline_of(result), 500, placeholder=" …"),
        *(textwrap.shorten(f"Caution: {one}", 250, placeholder=" …") for one in cautions),
    ]
    more = len(result.warnings) - len(cautions)
    lines.append(
        f"See .verdict, {f'.warnings ({more} more), ' * bool(more)}.figure() and .to_frame()."
    )
    title = f"{type(result).__name__}{_sample(result)}"
    return "\n".join(
        [title, *(textwrap.indent(textwrap.fill(line, _WIDTH), "  ") for line in lines)]
    )


def show(result: ResultData, view: Callable[[], View]) -> None:
    """In IPython. The figure is drawn by whichever renderer Plotly has chosen for this notebook."""
    from IPython import get_ipython
    from IPython.display import display

    text = summary_text(result)
    if not hasattr(get_ipython(), "kernel"):  # a terminal, where Plotly would open a browser
        display({"text/plain": text}, raw=True)
        return
    shown = view()
    display({"text/html": _html_above(result), "text/plain": text}, raw=True)
    for chart in shown.charts[:1]:
        display(chart.to_plotly()._repr_mimebundle_(), raw=True)
    display({"text/html": _html_below(result, shown)}, raw=True)


def whole_html(result: ResultData, view: View) -> str:
    """For any other notebook. It holds Plotly's library, and so needs no network."""
    figures = (chart.to_plotly().to_html(full_html=False) for chart in view.charts[:1])
    return "".join([_html_above(result), *figures, _html_below(result, view)])


def _html_above(result: ResultData) -> str:
    """What stands above the figure."""
    cautions = "".join(f"<p><b>Caution:</b> {escape(one)}</p>" for one in _cautions(result))
    return f"<p><strong>{escape(headline_of(result))}</strong></p>{cautions}"


def _html_below(result: ResultData, view: View) -> str:
    """The figure's caption, the main table, and the rest of the answer folded away."""
    cautions = _cautions(result)
    notes = "".join(f"<li>{escape(one)}</li>" for one in result.warnings if one not in cautions)
    return "".join(
        [
            *(f"<p><small>{escape(chart.caption)}</small></p>" for chart in view.charts[:1]),
            *map(_table, view.tables[:1]),
            f"<details><summary>The full answer</summary><p>{escape(result.verdict)}</p>",
            f"<ul>{notes}</ul></details>",
        ]
    )


def _cautions(result: ResultData) -> list[str]:
    return [one.text for one in result.advice if one.severity == "caution"]


def _sample(result: ResultData) -> str:
    sample = result.sample
    if not sample.observations:
        return ""
    return f": {words.span(sample.start, sample.end, sample)}, {sample.observations:,} observations"


def _table(table: Table) -> str:
    sides = ["right" if numeric else "left" for numeric in table.numeric]

    def row(tag: str, cells: list[str]) -> str:
        pairs = zip(sides, cells, strict=True)
        inner = (f'<{tag} style="text-align:{side}">{escape(text)}</{tag}>' for side, text in pairs)
        return f"<tr>{''.join(inner)}</tr>"

    body = "".join(row("td", cells) for cells in table.shown_rows[:_MOST_ROWS])
    hidden = len(table.rows) - _MOST_ROWS
    note = f"{hidden:,} more rows are not shown. " * (hidden > 0) + table.note
    return (
        f"<p><b>{escape(table.title)}</b></p><table><thead>{row('th', list(table.columns))}</thead>"
        f"<tbody>{body}</tbody></table><p><small>{escape(note)}</small></p>"
    )
