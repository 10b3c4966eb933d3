"""Every cell's trend, bend and p-values. Cells with the same gaps are computed together."""

import threading
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.maps.bend import BendDesign, bend_design, fit_bend
from analytics.maps.null import (
    SMALLEST_P,
    NullDraws,
    bend_p_value,
    empty_batches,
    null_draws,
    shock_pool,
)
from analytics.maps.outcomes import STATISTICS, CellRules, CellStatus
from analytics.maps.slope import StudentTail, margin_and_p, student_tail
from analytics.maps.weighing import (
    LANES,
    ModelsAtTimes,
    Singles,
    models_at_times,
    weigh,
    whitened_sums,
)
from analytics.noise import kalman
from analytics.noise.family import Family, NoiseModels
from analytics.observations import Observations
from analytics.trimming import shortest_regime

_STATUS, _YEARS, _REPEATS, _SLOPE, _MARGIN, _P_SLOPE = range(6)
_P_BREAK, _DATE, _BEFORE, _AFTER, _PERSISTENCE = range(6, len(STATISTICS))
_LEAST_REGIME = 2
_LEAST_GAP = 3
# `trend` refines the fast coefficient for each long series. Cells share one grid that is as fine.
_FINER = 4

_Prepared = tuple[BendDesign, ModelsAtTimes, StudentTail, Singles]
_preparing = threading.Lock()


def analyse_cells(values: Floats, rules: CellRules) -> Floats:
    """From years × cells with NaN in the gaps, to `STATISTICS` × cells."""
    values = np.ascontiguousarray(values, dtype=float)
    table = np.full((len(STATISTICS), values.shape[1]), np.nan)
    table[_YEARS], table[_REPEATS] = years, repeats = _counts(values)
    table[_STATUS] = np.select(
        [years == 0, years < rules.least_years, repeats == years - 1],
        [CellStatus.EMPTY, CellStatus.TOO_SHORT, CellStatus.CONSTANT],
        CellStatus.ANALYSED,
    )
    for rows, cells in _by_gaps(values, table[_STATUS] == CellStatus.ANALYSED, years):
        with _preparing:
            shocks = shock_pool(rules.seed, len(values))
            shared = _complete(len(rows), rules) if len(rows) == len(values) else None
        design, models, tail, batches = shared or _prepared(rows - rows[0], rules)
        draws = null_draws(shocks, batches, len(rows))
        _analyse(values, rows, cells, design, models, tail, draws, table)
    table[_DATE] += rules.first_year
    table[[_SLOPE, _MARGIN, _BEFORE, _AFTER]] *= 10
    return table


def bend_dates(times: Ints, trim: float) -> Ints:
    """Observations h to n − h, and every year of a long gap between two of them."""
    shortest = shortest_regime(len(times), trim, _LEAST_REGIME)
    seen = times[shortest - 1 : len(times) - shortest]
    long = np.flatnonzero(np.diff(seen) > max(shortest, _LEAST_GAP))
    return np.sort(np.concatenate([seen, *(np.arange(seen[i] + 1, seen[i + 1]) for i in long)]))


def _prepared(times: Ints, rules: CellRules) -> _Prepared:
    design, family = bend_design(times, bend_dates(times, rules.trim)), _family(int(times[-1]))
    observations = Observations(times.astype(float), np.zeros(len(times)), 1.0, times)
    bank = kalman.filters(family, observations)
    models = models_at_times(bank, family.log_prior, design)
    tail = student_tail(len(times) - 2, rules.level)
    return design, models, tail, empty_batches(len(family), rules.draws)


@lru_cache(maxsize=2)
def _complete(years: int, rules: CellRules) -> _Prepared:
    """Most cells have no gap, so every block and thread shares what is drawn for those."""
    return _prepared(np.arange(years), rules)


@lru_cache(maxsize=256)
def _family(span: int) -> NoiseModels:
    family = Family(Observations.evenly(np.zeros(span + 1)))
    centres, widths = family.first_grid
    if family.is_fixed:
        return family.models(centres, widths)
    count = _FINER * len(centres)
    return family.models((np.arange(count)[:, None] + 0.5) / count, np.full((count, 1), 1 / count))


def _by_gaps(values: Floats, wanted: NDArray[np.bool_], years: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Each pattern of gaps, as the rows that have values and the cells that share them."""
    if (complete := np.flatnonzero(wanted & (years == len(values)))).size:
        yield np.arange(len(values)), complete
    gappy = np.flatnonzero(wanted & (years < len(values)))
    present = ~np.isnan(values[:, gappy].T)
    alike: dict[bytes, list[int]] = {}
    for index, pattern in enumerate(np.packbits(present, axis=1)):
        alike.setdefault(pattern.tobytes(), []).append(index)
    for members in alike.values():
        yield np.flatnonzero(present[members[0]]), gappy[members]


@compiled
def _counts(values: Floats) -> tuple[Ints, Ints]:
    cells = values.shape[1]
    years, repeats = np.zeros(cells, np.int64), np.zeros(cells, np.int64)
    last = np.full(cells, np.nan)
    for row in range(len(values)):
        for cell in range(cells):
            value = values[row, cell]
            years[cell] += value == value
            repeats[cell] += value == last[cell]
            last[cell] = value if value == value else last[cell]
    return years, repeats


@compiled
def _analyse(
    values: Floats,
    rows: Ints,
    cells: Ints,
    design: BendDesign,
    models: ModelsAtTimes,
    tail: StudentTail,
    draws: NullDraws,
    table: Floats,
) -> None:
    count, kinds = len(rows), len(models.order)
    own, weights, errors = np.empty(count), np.empty(kinds), np.empty(kinds)
    residuals, sums = np.zeros((count, LANES), np.float32), np.empty((kinds, LANES), np.float32)
    sizes, shares = np.empty(LANES), np.empty(LANES)
    for first in range(0, len(cells), LANES):
        group = cells[first : first + LANES]
        for lane, cell in enumerate(group):
            for row in range(count):
                own[row] = values[rows[row], cell]
            fit = fit_bend(design, own)
            table[_SLOPE, cell], table[_DATE, cell] = fit.slope, rows[0] + fit.date
            table[_BEFORE, cell], table[_AFTER, cell] = fit.before, fit.after
            table[_PERSISTENCE, cell] = fit.persistence
            sizes[lane], shares[lane] = fit.size, fit.share
            inverse = 1 / fit.size if fit.size else 0.0
            for row in range(count):
                residuals[row, lane] = own[row] * inverse
        whitened_sums(models, residuals, sums)
        for lane, cell in enumerate(group):
            margin, p_slope, p_break = 0.0, 0.0, 1.0  # of an exact line
            if sizes[lane]:
                weigh(models, sums, lane, weights)
                for model in range(kinds):
                    errors[model] = np.sqrt(models.slope_variances[model] * sums[model, lane])
                scale = sizes[lane] / np.sqrt(count - 2)
                margin, p_slope = margin_and_p(tail, weights, errors, table[_SLOPE, cell] / scale)
                margin *= scale
                p_break = bend_p_value(draws, design, models, weights, shares[lane])
            table[_MARGIN, cell], table[_P_SLOPE, cell] = margin, max(p_slope, SMALLEST_P)
            table[_P_BREAK, cell] = p_break
