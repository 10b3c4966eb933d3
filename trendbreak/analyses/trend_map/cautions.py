"""What a reader of a map should know, and what to do about it."""

from collections.abc import Iterator

import numpy as np

from analytics.arrays import Floats
from analytics.trimming import shortest_regime
from trendbreak.analyses.trend_map.result import MappedCells
from trendbreak.analyses.trend_map.spec import TrendMapSpec
from trendbreak.analyses.trend_map.summary import share_of, share_text
from trendbreak.results import Advice, Sample, caution, note

_WELL_COVERED = 0.7
_BEYOND_SLOW_NOISE = 0.8
_SHORT_RECORD = 40
_LEANING = 0.1
_LITTLE_TRIMMING = 0.02
# Shares of the area from which something is worth a word.
_SOME = 0.1
_MUCH = 0.25


def advice_on(
    spec: TrendMapSpec, sample: Sample, cells: MappedCells, area: Floats
) -> Iterator[Advice]:
    found = cells.finds("p_break", spec.false_discovery_rate)
    if (patchy := share_of(area, cells["years"] < _WELL_COVERED * sample.observations)) > _SOME:
        yield caution(
            f"In {share_text(patchy)} of the area, cells lack over {1 - _WELL_COVERED:.0%} of the "
            "years. Their slopes stand for other periods than their neighbours' do.",
            "Leave those cells out",
            {"coverage": _WELL_COVERED},
        )
    stuck = 2 * cells["repeats"] > cells["years"]
    if count := int((stuck & found).sum()):
        yield (caution if share_of(area[found], stuck[found]) > _SOME else note)(
            f"In {count:,} of the cells that changed, most years repeat the value before, as "
            "under sea ice or in a desert. The test assumes values that vary, so doubt those."
        )
    if (smooth := share_of(area[found], cells["persistence"][found] > _BEYOND_SLOW_NOISE)) > _MUCH:
        yield caution(
            f"In {share_text(smooth)} of the area that changed, the values still wander far from "
            "the bent line. One bend describes them badly, or their swings are slower than the "
            "test allows for, as in the deep ocean or after smoothing. Look at a few cells."
        )
    shortest = shortest_regime(sample.observations, spec.trim, 2)
    at_edge = np.isin(cells["date"], sample.times[[shortest - 1, -shortest - 1]])
    if (edgy := share_of(area[found], at_edge[found])) > _MUCH and spec.trim > _LITTLE_TRIMMING:
        yield caution(
            f"In {share_text(edgy)} of the area that changed, the date is the first or the last "
            "that is allowed. The change may lie nearer the end of the record.",
            "Allow dates nearer the ends",
            {"trim": _LITTLE_TRIMMING},
        )
    leaning = share_of(area, (cells["p_break"] <= _LEANING) & ~found)
    if leaning > _MUCH > share_of(area, found) and not spec.box:
        yield caution(
            f"In {share_text(leaning)} of the area, cells lean towards a change that is too faint "
            "to show in any one of them. Their mean is less noisy, and may show it.",
            "Test the mean of the whole area",
            {"point": None, "box": spec.region.model_dump() if spec.region else {"lat": [-90, 90]}},
        )
    elif not found.any() and sample.observations < _SHORT_RECORD:
        yield note(
            f"In {sample.observations} years, only a very large change stands out from the noise "
            "of a single cell. The mean of a box is less noisy."
        )
    yield note(
        "Each cell is judged in the company of all the others, so cropping the region changes "
        "what is found. Choose a region for a reason of your own, and not for what the map shows.",
        *(("Map the whole field", {"region": None}) if spec.region else ()),
    )
