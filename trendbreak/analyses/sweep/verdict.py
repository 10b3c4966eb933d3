"""A sweep in plain words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from trendbreak.analyses.sweep.result import Cell, Influence, Recurrence
from trendbreak.analyses.sweep.spec import SweepSpec, lifted_assumptions
from trendbreak.presentation import words
from trendbreak.presentation.headline import shortened
from trendbreak.presentation.labels import setting_label
from trendbreak.results import Advice, Finding, caution, note

_MOST_IN_HEADLINE = 3
_MOST_IN_VERDICT = 6
_LONGEST_NAME = 5  # words


@dataclass(frozen=True)
class Summary:
    """`reference` holds the answer under test: the base's own, or else the commonest."""

    cells: Sequence[Cell]
    reference: Cell | None
    is_own: bool
    counts: Counter[str]
    influence: list[Influence]
    dates: list[Recurrence]

    @property
    def finding(self) -> Finding | None:
        return self.reference.finding if self.reference else None

    @property
    def agreeing(self) -> int:
        return self.counts[self.finding.conclusion] if self.finding else 0

    @property
    def is_waiting(self) -> bool:
        return any(not cell.result and not cell.error for cell in self.cells)

    def share(self, noun: str) -> str:
        return f"{_out_of(self.agreeing, self.counts.total())} {noun}{' so far' * self.is_waiting}"

    def when(self, date: str) -> str:
        return words.when(date, self.reference.sample if self.reference else None)


def headline(summary: Summary) -> str:
    finding = summary.finding
    if finding is None or summary.counts.total() == 1:
        return in_full(summary)
    if finding.is_tested:
        answer = f"“{finding.conclusion}” holds in {summary.share('variations')}."
    else:
        answer = "no variation tests the answer."
        if tested := _tested_cells(summary):
            answer = f"the answer is tested only in {words.plural(tested, 'variation')}."
    sentences = [answer, _dates_in_brief(summary), _further_dates(summary)]
    return f"For {_subject(summary)}, {' '.join(filter(None, sentences))}"


def in_full(summary: Summary) -> str:
    finding, counts = summary.finding, summary.counts
    if finding is None:
        return "No cell has finished yet." if summary.is_waiting else "No cell could be computed."
    conclusion = finding.conclusion
    if counts.total() == 1 and not summary.is_waiting:
        return f"The one cell with an answer gives “{conclusion}”. Vary a setting to compare."
    whose = "The" if len(counts) == 1 else "The commonest"
    whose = "The analysis's own" if summary.is_own else whose
    if finding.is_tested:
        sentences = [f"{whose} conclusion, “{conclusion}”, holds in {summary.share('cells')}."]
    else:
        sentences = [f"In {summary.share('cells')} nothing is tested, so only estimates compare."]
    if others := [f"“{text}” ({n})" for text, n in counts.most_common() if text != conclusion]:
        sentences.append(f"Elsewhere it is {words.listed(others, 'or')}.")
    sentences += [_dates_in_full(summary), _further_dates(summary)]
    if len(summary.influence) > 1:
        sentences.append(_most_influential(summary.influence))
    return " ".join(filter(None, sentences))


def advice(spec: SweepSpec, summary: Summary) -> Iterator[Advice]:
    lifted = lifted_assumptions(spec.base)
    if lifted and not lifted.keys() & spec.vary.keys():
        yield caution(
            "Every cell is told how many breaks there are, so none can fail to find them.",
            "Test the breaks in each cell",
            {f"base.{name}": value for name, value in lifted.items()},
        )
    yield from _on_the_cells(summary.cells)


def verdict(
    cells: Sequence[Cell],
    counts: Counter[str],
    conclusion: str | None,
    influence: Sequence[Influence],
    *,
    is_own: bool,
) -> str:
    """The released form of `in_full`, which knows no dates."""
    agreeing = (cell for cell in cells if cell.finding and cell.finding.conclusion == conclusion)
    return in_full(Summary(cells, next(agreeing, None), is_own, counts, list(influence), []))


def cautions(cells: Sequence[Cell]) -> Iterator[str]:
    return (one.text for one in _on_the_cells(cells))


def _on_the_cells(cells: Sequence[Cell]) -> Iterator[Advice]:
    yield note(
        "Do not pick the best cell: report the whole grid. Among many tries some reject by "
        "chance, and cells that share data are not independent confirmations."
    )
    if errors := [cell.error for cell in cells if cell.error]:
        failed = words.plural(len(errors), "cell")
        yield caution(f"{failed} could not be computed. The first: {errors[0]}")
    if warned := sum(bool(cell.result and cell.result["warnings"]) for cell in cells):
        yield note(
            f"There are warnings in {words.plural(warned, 'cell')}. Open a cell to read its own."
        )


def _out_of(count: int, total: int) -> str:
    return f"all {total}" if count == total else f"{count} of {total}"


def _tested_cells(summary: Summary) -> int:
    return sum(bool(cell.finding and cell.finding.is_tested) for cell in summary.cells)


def _subject(summary: Summary) -> str:
    cell = summary.reference
    if cell is None or cell.result is None or (sample := cell.sample) is None:
        return "this analysis"
    names = [one["name"] for one in cell.result["provenance"]["series"]] or ["the data"]
    name = shortened(names[0], _LONGEST_NAME)
    return f"{name}, {words.span(sample.start, sample.end, sample)}"


def _dates_in_brief(summary: Summary) -> str:
    dates = summary.dates
    if len(dates) > _MOST_IN_HEADLINE:
        firm = sum(one.found == one.of for one in dates)
        verb = "recurs" if firm < 2 else "recur"
        return f"Of its {len(dates)} dates, {firm or 'none'} {verb} in all."
    if not dates:
        return ""
    named = words.listed([summary.when(one.date) for one in dates])
    recur = f"Its date, {named}, recurs" if len(dates) == 1 else f"Its dates, {named}, recur"
    if all(one.found == one.of for one in dates):
        return f"{recur} in all."
    return f"{recur} in {words.listed([str(one.found) for one in dates])} of them."


def _dates_in_full(summary: Summary) -> str:
    sample = summary.reference.sample if summary.reference else None
    if len(summary.dates) > _MOST_IN_VERDICT:
        return _dates_in_brief(summary)
    sentences = []
    for one in summary.dates:
        within = f", within {words.span(*one.span, sample)}" * (one.span[0] != one.span[1])
        cells = f"{_out_of(one.found, one.of)} cells that cover it"
        sentences.append(f"The date {summary.when(one.date)} recurs in {cells}{within}.")
    return " ".join(sentences)


def _further_dates(summary: Summary) -> str:
    own = len(summary.finding.dates) if summary.finding else 0
    more = sum(len(cell.finding.dates) > own for cell in summary.cells if cell.finding)
    return f"In {more} there are more dates." if own and more else ""


def _most_influential(influence: Sequence[Influence]) -> str:
    first = influence[0]
    label = f"“{setting_label(first.setting)}”"
    if first.changes_conclusion:
        return (
            f"The choice that matters most is {label}: changing it alone changes the conclusion "
            f"in {first.changes_conclusion:.0%} of comparisons."
        )
    if first.mean_change:
        return f"The choice that matters most for the figure shown is {label}."
    return ""
