"""A search for systems with too many combinations of dates: descents from many starts.

A descent moves one free date at a time, with the dates tied to it, anywhere in the sample, past
its neighbours too. Where that stalls it moves two together, as correlated series need.
"""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.criterion import LANES, Lanes, Moments, keep_best, weigh
from analytics.common_breaks.restrictions import Space
from analytics.compiled import compiled

_JOINT_REACH = 3


class Plan(NamedTuple):
    """How hard a search tries.

    After the given starts it makes `restarts` more, each a random shake of the best dates so far.
    A descent from one start tries every move at most `sweeps` times. Trying a move m means weighing
    the dates k + s m at about `points` whole s, spread over the sample. When no single move lowers
    |U′U|, each is tried together with up to `partners` others.
    """

    restarts: int
    sweeps: int
    points: int
    partners: int


@compiled
def _random_below(state: Ints, limit: int) -> int:
    """Lehmer's generator: every search takes the same turns, on any machine or thread."""
    state[0] = state[0] * 48271 % 2147483647
    return state[0] % limit


@compiled
def _admit(space: Space, dates: Ints, count: int) -> int:
    """Put each candidate's dates in order, and keep those that are allowed. Returns how many."""
    equations, shortest, low, high, rules, divisors, _, _ = space
    size = len(equations)
    for turn in range(2 * size - 3):
        a = turn if turn < size - 1 else 2 * size - 4 - turn
        if equations[a] == equations[a + 1]:
            for q in range(count):
                one, other = dates[a, q], dates[a + 1, q]
                dates[a, q], dates[a + 1, q] = min(one, other), max(one, other)
    kept = 0
    for q in range(count):
        allowed = True
        for a in range(size):
            date = dates[a, kept] = dates[a, q]
            allowed &= (low[a] <= date) & (date <= high[a])
            if a and equations[a] == equations[a - 1]:
                allowed &= date - dates[a - 1, q] >= shortest
            if divisors[a]:
                total = rules[a, size]
                for b in range(a):
                    total += rules[a, b] * dates[b, q]
                allowed &= total == date * divisors[a]
        kept += allowed
    return kept


@compiled
def _along(
    space: Space, lanes: Ints, dates: Ints, move: int, points: int, length: int, state: Ints
) -> int:
    """The candidates k + s m for the `dates` k and one move m. Returns how many are allowed.

    s takes at most `points` evenly spaced values, and ±1, ±2, ±4, … where those skip dates.
    """
    lead = 0
    while not space.moves[move, lead]:
        lead += 1
    unit = space.moves[move, lead]
    first = -((dates[lead] - space.shortest) // unit)
    final = (length - space.shortest - dates[lead]) // unit
    stride = (final - first) // points + 1
    count = 0
    for offset in range(first + _random_below(state, stride), final + 1, stride):
        lanes[-1, count] = offset
        count += 1
    near = 1
    while near < stride and count < LANES - 1:
        lanes[-1, count], lanes[-1, count + 1] = near, -near
        near, count = 2 * near, count + 2
    for a in range(len(dates)):
        start, step = dates[a], space.moves[move, a]
        for q in range(count):
            lanes[a, q] = start + step * lanes[-1, q]
    return _admit(space, lanes, count)


@compiled
def _jointly(space: Space, lanes: Ints, dates: Ints, one: int, other: int, length: int) -> int:
    """The candidates k + s m + s′ m′ for two moves: all small s and s′, and larger s = s′."""
    count = 0
    for this in range(-_JOINT_REACH, _JOINT_REACH + 1):
        for that in range(-_JOINT_REACH, _JOINT_REACH + 1):
            for a in range(len(dates)):
                step = this * space.moves[one, a] + that * space.moves[other, a]
                lanes[a, count] = dates[a] + step
            count += this != 0 and that != 0
    far = _JOINT_REACH + 1
    while far < length and count < LANES - 1:
        for a in range(len(dates)):
            step = far * (space.moves[one, a] + space.moves[other, a])
            lanes[a, count], lanes[a, count + 1] = dates[a] + step, dates[a] - step
        far, count = far + far // 3, count + 2
    return _admit(space, lanes, count)


@compiled
def _shake(space: Space, lanes: Ints, dates: Ints, kicks: int, length: int, state: Ints) -> None:
    """Throw a few dates elsewhere, at times to where another date lies."""
    size, lead = len(dates), 0
    for kick in range(kicks):
        move = _random_below(state, len(space.moves))
        target = dates[lead]
        lead = 0
        while not space.moves[move, lead]:
            lead += 1
        follow = kick > 0 and _random_below(state, 3) == 0
        for q in range(8):
            if q or not follow:
                target = space.shortest + _random_below(state, length - 2 * space.shortest + 1)
            offset = (target - dates[lead]) // space.moves[move, lead]
            for a in range(size):
                lanes[a, q] = dates[a] + offset * space.moves[move, a]
        if _admit(space, lanes, int(np.int64(8))):
            for a in range(size):
                dates[a] = lanes[a, 0]


@compiled
def descend_from(
    moments: Moments,
    space: Space,
    steps: int,
    lanes: Lanes,
    starts: Ints,
    plan: Plan,
    best: Ints,
    least: Floats,
) -> None:
    """Improve `best` and `least` in place. `starts` is draws × starts × breaks.

    Starts that are not allowed are skipped.
    """
    restarts, sweeps, points, partners = plan
    size, given, moves = best.shape[1], starts.shape[1], len(space.moves)
    length = moments.cross.shape[2] - 1
    dates, state = np.empty(size, np.int64), np.empty(1, np.int64)
    for draw in range(len(best)):
        state[0] = 2017
        for attempt in range(given + (restarts if moves else 0)):
            for a in range(size):
                dates[a] = starts[draw, attempt, a] if attempt < given else best[draw, a]
            if attempt >= given:
                kicks = 3 * moves if attempt % 2 else 2 + _random_below(state, int(np.int64(2)))
                _shake(space, lanes.dates, dates, kicks, length, state)
            for a in range(size):
                lanes.dates[a, 0] = dates[a]
            count = _admit(space, lanes.dates, int(np.int64(1)))
            if not count:
                continue
            weigh(moments, draw, space.equations, steps, lanes, count)
            value = keep_best(lanes, count, dates, np.inf)
            move, idle = _random_below(state, max(moves, 1)), 0
            for _ in range(sweeps * moves):
                move = (move + 1) % moves
                # Once single moves have all stalled, a round of joint ones follows.
                others = 1 if idle < moves else min(partners, moves - 1 - move)
                before = value
                for other in range(move + 1, move + 1 + others):
                    if idle < moves:
                        count = _along(space, lanes.dates, dates, move, points, length, state)
                    else:
                        count = _jointly(space, lanes.dates, dates, move, other, length)
                    weigh(moments, draw, space.equations, steps, lanes, count)
                    value = keep_best(lanes, count, dates, value)
                idle = int(idle < moves) if value < before else idle + 1
                known = attempt > 0 and abs(value - least[draw]) < 1e-11 * value
                if known or idle == 2 * moves:
                    break
            if value < least[draw]:
                least[draw] = value
                for a in range(size):
                    best[draw, a] = dates[a]
