"""The null hypothesis Rλ = r (eq. 5) on whole dates, and the set of dates that it allows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.system import System
from analytics.errors import InputError

_LARGEST_WEIGHT = 10**9


class Restriction(NamedTuple):
    """Σ weights[a] k[a] = value, in periods. `source` numbers the choice that it came from."""

    weights: tuple[int, ...]
    value: int
    source: int = 0


class Space(NamedTuple):
    """The dates that a search may choose, between `low` and `high`. `anchor` is one such choice.

    Where `divisors[a]` is not 0, earlier dates settle date a: it is (rules[a] · (k, 1)) / divisor.
    Each row of `moves` is a direction in which dates can go and keep the restrictions.
    """

    equations: Ints
    shortest: int
    low: Ints
    high: Ints
    rules: Ints
    divisors: Ints
    moves: Ints
    anchor: Ints


@dataclass(frozen=True, eq=False)
class Hypothesis:
    """`matrix` k = `values`, with rows that are linearly independent."""

    matrix: Floats
    values: Floats
    space: Space

    @property
    def rank(self) -> int:
        return len(self.values)

    def fixes_lag(self, first: int, second: int) -> bool:
        """Whether the restrictions settle how far apart these two dates lie."""
        unit = np.eye(self.matrix.shape[1])
        wider = np.vstack([self.matrix, unit[second] - unit[first]])
        return bool(np.linalg.matrix_rank(wider) == self.rank)

    def holds(self, dates: Ints) -> np.ndarray:
        return (dates @ self.matrix.T == self.values).all(axis=-1)


def fixed_date(system: System, index: int, date: int, source: int = 0) -> Restriction:
    return Restriction(tuple(int(a == index) for a in range(system.total_breaks)), date, source)


def fixed_lag(system: System, first: int, second: int, lag: int, source: int = 0) -> Restriction:
    """The date `second` comes `lag` periods after the date `first`."""
    weights = tuple((a == second) - (a == first) for a in range(system.total_breaks))
    return Restriction(weights, lag, source)


def common_dates(system: System) -> list[Restriction]:
    """The j-th dates agree, in series with equally many breaks."""
    leaders: dict[int, int] = {}
    restrictions = []
    for count, part in zip(system.breaks, system.parts, strict=True):
        if (leader := leaders.setdefault(count, part.start)) != part.start:
            restrictions += [fixed_lag(system, leader + j, part.start + j, 0) for j in range(count)]
    return restrictions


def on_fractions(
    system: System, weights: Sequence[float], value: float, source: int = 0
) -> tuple[Restriction, bool]:
    """A row of Rλ = r, and whether r T had to be rounded toward 0 to meet whole dates."""
    largest = max(map(abs, weights))
    shares = [Fraction(weight / largest).limit_denominator(1000) for weight in weights]
    scale = math.lcm(*(share.denominator for share in shares))
    exact = Fraction(value) / Fraction(largest) * scale * system.length
    rounded = abs(exact - round(exact)) > 1e-6
    whole = math.trunc(exact) if rounded else round(exact)
    return Restriction(tuple(int(share * scale) for share in shares), whole, source), rounded


def free_space(system: System) -> Space:
    return hypothesis(system, []).space


def hypothesis(system: System, restrictions: Sequence[Restriction]) -> Hypothesis:
    size = system.total_breaks
    solved = _solve(restrictions)
    rules, divisors = np.zeros((size, size + 1), np.int64), np.zeros(size, np.int64)
    low, high = _ranges(system)
    for date, row in solved.items():
        divisor = math.lcm(*(entry.denominator for entry in row))
        whole = [int(entry * divisor) for entry in row]
        if max(map(abs, whole[:-1])) > _LARGEST_WEIGHT:
            raise InputError(
                "The restrictions' weights are too fine for whole dates. Use small whole numbers.",
                "hypothesis",
            )
        if abs(whole[-1]) > system.length * sum(map(abs, whole[:-1])):
            raise _unmet(system)
        divisors[date], rules[date, :date] = divisor, np.negative(whole[:date])
        rules[date, -1] = whole[-1]
    matrix = (np.diag(divisors) - rules[:, :-1])[divisors > 0].astype(float)
    values = rules[divisors > 0, -1].astype(float)
    _tighten(system, matrix, values, low, high)
    anchor = low if (matrix @ low == values).all() else _meeting(system, matrix, values, low, high)
    moves = _moves(rules, divisors)
    space = Space(system.equations, system.shortest, low, high, rules, divisors, moves, anchor)
    return Hypothesis(matrix, values, space)


def _solve(restrictions: Sequence[Restriction]) -> dict[int, list[Fraction]]:
    """Exact elimination that solves each row for its last date, in terms of free earlier ones."""
    solved: dict[int, list[Fraction]] = {}
    for restriction in restrictions:
        row = [Fraction(entry) for entry in (*restriction.weights, restriction.value)]
        for date, known in solved.items():
            row = _eliminated(row, known, date)
        if involved := [date for date, weight in enumerate(row[:-1]) if weight]:
            last = involved[-1]
            row = [entry / row[last] for entry in row]
            solved = {date: _eliminated(old, row, last) for date, old in solved.items()}
            solved[last] = row
        elif row[-1]:
            raise InputError(
                f"The restrictions contradict each other: no dates meet restriction "
                f"{restriction.source + 1} and those before it. Change or remove one.",
                f"hypothesis.{restriction.source}",
            )
    return solved


def _eliminated(row: list[Fraction], known: list[Fraction], date: int) -> list[Fraction]:
    if not row[date]:
        return row
    return [entry - row[date] * other for entry, other in zip(row, known, strict=True)]


def _ranges(system: System) -> tuple[Ints, Ints]:
    order = np.concatenate([np.arange(1, count + 1) for count in system.breaks])
    after = np.repeat(system.breaks, system.breaks) + 1 - order
    return system.shortest * order, system.length - system.shortest * after


def _tighten(system: System, matrix: Floats, values: Floats, low: Ints, high: Ints) -> None:
    """Narrow the ranges in place. For lags and given dates, `low` then meets every restriction."""
    while len(matrix):
        width = (high - low).sum()
        for row, value in zip(matrix, values, strict=True):
            used = np.flatnonzero(row)
            terms = np.sort([row[used] * low[used], row[used] * high[used]], axis=0)
            ends = (value - (terms.sum(axis=1, keepdims=True) - terms)) / row[used]
            low[used] = np.maximum(low[used], np.ceil(ends.min(axis=0)))
            high[used] = np.minimum(high[used], np.floor(ends.max(axis=0)))
            if (low > high).any():
                raise _unmet(system)
        for part in system.parts:
            gaps = system.shortest * np.arange(part.stop - part.start)
            low[part] = np.maximum.accumulate(low[part] - gaps) + gaps
            high[part] = np.minimum.accumulate((high[part] - gaps)[::-1])[::-1] + gaps
        if (low > high).any():
            raise _unmet(system)
        if (high - low).sum() == width:
            return


def _meeting(system: System, matrix: Floats, values: Floats, low: Ints, high: Ints) -> Ints:
    """Whole dates that meet general restrictions, by integer programming."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    size = len(low)
    constraints = [LinearConstraint(matrix, values, values)]
    if len(gaps := np.diff(np.eye(size), axis=0)[np.diff(system.equations) == 0]):
        constraints.append(LinearConstraint(gaps, system.shortest))
    found = milp(
        np.zeros(size),
        constraints=constraints,
        integrality=np.ones(size),
        bounds=Bounds(low, high),
        options={"node_limit": 20_000},
    ).x
    if found is None or (matrix @ found.round() != values).any():
        raise _unmet(system)
    return found.round().astype(np.int64)


def _moves(rules: Ints, divisors: Ints) -> Ints:
    """For each free date, its least step that keeps the dates that follow from it whole."""
    moves = np.zeros((np.count_nonzero(divisors == 0), len(divisors)), np.int64)
    for move, date in zip(moves, np.flatnonzero(divisors == 0), strict=True):
        followers = np.flatnonzero(rules[:, date])
        ratios = [Fraction(int(rules[a, date]), int(divisors[a])) for a in followers]
        stride = math.lcm(*(ratio.denominator for ratio in ratios))
        if stride <= _LARGEST_WEIGHT:
            move[date], move[followers] = stride, [int(ratio * stride) for ratio in ratios]
    return moves[moves.any(axis=1)]


def _unmet(system: System) -> InputError:
    return InputError(
        "The restrictions cannot be met under the trimming: no whole dates satisfy them, stay in "
        f"order, and leave every regime at least {system.shortest} observations. Change the "
        "restrictions, or lower the trimming.",
        "hypothesis",
    )
