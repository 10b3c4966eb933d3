"""What is shown of a series: its plot, what was understood, and where it can go next."""

from dash import dcc, html
from dash.development.base_component import Component

from analytics.errors import InputError
from analytics.series import Series
from pages.data_parts import charts
from pages.data_parts.controls import LAYOUTS, TIME_KINDS
from pages.data_parts.description import described
from pages.data_parts.entry import entry_card
from pages.data_parts.facts import facts
from pages.data_parts.inspection import Inspection
from pages.parts.analysis import completed, is_valid
from pages.parts.cards import chart_card, table_card
from pages.parts.markup import data
from pages.parts.site import SpecDict, address_of
from pages.parts.workbench import ANALYSIS_PAGES
from trendbreak.presentation import words
from trendbreak.sources.excerpts import excerpt_of
from trendbreak.sources.readers import Reading
from trendbreak.storage import uploads, usage


def preview(series: SpecDict, found: Inspection) -> list[Component | None]:
    prepared, reading = found.prepared, found.reading
    digest = series.get("upload") or series.get("stand_in")
    file = _file_card(digest, found) if digest else None
    about = entry_card(found.entry, series) if found.entry else None
    if prepared:
        filters = [
            card
            for one in prepared.filters
            for card in (chart_card(charts.filter_chart(one)), table_card(charts.filter_table(one)))
        ]
        plot = chart_card(charts.series_chart(prepared.series))
        onward = None if found.problem else _questions(series)
        return [_summary(prepared.series, found), plot, file, onward, *filters, about]
    if reading and reading.events and "upload" in series:
        plot = chart_card(charts.events_chart(reading.events))
        table = table_card(charts.events_table(reading.events))
        return [_events_summary(series, reading), plot, file, table]
    return [file, about]


def _summary(series: Series, found: Inspection) -> Component:
    summary = described(series)
    notes = list(series.notes)
    if series.times is not None or series.observations < len(series):
        notes.append(
            "The trend takes this series as it is. A method that needs regular, complete values "
            "will offer a way to make them."
        )
    if found.problem:
        notes.append("This is the series as it stands before the step that failed.")
    downloads = {"csv": "Download as CSV"}
    if found.prepared and found.prepared.filters:
        downloads["filter csv"] = "The filter's parts as CSV"
    buttons = [
        html.Button("Copy link", className="quiet-button", **data(copy_link="")),
        *(
            html.Button(label, className="quiet-button", **data(action=action))
            for action, label in downloads.items()
        ),
    ]
    return html.Section(
        [facts(summary), _notes(notes), html.Div(buttons, className="button-row")],
        className="card verdict-card",
        id="series-summary",
    )


def _events_summary(series: SpecDict, reading: Reading) -> Component:
    years = [event.year for event in reading.events]
    sentence = (
        f"This file is a list of {words.plural(len(years), 'event')}, from {min(years)} to "
        f"{max(years)}. If it is meant as a series, change its layout in the settings."
    )
    eruptions = {key: series[key] for key in ("upload", "read") if key in series}
    spec = ANALYSIS_PAGES["/volcanoes"].examples[0].spec | {"eruptions": eruptions}
    use = dcc.Link("Use it as the eruption list", href=address_of(spec), className="quiet-button")
    body = [html.P(sentence, className="verdict"), html.Div(use, className="button-row")]
    return html.Section(body, className="card verdict-card")


def _notes(notes: list[str]) -> Component | None:
    items = [html.Li(note) for note in dict.fromkeys(notes)]
    return html.Ul(items, className="warnings") if items else None


def _file_card(digest: str, found: Inspection) -> Component | None:
    understood = found.reading.understood if found.reading else None
    line = (found.problem and found.problem.line) or 1
    try:
        name = uploads.name_of(digest)
        excerpt = excerpt_of(digest, understood.encoding if understood else None, line)
    except InputError:  # the problem above says so
        return None
    usage.note("uploads", digest)
    lines = html.Details(
        [html.Summary("The file as it was sent"), html.Pre(excerpt, tabIndex=0)],
        open=understood is None,
        className="fold",
    )
    if understood is None and not excerpt:
        return None
    heading = html.H2(f"What was understood of {name}" if understood else name)
    return html.Section(
        [
            heading,
            *(_understood(found.reading) if found.reading else []),
            lines if excerpt else None,
        ],
        className="card",
        id="understood",
    )


def _understood(reading: Reading) -> list[Component]:
    found = reading.understood
    _, *remarks = reading.notes  # the first sums up the facts below
    codes = [f"{code or 'empty'} ({count:,})" for code, count in found.missing.items()]
    named = facts(
        {
            "Table": len(found.tables) > 1 and f"{found.table} (one of {len(found.tables)})",
            "Layout": LAYOUTS.get(found.layout),
            "Time column": found.time_column or "None",
            "Time written as": found.time_column and TIME_KINDS.get(found.time_kind),
            "Frequency": found.frequency.adjective.title()
            if found.frequency
            else bool(reading.columns) and "Irregular",
            "Main series": reading.main,
            "Span": found.span[0] and " to ".join(found.span),
            "Units": found.units or "Not stated",
            "Multiplied by": found.scale != 1 and f"{found.scale:g}",
            "Read as missing": ", ".join(codes) or "None",
            "Lines skipped": f"{found.lines_skipped:,}",
            "Header rows": f"{found.header_rows}",
            "Separator": found.separator and found.separator.title(),
            "Decimal mark": found.separator and found.decimal.title(),
            "Encoding": found.encoding,
        }
    )
    return [named, html.Ul([html.Li(remark) for remark in remarks], className="remarks")]


def _questions(series: SpecDict) -> Component:
    links = [
        dcc.Link(page.question, href=address_of(completed(spec)), className="quiet-button")
        for page in sorted(ANALYSIS_PAGES.values(), key=lambda page: page.order)
        if is_valid(spec := page.started_with(series) or {})
    ]
    return html.Section(
        [html.H2("Ask a question of it"), html.Div(links, className="button-row")], className="card"
    )
