"""Which series? The catalogue, one's own files, and the steps that prepare a series."""

from dash.development.base_component import Component

from analytics.errors import InputError
from pages.data_parts import browse, editor
from pages.parts.examples import Example
from pages.parts.site import Page, SpecDict, Visit
from trendbreak.sources import catalog
from trendbreak.sources.load import parse_series
from trendbreak.specs.parse import decode_spec, parse_spec
from trendbreak.web import visitor


def layout(visit: Visit) -> Component:
    try:
        series, example = _linked_series(visit), _linked_example(visit)
    except InputError as error:
        return browse.layout(visit.series, f"This link is broken. {error}")
    return browse.layout(visit.series) if series is None else editor.layout(series, example)


def _linked_series(visit: Visit) -> SpecDict | None:
    if "series" in visit.query:
        return parse_series(decode_spec(visit.query["series"])).model_dump(mode="json")
    if (id := visit.query.get("entry")) is not None:
        return catalog.reference(id, visitor()) or {"catalog": id}
    return None


def _linked_example(visit: Visit) -> SpecDict | None:
    if "example" not in visit.query:
        return None
    linked = decode_spec(visit.query["example"])
    parse_spec(linked)
    Example("", linked).resolved()  # refuses an id that the catalogue lacks
    return linked


PAGE = Page("/data", "Data", 5, layout)
