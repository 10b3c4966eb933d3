"""A spec's hypothesis, as restrictions on the dates and in words."""

from dataclasses import dataclass

import numpy as np

from analytics.common_breaks import restrictions as rows
from analytics.common_breaks.confidence import Pair
from analytics.common_breaks.restrictions import Hypothesis, Restriction
from analytics.errors import InputError
from trendbreak.analyses.common_breaks.problem import SystemProblem
from trendbreak.analyses.common_breaks.spec import (
    BreakIndex,
    Common,
    CommonBreaksSpec,
    Date,
    Lag,
    Linear,
)
from trendbreak.presentation import words


@dataclass(frozen=True)
class Null:
    """`pair` is the two dates whose lag and surface are shown; `notes` become advice."""

    hypothesis: Hypothesis
    claim: str
    pair: Pair | None
    notes: list[str]

    @property
    def fixes_lag(self) -> bool:
        """Whether the hypothesis settles the pair's lag, so that its set bears on the test."""
        if self.pair is None:
            return False
        matrix = self.hypothesis.matrix
        first, second = np.eye(matrix.shape[1])[list(self.pair)]
        return bool(np.linalg.matrix_rank(np.vstack([matrix, second - first])) == len(matrix))

    @property
    def tested_lag(self) -> int | None:
        """The pair's lag, if the hypothesis says that and nothing else."""
        row = self.hypothesis.matrix[0]
        if self.pair is None or self.hypothesis.rank > 1 or np.abs(row).sum() != 2:
            return None
        first, second = row[list(self.pair)]
        return int(self.hypothesis.values[0] * second) if first * second == -1 else None


def null_of(spec: CommonBreaksSpec, problem: SystemProblem) -> Null:
    if not problem.system.total_breaks:
        raise InputError(
            "No series has a break, so there is no date to test. Give two series a break each, "
            "or use the test for one more break.",
            "breaks",
        )
    notes: list[str] = []
    if spec.hypothesis == "common":
        restrictions, claims = rows.common_dates(problem.system), [_all_common(problem)]
    else:
        restrictions, claims = [], []
        for source, choice in enumerate(spec.hypothesis):
            own, claim = _restrictions(problem, choice, source, notes)
            restrictions, claims = restrictions + own, [*claims, claim]
    hypothesis = rows.hypothesis(problem.system, restrictions)
    return Null(hypothesis, ", and ".join(claims), _pair(spec, problem, restrictions), notes)


def lag_in_words(problem: SystemProblem, lag: int) -> str:
    if not lag:
        return "on the same date as"
    periods = words.plural(abs(lag), problem.series[0].frequency.noun)
    return f"{periods} {'after' if lag > 0 else 'before'}"


def _all_common(problem: SystemProblem) -> str:
    breaks = problem.system.breaks
    claims = []
    for count in dict.fromkeys(count for count in breaks if count and breaks.count(count) > 1):
        names = [
            f"“{one.name}”" for one, m in zip(problem.series, breaks, strict=True) if m == count
        ]
        who = f"all {len(names)} series" if len(names) == len(breaks) > 2 else words.listed(names)
        claims.append(f"{who} break on the same date{'s' * (count > 1)}")
    if not claims:
        raise InputError(
            "The hypothesis “common” compares series with equally many breaks, and no two have "
            "that. Give two series the same number, or choose which breaks are common.",
            "breaks",
        )
    return ", and ".join(claims)


def _restrictions(
    problem: SystemProblem, choice: Common | Lag | Date | Linear, source: int, notes: list[str]
) -> tuple[list[Restriction], str]:
    system, name, field = problem.system, problem.break_name, f"hypothesis.{source}"
    match choice:
        case Common():
            first, *others = indices = _indices(problem, choice.breaks, field)
            if len(set(system.equations[indices])) < len(indices):
                raise InputError(
                    "Two breaks of one series cannot be common: the trimming keeps them apart. "
                    "Choose one break from each series.",
                    field,
                )
            own = [rows.fixed_lag(system, first, other, 0, source) for other in others]
            return own, f"{words.listed([name(index) for index in indices])} fall on one date"
        case Lag():
            first, second = _indices(problem, [choice.first, choice.second], field)
            claim = f"{name(second)} falls {lag_in_words(problem, choice.periods)} {name(first)}"
            return [rows.fixed_lag(system, first, second, choice.periods, source)], claim
        case Date():
            (index,) = _indices(problem, [choice.of], field)
            date = problem.series[0].position(choice.date, f"{field}.date")
            claim = f"{name(index)} falls in {problem.date(date)}"
            return [rows.fixed_date(system, index, date, source)], claim
    if len(choice.weights) != system.total_breaks or not any(choice.weights):
        raise InputError(
            f"A linear restriction needs one weight for each of the "
            f"{words.plural(system.total_breaks, 'break')}, series by series, and not all 0.",
            f"{field}.weights",
        )
    row, rounded = rows.on_fractions(system, choice.weights, choice.value, source)
    if rounded:
        notes.append(
            f"Restriction {source + 1} falls between whole dates, so its value was rounded toward "
            "0 to the nearest that dates can meet."
        )
    terms = [f"{weight:+g} λ{index}" for index, weight in enumerate(choice.weights, 1) if weight]
    formula = " ".join(terms).removeprefix("+").replace(" +", " + ").replace(" -", " - ")
    return [row], f"the break fractions obey {formula} = {choice.value:g}".replace("-", "−")


def _indices(problem: SystemProblem, chosen: list[BreakIndex], field: str) -> list[int]:
    breaks = problem.system.breaks
    for series, order in chosen:
        if series >= len(breaks) or order >= breaks[series]:
            has = (
                f"there are only {len(breaks)} series"
                if series >= len(breaks)
                else f"“{problem.series[series].name}” has {words.plural(breaks[series], 'break')}"
            )
            raise InputError(
                f"There is no break [{series}, {order}]: {has}. Choose another; series and "
                "breaks count from 0.",
                field,
            )
    if len(set(chosen)) < len(chosen):
        raise InputError("The same break is named twice. Choose different ones.", field)
    return [problem.system.parts[series].start + order for series, order in chosen]


def _pair(
    spec: CommonBreaksSpec, problem: SystemProblem, restrictions: list[Restriction]
) -> Pair | None:
    """The spec's own; else the first two dates that the hypothesis ties; else the first two."""
    if spec.pair:
        first, second = _indices(problem, list(spec.pair), "pair")
        return first, second
    for restriction in restrictions:
        if len(tied := np.flatnonzero(restriction.weights)) > 1:
            first, second = sorted(tied[:2].tolist(), key=restriction.weights.__getitem__)
            return first, second
    return (0, 1) if problem.system.total_breaks > 1 else None
