"""The union's false and true finds, and the intervals of each statistic."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.robust_break.models import STATISTICS
from scripts.real_noise.stretches import DRAWS, Row, Stretches, series
from trendbreak.analyses.robust_break.names import STATISTIC_NAMES
from trendbreak.analyses.robust_break.result import RobustBreakResult


def measure(stretches: Stretches) -> Iterator[Row]:
    def results(planted: Floats | float = 0.0, **settings: Any) -> list[RobustBreakResult]:
        return [
            stretches.run("robust_break", series=series(noise + planted), draws=DRAWS, **settings)
            for noise in stretches.values
        ]

    def found(runs: list[RobustBreakResult]) -> float:
        return float(np.mean([one.named_test.rejects for one in runs]))

    steady, bent = results(), results(stretches.bend(0.2))
    tests = (test for result in steady for test in result.tests)
    alone = [test.rejects for test in tests if (test.form, test.name) == ("sup", "ps")]
    yield Row("A false shift in slope", found(steady))
    yield Row("The same by Sup PS alone", float(np.mean(alone)))
    yield Row("A false shift in level", found(results(model="level")))
    yield Row("A false shift in either", found(results(model="both")))
    yield Row("A bend of 0.2 °C a decade is found", found(bent))
    yield Row("A jump of 0.6 °C is found", found(results(stretches.jump(0.6), model="level")))
    for name in STATISTICS:
        intervals = [
            one.interval or (-np.inf, np.inf)
            for result in bent
            for one in result.intervals
            if (one.parameter, one.name) == ("slope_shift", name)
        ]
        covered = float(np.mean([low <= 0.2 <= high for low, high in intervals]))
        yield Row(f"The interval by {STATISTIC_NAMES[name]} covers the bend of 0.2", covered)
