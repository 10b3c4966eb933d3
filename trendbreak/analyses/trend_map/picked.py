"""The series at a point or in a box of a map, with the same fit and test as a cell's."""

import numpy as np

from analytics.errors import InputError
from analytics.maps.cells import analyse_cells
from analytics.maps.geometry import CellCentres
from analytics.maps.outcomes import LEAST_YEARS, STATISTICS, CellRules, CellStatus
from trendbreak.analyses.trend_map.result import PickedFit, TrendMapResult
from trendbreak.analyses.trend_map.spec import TrendMapSpec
from trendbreak.fields.places import point_text, region_text
from trendbreak.inputs import with_nulls
from trendbreak.results import Advice, SeriesData, caution, note
from trendbreak.sources.load import load_series
from trendbreak.specs.series import SeriesSpec


def with_picked(result: TrendMapResult, spec: TrendMapSpec, picked: SeriesSpec) -> TrendMapResult:
    """A place with nothing to show costs a caution, and not the map."""
    try:
        data, fit, advice = _fitted(result, spec, picked)
    except InputError as error:
        data, fit = [], None
        advice = [caution(str(error), "Clear the place", {"point": None, "box": None})]
    advice = [*result.advice, *(one for one in advice if one.text not in result.warnings)]
    warnings = [one.text for one in advice]
    return result.model_copy(
        update={"data": data, "picked": fit, "advice": advice, "warnings": warnings}
    )


def _fitted(
    result: TrendMapResult, spec: TrendMapSpec, picked: SeriesSpec
) -> tuple[list[SeriesData], PickedFit, list[Advice]]:
    series, years = load_series(picked), result.sample.times
    values = np.full(len(years), np.nan)
    values[np.isin(years, series.years)] = series.values[np.isin(series.years, years)]
    rules = CellRules(int(years[0]), spec.trim, spec.level, LEAST_YEARS, spec.draws, spec.seed)
    fit = dict(zip(STATISTICS, analyse_cells(values[:, None], rules)[:, 0].tolist(), strict=True))
    place, found = _place(result, spec)
    if fit["status"] != CellStatus.ANALYSED:
        is_constant = fit["status"] == CellStatus.CONSTANT
        lack = "is constant" if is_constant else f"has fewer than {LEAST_YEARS} years"
        raise InputError(f"The series of {place} {lack}, so it has no fit. Choose another place.")
    data = SeriesData(name=series.name, units=series.units, logged=False, values=with_nulls(values))
    shown = PickedFit(
        place=place,
        interval=(fit["slope"] - fit["margin"], fit["slope"] + fit["margin"]),
        found=found,
        **{name: fit[name] for name in PickedFit.model_fields if name in fit},
    )
    return [data], shown, [note(text) for text in series.notes]


def _place(result: TrendMapResult, spec: TrendMapSpec) -> tuple[str, bool | None]:
    if spec.point is None:
        assert spec.box is not None
        return f"the mean of {region_text(spec.box)}", None
    centres, cells = result.grid.centres, result.cells
    cell = centres.nearest(spec.point.lat, spec.point.lon)
    is_mapped = spec.region is None or _is_within(spec)
    if cell is None or not is_mapped or not cells.analysed[cell]:
        return f"the cell near {point_text(spec.point.lat, spec.point.lon)}", None
    found = cells.on_grid(cells.finds("p_break", spec.false_discovery_rate))[cell]
    return f"the cell at {point_text(centres.lat[cell], centres.lon[cell])}", bool(found)


def _is_within(spec: TrendMapSpec) -> bool:
    assert spec.point is not None
    assert spec.region is not None
    lat, lon = np.array([[[spec.point.lat]], [[spec.point.lon]]])
    return bool(CellCentres(lat, lon, np.ones((1, 1))).within(spec.region.lat, spec.region.lon))
