"""The papers' own grids, on whichever of their series are at hand."""

from collections.abc import Iterable

from analytics.errors import InputError
from analytics.periods import Frequency
from pages.parts.examples import Example
from pages.parts.grids import GLOBAL_RECORDS
from pages.parts.site import SpecDict, Visit
from trendbreak.sources import catalog
from trendbreak.sources.load import load_series
from trendbreak.specs.series import SeriesSpec
from trendbreak.web import visitor

HADCRUT = {"catalog": "hadcrut5-global"}
FORCINGS = [{"catalog": "forcing-ghg"}, {"catalog": "forcing-total-no-volcanoes"}]
_HEMISPHERES = ("hadcrut5-nh", "hadcrut5-sh", "gistemp-nh", "gistemp-sh")


def hiatus_windows(series: SpecDict = HADCRUT) -> Example:
    base = {"analysis": "extra_break", "series": [series], "breaks": [0]}
    vary = {
        "start": ["1965", "1970", "1975", "1980", "1985"],
        "end": ["2008", "2010", "2012", "2014", "2016", "2018"],
    }
    base |= {"start": "1970", "end": "2014"}
    return Example("Hiatus: start × end year", _sweep(base, vary))


def presets(visit: Visit) -> list[Example]:
    own = _annual(visit.series)
    records = _at_hand([*GLOBAL_RECORDS, *_HEMISPHERES])
    temperatures = [*records, *([own] if own and own not in [*records, *FORCINGS] else [])]
    modes = _at_hand(["amo", "nao"])
    modes = modes if len(modes) == 2 else _at_hand(["soi"])
    filters = [None, [{"step": "filter", "modes": modes}]]

    def kim(title: str, analysis: str, start: str, end: str, **settings: object) -> Example:
        base = {"analysis": analysis, "series": [HADCRUT, FORCINGS[0]], "start": start, "end": end}
        base["noise"] = "short"  # these rerun the paper
        vary = {"series.0": temperatures, "series.0.steps": filters, "series.1": FORCINGS}
        return Example(title, _sweep(base | settings, vary))

    return [
        hiatus_windows(own or HADCRUT),
        kim("Common breaks, 1900–1992", "common_breaks", "1900", "1992", breaks=[1, 1], trim=0.05),
        kim("Common breaks, 1963–2014", "common_breaks", "1963", "2014", breaks=[1, 1]),
        kim("A hiatus, given forcing", "extra_break", "1963", "2014", breaks=[0, 1], equation=0),
        _ratios(records[: len(GLOBAL_RECORDS)]),
    ]


def _ratios(surfaces: list[SpecDict]) -> Example:
    """Troposphere against surface once a satellite record is here, and until then land."""
    satellites = [
        one | {"steps": [{"step": "annual_mean"}]} for one in _at_hand(["uah-tlt", "rss-tlt"])
    ]
    numerators = satellites or _at_hand(["noaa-land", "noaa-ocean"])
    base = {
        "analysis": "trend_ratio",
        "numerator": numerators[0],
        "denominator": surfaces[0],
        "start": "1979",
        "end": "2014",
        "null_ratio": 1.2 if satellites else 1,
    }
    vary = {"numerator": numerators, "denominator": surfaces, "end": ["1998", "2008", "2014"]}
    return Example("Ratios of trends", _sweep(base, vary))


def _sweep(base: object, vary: object) -> SpecDict:
    return {"analysis": "sweep", "base": base, "vary": vary}


def _at_hand(names: Iterable[str]) -> list[SpecDict]:
    return [reference for name in names if (reference := catalog.reference(name, visitor()))]


def _annual(series: SpecDict | None) -> SpecDict | None:
    """The series in use, if it is annual or can be made so and covers the hiatus."""
    try:
        loaded = load_series(SeriesSpec.model_validate(series)) if series else None
    except (InputError, ValueError):
        return None
    if series is None or loaded is None or loaded.start.year > 1985 or loaded.end.year < 2008:
        return None
    if loaded.frequency is Frequency.ANNUAL:
        return series
    # As a mean of one, so that a grid's own steps come after the averaging and keep it.
    averaged = series | {"steps": [*(series.get("steps") or []), {"step": "annual_mean"}]}
    return {"mean_of": [averaged], "name": loaded.name}
