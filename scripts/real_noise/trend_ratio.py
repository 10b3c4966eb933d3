"""The ratio of two planted trends, each in a different model's noise."""

from collections.abc import Iterator

import numpy as np

from analytics.arrays import Floats
from scripts.real_noise.stretches import Row, Stretches, series
from trendbreak.analyses.trend_ratio.result import ConfidenceSet

RATIO, SLOPE = 1.5, 0.2
_REMOVED = 0.2


def measure(stretches: Stretches) -> Iterator[Row]:
    def sets(
        slope: float, missing: Floats | None = None, shared: float = 0.0
    ) -> list[ConfidenceSet]:
        trend, found = stretches.slope(slope), []
        for index, (upper, lower) in enumerate(stretches.pairs()):
            values = RATIO * trend + shared * lower + (1 - shared) * upper
            if missing is not None:
                values = np.where(missing[index], np.nan, values)
            result = stretches.run(
                "trend_ratio",
                numerator=series([None if np.isnan(one) else one for one in values.tolist()]),
                denominator=series(trend + lower),
            )
            found.append(result.periods[0].confidence_set)
        return found

    def share(found: list[ConfidenceSet], ratio: float = RATIO) -> float:
        return float(np.mean([one.ratios.holds(ratio) for one in found]))

    usual = sets(SLOPE)
    widths = [np.ptp(one.bounds) if one.shape == "interval" else np.inf for one in usual]
    yield Row(f"The set covers a ratio of {RATIO}, over {SLOPE} °C a decade", share(usual))
    yield Row("Its median width", float(np.median(widths)))
    yield Row("A ratio of 1 is rejected", 1 - share(usual, 1))
    yield Row("It covers where the series share most of their noise", share(sets(SLOPE, None, 0.8)))
    count, length = stretches.values.shape
    gone = round(_REMOVED * length)
    order = np.random.default_rng(0).permuted(np.tile(np.arange(length), (count, 1)), axis=1)
    yield Row("It covers with a fifth of the values gone, singly", share(sets(SLOPE, order < gone)))
    block = np.tile((np.arange(length) - length // 4) % length < gone, (count, 1))
    yield Row("The same, in one block", share(sets(SLOPE, block)))
