"""The line that keeps a series in view: its source, column, steps and period."""

from contextlib import suppress

from dash import dcc, html
from dash.development.base_component import Component

from analytics.errors import InputError
from analytics.preparation import window
from analytics.series import Series
from pages.parts.site import SpecDict, address
from pages.parts.working import WorkingSeries, series_in, subject, whole_sample
from trendbreak.presentation import words
from trendbreak.presentation.labels import series_label, step_labels
from trendbreak.sources.load import load_series, parse_series, upload_columns
from trendbreak.storage import uploads


def working_strip(working: WorkingSeries | None) -> Component | None:
    """For a page that reads no series itself."""
    if working is None:
        return None
    whole = None
    with suppress(InputError):
        whole = load_series(parse_series(working.series)).without_missing_ends()
    facts = [
        *_names(working.series),
        *step_labels(working.series),
        period_text(whole, working.period),
    ]
    return _strip("Your series", facts, _change_link())


def page_strip(path: str, spec: SpecDict, working: WorkingSeries | None) -> Component | None:
    """The series that a page shows, and the way back to the working series if it is another."""
    named = list(series_in(spec).values())
    if not named:
        return working_strip(working)
    is_working = working is not None and working.is_among(spec)
    brought = working.series if working and is_working else named[0]
    steps = step_labels(brought)
    if is_working and brought not in named:
        steps.append("averaged on this page only")
    facts = [*_names(brought), *steps, period_text(whole_sample(subject(spec)), subject(spec))]
    if working and working.is_own and not working.is_shown_by(spec):
        back = dcc.Link(f"Back to your series, {_names(working.series)[0]}", href=address(path))
        return _strip("Example", facts, back)
    return _strip("Your series" if working and working.is_own else "Example", facts, _change_link())


def _strip(title: str, facts: list[str], link: Component) -> Component:
    name, *others = filter(None, facts)
    shown: list[Component | str] = [html.Strong(name), "".join(f" · {fact}" for fact in others)]
    return html.Div(
        [html.Span(title, className="strip-title"), html.Span(shown), link],
        className="series-strip",
    )


def _change_link() -> Component:
    return dcc.Link("Choose another", href=address("/data"))


def _names(series: SpecDict) -> list[str]:
    if "upload" in series:
        with suppress(InputError):
            file = uploads.name_of(series["upload"])
            column = series.get("column") or next(iter(upload_columns(series)), None)
            is_named = column and not column.startswith("column ")
            return [series.get("name") or file, f"column “{column}”" if is_named else column or ""]
    return [series_label(series)]


def period_text(whole: Series | None, period: SpecDict) -> str:
    start, end = period.get("start"), period.get("end")
    with suppress(InputError):
        if whole is not None and len(sample := window(whole, start, end)):
            return words.span(sample.date(1), sample.date(len(sample)), sample)
    return f"{start or '…'} to {end or '…'}" if start or end else ""
