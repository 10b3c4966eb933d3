"""A spec's eruption list, and what it makes of the coolings that were found."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from analytics.arrays import Ints
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from analytics.saturation.known_dates import agreement, coincidence_p_value, superposed_epochs
from analytics.series import Series
from trendbreak.analyses.saturation.result import Agreement, Comparison, Epochs, ListedEruption
from trendbreak.analyses.saturation.spec import MOST_ERUPTIONS, EruptionsSpec, SaturationSpec
from trendbreak.sources.eruptions import ice_cores, smithsonian
from trendbreak.sources.files import read_file, read_upload
from trendbreak.specs.reading import ReadOptions

YEARS_BEFORE, YEARS_AFTER = 5, 10


class Known(NamedTuple):
    year: int
    name: str = ""
    size: float | None = None
    month: int | None = None


@dataclass(frozen=True)
class KnownEruptions:
    title: str
    eruptions: list[Known]
    size_name: str = "Size"
    source: str = ""
    note: str = ""

    def likeliest(self, year: int, tolerance: int) -> Known | None:
        """The largest within reach, where one that came first beats any that came after."""
        near = [one for one in self.eruptions if abs(one.year - year) <= tolerance]
        return max(
            near,
            key=lambda one: (one.year <= year, one.size or 0, -abs(one.year - year)),
            default=None,
        )

    def positions(self, series: Series) -> Ints:
        """An eruption without a month is put at the start of its year."""
        months = (Period.of(one.year, one.month or 1, Frequency.MONTHLY) for one in self.eruptions)
        ordinals = [month.first(series.frequency).ordinal for month in months]
        return np.unique(np.array(ordinals, dtype=np.int64)) - series.start.ordinal


def known_eruptions(spec: EruptionsSpec, first_year: int, last_year: int) -> KnownEruptions:
    """Those within the years searched that reach the size threshold."""
    try:
        whole = _whole_list(spec)
    except InputError as error:
        raise InputError(str(error), "eruptions") from error
    eruptions = sorted(dict.fromkeys(whole.eruptions), key=lambda one: one.year)
    if (least := spec.min_size) is not None:
        if all(one.size is None for one in eruptions):
            raise InputError(
                "This eruption list has no sizes. Leave the smallest size empty.",
                "eruptions.min_size",
            )
        eruptions = [one for one in eruptions if one.size is not None and one.size >= least]
        whole = replace(whole, title=f"{whole.title}, those of size {least:g} or more")
    return replace(whole, eruptions=[e for e in eruptions if first_year <= e.year <= last_year])


def _whole_list(spec: EruptionsSpec) -> KnownEruptions:
    if spec.years is not None:
        return KnownEruptions("The years given", [Known(year) for year in spec.years])
    if spec.catalog is None:
        return KnownEruptions("Your eruption list", _from_file(spec))
    if spec.catalog == "smithsonian":
        bundled = smithsonian()
        known = [Known(e.year, e.volcano or "", e.vei, e.month) for e in bundled.eruptions]
        return KnownEruptions(bundled.title, known, "VEI", bundled.citation, bundled.note)
    bundled, northern = ice_cores(), spec.catalog == "ice_cores_northern"
    known = [
        Known(one.year, one.volcano or "", load)
        for one in bundled.eruptions
        if (load := one.northern_sulphate if northern else one.sulphate)
    ]
    title = bundled.title + " in the Northern Hemisphere" * northern
    return KnownEruptions(title, known, "Sulphate (Tg)", bundled.citation, bundled.note)


def _from_file(spec: EruptionsSpec) -> list[Known]:
    options = (spec.read or ReadOptions()).model_copy(update={"layout": "events"})
    if spec.file is not None:
        events = read_file(Path(spec.file), options).events
    else:
        events = read_upload(spec.upload or "", options).events
    if not 0 < len(events) <= MOST_ERUPTIONS:
        raise InputError(
            f"The file lists {len(events):,} eruptions, and it may list 1 to {MOST_ERUPTIONS:,}. "
            "Give a column of years, with sizes and names if you have them."
        )
    return [Known(event.year, event.name, event.size) for event in events]


def compare(
    spec: SaturationSpec,
    series: Series,
    known: KnownEruptions,
    coolings: list[int],
    lags: int | None = None,
) -> Comparison:
    """`coolings` are positions in the series. Distances are in calendar years."""
    years = (series.start.ordinal + np.arange(len(series))) // series.frequency
    searched = years[spec.least_lags if lags is None else lags :]
    found, listed = years[coolings], np.array([one.year for one in known.eruptions], dtype=np.int64)

    def cooling_after(year: int) -> str | None:
        gaps = np.abs(found - year - 0.25)  # of two that are equally near, the later
        if not coolings or abs(found[gaps.argmin()] - year) > spec.tolerance:
            return None
        return series.date(coolings[gaps.argmin()] + 1)

    eruptions = [
        ListedEruption(year=one.year, name=one.name, size=one.size, cooling=cooling_after(one.year))
        for one in known.eruptions
    ]
    return Comparison(
        title=known.title,
        source=known.source,
        size_name=known.size_name,
        eruptions=eruptions,
        agreement=[
            Agreement(tolerance=reach, **vars(agreement(found, listed, searched, reach)))
            for reach in range(4)
        ],
        missed=[one.year for one in eruptions if one.cooling is None],
        unexplained=[
            series.date(position + 1)
            for position in coolings
            if known.likeliest(years[position], spec.tolerance) is None
        ],
        epochs=_epochs(spec, series, known),
        p_value=coincidence_p_value(found, listed, searched, spec.tolerance),
    )


def _epochs(spec: SaturationSpec, series: Series, known: KnownEruptions) -> Epochs | None:
    before, after = YEARS_BEFORE * series.frequency, YEARS_AFTER * series.frequency
    composite = superposed_epochs(
        series.values, known.positions(series), before, after, spec.level, spec.draws, spec.seed
    )
    if composite is None:
        return None
    low, high = (None, None) if composite.chance_band is None else composite.chance_band.tolist()
    return Epochs(
        eruptions=composite.count,
        lags=composite.lags.tolist(),
        mean=composite.mean.tolist(),
        deviation=composite.deviation.tolist(),
        chance_low=low,
        chance_high=high,
    )
